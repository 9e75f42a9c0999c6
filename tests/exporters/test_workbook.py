import zipfile

import openpyxl
import pytest

import plotplan
from support.showcase import HOT, ITEMS, showcase


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return plotplan.export(showcase(), tmp_path_factory.mktemp("xlsx") / "plant.xlsx")[0]


def rows(path, sheet):
    titles, *values = openpyxl.load_workbook(path)[sheet].values
    return [dict(zip(titles, row, strict=True)) for row in values]


def test_positions_are_listed_by_tag(path):
    listed = {
        row["Tag"]: (row["x (m)"], row["y (m)"], row["Floor"], row["Rotation (°)"]) for row in rows(path, "Equipment")
    }
    assert listed == {tag: place for tag, (*_, place) in ITEMS.items()}


def test_openings_loads_and_pipe_lengths_are_listed(path):
    assert [(row["Tag"], row["Floor"]) for row in rows(path, "Openings")] == [("T-1", 2), ("H\\X2\\1", 2), ("T-1", 3)]
    ground = rows(path, "Loads")[0]
    assert (ground["Section"], ground["Empty load (kg)"], ground["Empty weights unknown"]) == (HOT, 9000, 3)
    assert ground["Test load (kg)"] is None
    line = rows(path, "Pipes")[0]
    assert (line["Level run (m)"], line["Rise (m)"], line["Costed length (m)"], line["Pipe cost"]) == (
        7,
        -6.5,
        13.5,
        135,
    )


def test_text_never_turns_into_a_formula_or_an_error(path):
    with zipfile.ZipFile(path) as book:
        sheets = b"".join(book.read(name) for name in book.namelist() if name.startswith("xl/worksheets/"))
    assert b"<c " in sheets and b"<f>" not in sheets and b't="e"' not in sheets
