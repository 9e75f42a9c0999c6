"""Ruin and recreate puts an item in its cheapest free place."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

import plotplan
from plotplan.optimiser.engine import Request
from plotplan.optimiser.model.check import find_faults
from plotplan.optimiser.model.cost import cost_of
from plotplan.optimiser.search.encoding.problem import encode
from plotplan.optimiser.search.encoding.solutions import decode
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.picking import REBUILD
from plotplan.optimiser.search.loading import wait_for_kernel
from plotplan.optimiser.search.local_search import LocalSearch, Outline
from plotplan.optimiser.search.parameters import PLAIN

ONLY_REBUILD = replace(PLAIN, hot=1e-6, cold=1e-6, first_weight=1e4, last_weight=1e4, odds=tuple(np.eye(8)[REBUILD]))


def one_loose_item(seed):
    """Among fixed ones that stand on a grid with a few places empty."""
    dice = random.Random(seed)
    spots = dice.sample([(x, y) for x in range(3, 30, 6) for y in range(3, 30, 6)], 22)
    size = {"height": 2, "floors": [1, 1]}
    fixed = [
        {"tag": f"F-{number}", "length": dice.uniform(2, 5), "width": dice.uniform(2, 5), **size}
        | {"fixed": {"x": x, "y": y, "floor": 1, "rotation": 0}}
        for number, (x, y) in enumerate(spots)
    ]
    return plotplan.Plant(
        site={"floor_height": 5, "floors": 1, "size": [30, 30]},
        spacing={"equipment": 1},
        equipment=[{"tag": "P-1", "length": 3.5, "width": 1.2, **size}, *fixed],
        connections=[{"from": "P-1", "to": each["tag"], "pipe": dice.uniform(1, 9)} for each in fixed[:3]],
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_rebuilt_item_costs_what_the_proof_finds(seed):
    wait_for_kernel(Request())
    plant = one_loose_item(seed)
    problem = encode(plant)
    incumbent = Incumbent(problem, lambda: math.inf, lambda: None)
    local = LocalSearch(problem, NeighbourhoodSearch.zeros(), incumbent, np.random.default_rng(seed))
    local.scatter(outline := Outline(30, 30, 1))
    list(local.anneal(outline, 3e4, ONLY_REBUILD))
    rebuilt, proven = decode(plant, local.places, (30, 30)), plotplan.solve(plant, threads=1)
    assert proven.status == "optimal"
    assert not find_faults(rebuilt)
    assert cost_of(rebuilt).total == pytest.approx(proven.cost.total, rel=1e-5)
