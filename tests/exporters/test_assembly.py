import pytest
from numpy.testing import assert_allclose

import plotplan
from plotplan.exporters.colours import section_colours, srgb
from support.showcase import COLD, HOT, ITEMS, box_of, showcase


def parts(**choice):
    return {
        part.name: part for branch in plotplan.to_assembly(showcase(), **choice).children for part in branch.children
    }


def test_each_item_is_a_named_coloured_part_in_millimetres():
    found, colours = parts(), section_colours(showcase().plant)
    for tag, (_, section, *_) in ITEMS.items():
        box = found[tag].obj.moved(found[tag].loc).BoundingBox()
        assert_allclose([[box.xmin, box.ymin, box.zmin], [box.xmax, box.ymax, box.zmax]], 1000 * box_of(tag), atol=0.01)
        assert_allclose(found[tag].color.toTuple(), (*srgb(colours[section]), 1), atol=1e-4)
        assert found[tag].parent.name.startswith(section)
        assert found[tag].metadata["tag"] == tag


def test_parts_are_chosen_by_floor_section_and_group():
    assert set(parts(floor=2, group="equipment")) == {"T-1", "Kühler-1", "H\\X2\\1"}
    assert set(parts(floor=[2, 3], group="slabs")) == {f"Slab 2 of {HOT}", f"Slab 3 of {HOT}"}
    assert set(parts(section=COLD, group=["slabs", "boundaries"])) == {f"Slab 1 of {COLD}", f"Boundary of {COLD}"}


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ({"floor": 0}, "no floor 0. Choose from 1, 2, 3"),
        ({"section": "Warm"}, HOT),
        ({"group": "pipe"}, "pipes"),
        ({"floor": 3, "section": COLD}, "No part"),
    ],
)
def test_a_choice_that_matches_nothing_is_refused(choice, words):
    with pytest.raises(plotplan.InputError, match=words):
        parts(**choice)
