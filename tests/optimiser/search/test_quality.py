"""Ceilings on the cost of large plants under a work limit. Each is a few per cent above the worst of three seeds."""

import random

import pytest

import plotplan
from support.trains import trains


@pytest.mark.parametrize(
    ("sample", "copies", "work", "ceiling"),
    [("cdu", 4, 1.5, 2_150_000), ("cdu-unit", 12, 3, 9_200_000)],
    ids=["68 items", "204 items in sections"],
)
def test_a_large_plant_costs_no_more_than_its_ceiling(sample, copies, work, ceiling):
    layout = plotplan.solve(trains(sample, copies), time_limit=None, work_limit=work)
    assert layout.cost.total < ceiling < layout.history[0].cost / 2


def test_a_long_chain_is_laid_out_untangled():
    """Each link is at least 3 m long, and a snake makes them all so."""
    order = random.Random(0).sample(range(300), 300)
    plant = plotplan.Plant(
        site={"floor_height": 5, "floors": 1, "size": [90, 90]},
        spacing={"equipment": 1},
        equipment=[{"tag": f"V-{number}", "length": 2, "width": 2, "height": 2} for number in order],
        connections=[{"from": f"V-{number}", "to": f"V-{number + 1}", "pipe": 1} for number in range(299)],
    )
    assert plotplan.solve(plant, time_limit=None, work_limit=2).cost.total < 1.03 * 3 * 299


@pytest.mark.parametrize("step", [2, 0.1], ids=["100 sides", "2,000 sides"])
def test_the_best_land_is_found_though_it_is_long_and_thin(step):
    """In one row the items take 2 m by 198 m. Any second row adds a gap."""
    plant = plotplan.Plant(
        site={"floor_height": 5, "floors": 1, "sides": [round(step * n, 1) for n in range(1, round(200 / step) + 1)]},
        costs={"land": 1},
        spacing={"equipment": 5},
        equipment=[{"tag": f"V-{number}", "length": 2, "width": 2, "height": 2 + number / 99} for number in range(29)],
    )
    assert plotplan.solve(plant, time_limit=None, work_limit=1.5).cost.total == pytest.approx(396)
