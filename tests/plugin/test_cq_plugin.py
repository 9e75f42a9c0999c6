import cadquery as cq
import pytest

import plotplan
import plotplan.cq_plugin
from support.showcase import small_layout

ITEMS = {"A": ((4, 2, 1), (3, 2, 1)), "B": ((2, 2, 2), (9, 9, 2))}


def span(workplane):
    box = cq.Compound.makeCompound(workplane.vals()).BoundingBox()
    return [round(value) for value in (box.xmin, box.ymin, box.zmin, box.xmax, box.ymax, box.zmax)]


def test_a_layout_is_placed_at_each_point_of_the_workplane():
    plane = cq.Workplane().workplane(offset=500).pushPoints([(0, 0), (30_000, 0)])
    placed = plane.plantLayout(small_layout(ITEMS), floor=1, group="equipment")
    assert placed.size() == 2
    assert span(placed) == [1000, 1000, 500, 35_000, 3000, 1500]


def test_a_layout_file_turns_with_the_workplane(tmp_path):
    plotplan.export(small_layout(ITEMS), tmp_path / "layout.json")
    placed = (
        cq.Workplane().transformed(rotate=(0, 0, 90)).plantLayout(tmp_path / "layout.json", floor=1, group="equipment")
    )
    assert span(placed) == [-3000, 1000, 0, -1000, 5000, 1000]


@pytest.mark.parametrize(("combine", "cubic_metres"), [(False, 16), (True, 200 + 4 + 8), ("cut", 200 - 4)])
def test_a_layout_combines_with_the_users_own_solid(combine, cubic_metres):
    pad = cq.Workplane().box(20_000, 20_000, 500, centered=False).pushPoints([(0, 0)])
    result = pad.plantLayout(small_layout(ITEMS), group="equipment", combine=combine)
    assert result.val().Volume() == pytest.approx(cubic_metres * 1e9)


def test_a_body_of_overlapping_pieces_fuses_into_one_valid_solid():
    layout = small_layout({"P": ((4, 2, 2), (3, 2, 1), {"kind": "drum"})})
    result = cq.Workplane().box(20_000, 20_000, 20, centered=False).pushPoints([(0, 0)])
    (solid,) = result.plantLayout(layout, group="equipment", combine=True).solids().vals()
    assert solid.isValid() and solid.Volume() > 15e9
