"""Paint a drawing as a Matplotlib figure, without pyplot, whose state belongs to the user."""

from io import BytesIO
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from plotplan.exporters.drawings.fonts import font_families
from plotplan.exporters.drawings.lettering import one_line
from plotplan.exporters.drawings.marks import Box, Drawing, Shape, Text

POINTS_PER_MM = 72 / 25.4
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


class DrawingFigure(Figure):
    """A figure that shows itself in a notebook even where pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        picture = BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def paint_figure(drawing: Drawing, page: Box, *, scale: float = 1.0) -> Figure:
    """A figure of the page's true size, whose data coordinates are paper lengths divided by `scale`."""
    figure = DrawingFigure(figsize=(page.width / 25.4, page.height / 25.4), facecolor="white")
    figure.set_layout_engine("none")
    figure.set_label(drawing.title)
    FigureCanvasAgg(figure)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(page.left / scale, page.right / scale))
    axes.set_ylim(page.bottom / scale, page.top / scale)
    axes.set_axis_off()
    families, _ = font_families(drawing.lettering)
    for mark in drawing.marks:
        if isinstance(mark, Text):
            _write(axes, mark, families, scale)
        elif mark.paths:
            axes.add_artist(_patch(mark, scale))
    return figure


def _patch(shape: Shape, scale: float) -> PathPatch:
    pen = shape.pen
    points: list[tuple[float, float]] = []
    codes: list[Any] = []
    for path in shape.paths:
        points += [(x / scale, y / scale) for x, y in path]
        codes += [Path.MOVETO, *[Path.LINETO] * (len(path) - 2), Path.CLOSEPOLY if path[0] == path[-1] else Path.LINETO]
    return PathPatch(
        Path(points, codes),
        facecolor=to_rgba(pen.fill, pen.opacity) if pen.fill else "none",
        edgecolor=pen.line or "none",
        linewidth=pen.width * POINTS_PER_MM,
        linestyle=(0, [dash / pen.width for dash in pen.dashes]) if pen.dashes else "solid",
        joinstyle="round",
        label=shape.tag,
        zorder=1,
    )


def _write(axes: Axes, text: Text, families: list[str], scale: float) -> None:
    x, y = text.baseline
    axes.text(
        x / scale,
        y / scale,
        one_line(text.text),
        fontproperties=FontProperties(family=families, style="normal", weight="normal", size=text.size * POINTS_PER_MM),
        color=text.colour,
        horizontalalignment=_ALIGNMENTS[text.align],
        verticalalignment="baseline",
        rotation=90 if text.upright else 0,
        rotation_mode="anchor",
        parse_math=False,
        usetex=False,
        zorder=1,
    )
