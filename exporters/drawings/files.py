"""Write the drawings as SVG, PNG or PDF."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from plotplan.exporters.drawings.marks import Box, Drawing
from plotplan.exporters.drawings.overview import draw_overview
from plotplan.exporters.drawings.sheets import draw_sheet, lay_out_views, schedule_views
from plotplan.exporters.drawings.subject import Subject
from plotplan.exporters.drawings.svg import MAKER, svg_document
from plotplan.exporters.files import written_whole

_DPI = 150
_MOST_PIXELS = 30e6
# The user's own Matplotlib settings must not crop or rescale a sheet. Type 42 keeps a PDF's text searchable.
_SETTINGS = {"savefig.bbox": "standard", "savefig.transparent": False, "savefig.facecolor": "white", "pdf.fonttype": 42}


def write_pdf(subject: Subject, path: Path) -> list[Path]:
    from matplotlib.backends.backend_pdf import PdfPages

    from plotplan.exporters.drawings.figure import paint_figure

    paper, views = lay_out_views(subject)
    views += schedule_views(subject, paper)
    sheets = [draw_sheet(subject, view, paper, number, len(views)) for number, view in enumerate(views, start=1)]
    about = {"Title": subject.plant.name, "Creator": "Plotplan", "CreationDate": None}
    with _matplotlib(sheets, path), written_whole(path) as draft, PdfPages(draft, metadata=about) as pages:
        for sheet in sheets:
            pages.savefig(paint_figure(sheet, paper.page))
    return [path]


def write_pictures(subject: Subject, path: Path) -> list[Path]:
    """An overview at `path`, and beside it a sheet for each view."""
    paper, views = lay_out_views(subject)
    overview = draw_overview(subject)
    pictures = {path: (overview, overview.bounds().grown(8))}
    for number, view in enumerate(views, start=1):
        pictures[_beside(path, view.name)] = draw_sheet(subject, view, paper, number, len(views)), paper.page
    if path.suffix.lower() == ".svg":
        for target, (drawing, page) in pictures.items():
            with written_whole(target) as draft:
                draft.write_bytes(svg_document(drawing, page).encode("utf-8"))
    else:
        with _matplotlib([drawing for drawing, _ in pictures.values()], path):
            for target, (drawing, page) in pictures.items():
                _write_png(drawing, page, target)
    _remove_old_floors(path, subject.layout.floors)
    return list(pictures)


def _beside(path: Path, name: str) -> Path:
    return path.with_stem(f"{path.stem}-{name}")


def _write_png(drawing: Drawing, page: Box, path: Path) -> None:
    from plotplan.exporters.drawings.figure import paint_figure

    most = 25.4 * min((_MOST_PIXELS / (page.width * page.height)) ** 0.5, 16_000 / max(page.width, page.height))
    with written_whole(path) as draft:
        paint_figure(drawing, page).savefig(draft, format="png", dpi=min(_DPI, most), metadata={"Software": MAKER})


def _remove_old_floors(path: Path, floors: int) -> None:
    """Our plans of higher floors, left by an earlier layout, would pass for part of this one."""
    with suppress(OSError):
        for floor in count(floors + 1):
            old = _beside(path, f"floor-{floor}")
            if MAKER.encode() not in old.read_bytes()[:1000]:
                break
            old.unlink()


@contextmanager
def _matplotlib(drawings: list[Drawing], path: Path) -> Iterator[None]:
    """Our own settings, and one warning for all the characters that no font has."""
    from matplotlib import rc_context

    from plotplan.exporters.drawings.fonts import font_families

    _, lacking = font_families("".join(drawing.lettering for drawing in drawings))
    if lacking:
        advice = "Install a font for that script, or use the SVG drawings or the report."
        warnings.warn(f'{path}: no installed font has "{lacking[:12]}". {advice}', stacklevel=2)
    with rc_context(_SETTINGS), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
