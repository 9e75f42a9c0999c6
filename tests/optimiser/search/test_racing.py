"""Which outlines and which layouts get the work."""

from collections import Counter

import numpy as np

import plotplan
from plotplan.optimiser.search.encoding.problem import encode
from plotplan.optimiser.search.incumbent import Snapshot
from plotplan.optimiser.search.kernel.problem import Place
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.local_search import Outline
from plotplan.optimiser.search.outlines import OutlineRace
from plotplan.optimiser.search.parameters import RACING
from plotplan.optimiser.search.population import Population

PLACES = np.zeros(11, Place.dtype)
ROW = np.array([(-10.0, 1), (0, 0), (10, 0)])


def race_after_a_layout_on(land, floors=1):
    plant = plotplan.Plant(
        site={"floor_height": 5, "floors": floors, "sides": list(range(10, 61, 5))},
        costs={"land": 10},
        equipment=[{"tag": f"V-{number}", "length": 4, "width": 4, "height": 2} for number in range(10)],
    )
    problem = encode(plant)
    race = OutlineRace(problem, Lands(problem), np.random.default_rng(0))
    for _ in RACING.first:
        race.untried()
    cost = 10 * land[0] * land[1] + 500
    race.note(Outline(*land, 1), 1, cost, Snapshot(cost, land, PLACES))
    return race


def test_no_run_goes_to_a_land_whose_rent_leaves_nothing_to_gain():
    race = race_after_a_layout_on((30.0, 30.0))
    areas = [race.untried().area for _ in range(200)]
    assert max(areas) <= 900
    assert len(set(areas)) > 5


def test_floors_that_cost_nothing_are_all_allowed():
    race = race_after_a_layout_on((30.0, 30.0), floors=3)
    assert {race.untried().floors for _ in range(50)} == {3}


def test_an_outline_that_has_failed_is_tried_less():
    race = race_after_a_layout_on((30.0, 30.0))
    (favourite, before), *_ = Counter(race.untried() for _ in range(300)).most_common(1)
    for _ in range(3):
        race.note(favourite, 1, 20_000, None)
    assert sum(race.untried() == favourite for _ in range(300)) < before / 3
    assert race.leading(1)[0] == Outline(30, 30, 1)


def test_a_mirror_image_is_the_same_member_and_another_order_is_not():
    population, land = Population(), (30.0, 10.0)
    for cost, centres in (100, ROW), (99, -ROW), (101, ROW[[1, 0, 2]]):
        population.add(Snapshot(cost, land, PLACES), centres, 1)
    assert [member.layout.cost for member in population.ranked(0)] == [99, 101]


def test_a_new_layout_goes_before_a_worked_one_only_while_there_is_time_to_catch_up():
    population = Population()
    population.add(Snapshot(100, (30.0, 10.0), PLACES), ROW, 50)
    population.add(Snapshot(101, (25.0, 10.0), PLACES), ROW, 1)
    assert population.ranked(100)[0].layout.cost == 101
    assert population.ranked(0.1)[0].layout.cost == 100
