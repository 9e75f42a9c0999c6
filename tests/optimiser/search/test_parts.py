"""Parts and blocks price a layout as the whole plant does."""

import math

import numpy as np
import pytest

from plotplan.optimiser.engine import Request
from plotplan.optimiser.model.check import find_faults
from plotplan.optimiser.model.cost import cost_of
from plotplan.optimiser.search.block_search import BlockSearch
from plotplan.optimiser.search.encoding.blocks import members_of, section_gaps
from plotplan.optimiser.search.encoding.problem import encode
from plotplan.optimiser.search.encoding.solutions import decode
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.problem import X
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.local_search import LocalSearch
from plotplan.optimiser.search.outlines import OutlineRace
from plotplan.optimiser.search.part_search import PartSearch
from plotplan.optimiser.search.rooms import Rooms
from plotplan.optimiser.search.starting import as_solution
from plotplan.optimiser.search.variants import Variants
from plotplan.optimiser.solve import run_engine
from support.plot_plants import large_plant_with_every_rule


def finished(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


@pytest.fixture(scope="module")
def laid_out():
    plant = large_plant_with_every_rule(2, 45)
    problem = encode(plant)
    incumbent = Incumbent(problem, lambda: math.inf, lambda: None)
    incumbent.offer(as_solution(problem, run_engine(plant, "search", Request(work_limit=0.3)).best))
    local = LocalSearch(problem, NeighbourhoodSearch.zeros(), incumbent, np.random.default_rng(0))
    return plant, problem, local, incumbent.best


def test_a_section_solved_in_its_room_keeps_every_rule_of_the_whole_plant(laid_out):
    plant, problem, _, start = laid_out
    random = np.random.default_rng(0)
    parts, moved = PartSearch(problem, NeighbourhoodSearch.zeros(), random), 0
    for section in range(problem["section_count"]):
        members, places = members_of(problem, section), start.places.copy()
        room, _ = Rooms(problem, places, start.land).around(section, None, random)
        places[members] = finished(parts.solve(start, members, room, problem["floors"], 3e5, cooled=1))
        assert not find_faults(decode(plant, places, start.land))
        moved += not np.allclose(places["at"], start.places["at"])
    assert moved >= 2


def test_a_block_plan_costs_what_its_layout_does(laid_out):
    plant, problem, local, start = laid_out
    random = np.random.default_rng(0)
    blocks = BlockSearch(problem, OutlineRace(problem, Lands(problem), random), local, Variants(), random)
    plans = [plan for afresh in (False, True) for plan in finished(blocks.arrange(start, 1e6, afresh))]
    layouts = [decode(plant, plan.places, plan.land) for plan in plans]
    assert len({round(plan.cost) for plan in plans}) > 4
    for plan, layout in zip(plans, layouts, strict=True):
        assert plan.cost > cost_of(layout).total * (1 - 1e-3)
    assert min(plan.cost / cost_of(layout).total for plan, layout in zip(plans, layouts, strict=True)) < 1 + 1e-3


def test_squeezed_rooms_keep_their_gaps_on_the_shorter_land(laid_out):
    _, problem, _, start = laid_out
    rooms, gaps = Rooms(problem, start.places, start.land), section_gaps(problem)
    length = 0.9 * (rooms.high[:, X].max() - rooms.low[:, X].min())
    assert rooms.squeeze(X, length, np.ones(len(gaps)))
    assert rooms.low.min() > -1e-4
    assert rooms.high[:, X].max() < length + 1e-4
    ahead = (rooms.low[None] - rooms.high[:, None]).max(axis=2)
    assert (np.maximum(ahead, ahead.T) > gaps - 1e-4)[~np.eye(len(gaps), dtype=bool)].all()
    assert not rooms.squeeze(X, length / 4, np.ones(len(gaps)))
