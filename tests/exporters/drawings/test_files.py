"""The drawings as files and as Matplotlib figures."""

import re
import subprocess
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.image import imread
from matplotlib.textpath import text_to_path

import plotplan
from plotplan.exporters.drawings import write_drawings
from plotplan.exporters.drawings.lettering import text_width
from plotplan.exporters.drawings.sheets import lay_out_views
from plotplan.exporters.drawings.subject import Subject
from support.layouts import placed
from support.outside_tools import require_program
from support.review_plants import AWKWARD, ODD_LAYOUTS, awkward, item, plant_of, unit

SVG = "{http://www.w3.org/2000/svg}"


def texts(path):
    return [each.text for each in ElementTree.parse(path).iter(f"{SVG}text")]


def pdf_pages(path):
    text = subprocess.run([require_program("pdftotext"), "-raw", "-enc", "UTF-8", path, "-"], capture_output=True)
    return text.stdout.decode().split("\f")[:-1]


def test_svg_is_an_overview_and_a_sheet_for_each_view(tmp_path):
    written = plotplan.export(unit(), tmp_path / "unit.svg")
    endings = ["", "-floor-1", "-floor-2", "-elevation-x", "-elevation-y"]
    assert [path.name for path in written] == [f"unit{ending}.svg" for ending in endings]
    assert sorted(written) == sorted(tmp_path.iterdir())
    assert {"Floor 1 (ground), +0.00 m", "Floor 2, +5.00 m", "Comes up from below"} <= set(texts(written[0]))


def test_a_sheet_is_true_to_the_scale_that_it_states(tmp_path):
    sheet = write_drawings(unit(), tmp_path / "unit.svg")[1]
    root = ElementTree.parse(sheet).getroot()
    assert (root.get("width"), root.get("viewBox").split()[2]) == ("420mm", "420")
    ratio = next(int(found[1]) for text in texts(sheet) if (found := re.fullmatch(r"1:(\d+) on A3", text)))
    at = {each.text: float(each.get("x")) for each in root.iter(f"{SVG}text")}
    assert at["P-1"] - at["V-1"] == pytest.approx(8000 / ratio, abs=0.02)


def test_old_plans_of_higher_floors_go_but_a_users_file_stays(tmp_path):
    write_drawings(unit(), tmp_path / "unit.svg")
    (tmp_path / "unit-floor-3.svg").write_text("<svg/>")
    write_drawings(ODD_LAYOUTS["one item and no costs"](), tmp_path / "unit.svg")
    assert sorted(path.name for path in tmp_path.glob("*floor*")) == ["unit-floor-1.svg", "unit-floor-3.svg"]


def test_png_sheets_keep_their_size_whatever_the_users_matplotlib_settings(tmp_path):
    with matplotlib.rc_context({"savefig.bbox": "tight", "savefig.transparent": True, "text.usetex": True}):
        sheet = imread(write_drawings(ODD_LAYOUTS["one item and no costs"](), tmp_path / "a.png")[1])
    assert sheet.shape[:2] == (1753, 2480)
    assert sheet[..., 3].min() == 1
    assert (sheet[..., 2] - sheet[..., 0] > 0.25).mean() > 0.005  # the blue item


def test_the_pdf_set_has_plans_elevations_and_the_equipment_list(tmp_path):
    pages = pdf_pages(*write_drawings(unit(), tmp_path / "unit.pdf"))
    titles = ["Floor 1 (ground)", "Floor 2,", "Elevation along x", "Elevation along y", "Equipment list"]
    assert [title in page for title, page in zip(titles, pages, strict=True)] == [True] * 5
    assert "T-1 Tower Still 1–3 3.00 3.00 0.00 0° 4.00 4.00 13.00" in pages[-1]


@pytest.mark.filterwarnings("ignore:.*no installed font")
def test_names_are_shown_as_typed(tmp_path):
    assert set(AWKWARD) <= set(texts(write_drawings(awkward(), tmp_path / "a.svg")[1]))
    plan = pdf_pages(*write_drawings(awkward(), tmp_path / "a.pdf"))[0]
    assert all(tag in plan for tag in AWKWARD[:2])


def test_a_character_that_no_font_has_gives_one_warning(tmp_path):
    layout = placed(plant_of([item("A\U0010fffd")]), {"A\U0010fffd": (1, 1, 1)}, (5, 5))
    with pytest.warns(UserWarning, match="no installed font") as caught:
        write_drawings(layout, tmp_path / "a.pdf")
    assert len(caught) == 1


@pytest.mark.parametrize("name", ODD_LAYOUTS)
def test_odd_layouts_fit_their_sheets(name, tmp_path):
    layout = ODD_LAYOUTS[name]()
    paper, views = lay_out_views(Subject(layout))
    for bounds in (view.drawing.bounds() for view in views):
        assert max(bounds.width - paper.room.width, bounds.height - paper.room.height) < 0.01
    assert all(map(texts, write_drawings(layout, tmp_path / "odd.svg")))


def test_text_is_never_wider_than_it_is_taken_to_be():
    font = FontProperties(family=["DejaVu Sans"], size=100)
    for character in [*map(chr, range(33, 127)), *"ÄüßØЖщФΩ×…"]:
        width = text_to_path.get_text_width_height_descent(character * 10, font, ismath=False)[0] / 10
        assert width <= 1.04 * text_width(character, 100), character


def test_figures_have_metres_for_their_data_coordinates():
    def patch(figure):
        return next(each for each in figure.axes[0].patches if each.get_label() == "E-1").get_path().get_extents()

    assert patch(plotplan.plan_figure(unit(), 2)).extents == pytest.approx((2, 7, 6, 9))
    assert patch(plotplan.elevation_figure(unit(), "y")).extents == pytest.approx((7, 5, 9, 7), abs=1e-3)


def test_a_figure_shows_itself_in_a_notebook_also_of_a_floor_that_is_not_built():
    figure = plotplan.plan_figure(unit(), 3)
    assert figure.get_label() == "Floor 3 (not built), +10.00 m"
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plotplan.plan_figure(unit(), 0), "Choose one from 1 to 3"),
        (lambda: plotplan.plan_figure(unit(), "2"), "no floor '2'"),
        (lambda: plotplan.elevation_figure(unit(), "z"), 'Choose "x" or "y"'),
        (lambda: plotplan.plan_figure(unit().plant), "A Layout is needed"),
        (lambda: write_drawings(unit(), "unit.jpg"), ".svg, .png or .pdf"),
    ],
)
def test_a_wrong_argument_is_explained(call, message):
    with pytest.raises(plotplan.InputError, match=message):
        call()
