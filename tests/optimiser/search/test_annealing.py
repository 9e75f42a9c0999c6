"""The annealer's increments against a fresh evaluation of its whole energy."""

import math
from itertools import combinations

import numpy as np
import pytest

from plotplan.optimiser.engine import Request
from plotplan.optimiser.model.cost import cost_of
from plotplan.optimiser.search.encoding.problem import encode
from plotplan.optimiser.search.encoding.solutions import decode
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.parameters import ANNEALING
from plotplan.optimiser.search.kernel.problem import SOLID
from plotplan.optimiser.search.loading import wait_for_kernel
from plotplan.optimiser.search.local_search import LocalSearch, Outline
from plotplan.optimiser.search.parameters import CoolingSchedule
from support.random_plants import random_plant

WEIGHT = 0.7


def boxes_of(problem, places):
    """Each body's low and high corner, from the places alone."""
    for body in problem["body"][: problem["body_count"]]:
        at, rotation = places[body["item"]]
        ahead = body["ahead"] * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]][rotation])
        half, bottom = body["half"][:: -1 if rotation % 2 else 1], at[2] + body["level"]
        yield np.array([[*(at[:2] + ahead - half), bottom], [*(at[:2] + ahead + half), bottom + body["span"]]])


def overlap_penalty(one, other, gap, depth_price, area_price):
    along, across, floors = np.minimum(one[1], other[1]) - np.maximum(one[0], other[0]) + (gap, gap, 0)
    depth = min(*(one[1] - other[0])[:2], *(other[1] - one[0])[:2]) + gap
    return depth * depth_price + along * across * area_price if min(along, across, floors) > 1e-4 else 0.0


def body_penalty(problem, annealer, boxes):
    bodies, prices, area_price = problem["body"], annealer["depth_price"], annealer["area_price"]
    sections, penalty = problem["item"]["section"][bodies["item"][: len(boxes)]], 0.0
    for one, other in combinations(range(len(boxes)), 2):
        if sections[one] == sections[other] or not problem["sections_shield"]:
            gap = problem["gap"][bodies["gap_class"][one] * problem["class_count"] + bodies["gap_class"][other]]
            penalty += overlap_penalty(boxes[one], boxes[other], gap, min(prices[one], prices[other]), area_price)
    for index, (low, high) in enumerate(boxes[: problem["own_bodies"]]):
        overhang = np.maximum(0, -low[:2] - 1e-4) + np.maximum(0, high[:2] - annealer["wall"][:2] - 1e-4)
        penalty += overhang @ (prices[index] + area_price * (high - low)[1::-1])
    return penalty


def fresh_energy(plant, problem, annealer):
    places, (length, width, _) = annealer["solution"]["place"], annealer["wall"]
    arrangement, boxes = decode(plant, places, (length, width)), list(boxes_of(problem, places))
    split, longest = cost_of(arrangement), max(plant.site.sides)
    cost, charged, excess = split.total - split.floors - split.land, 0.0, 0.0
    for section in arrangement.sections:
        area = math.prod(
            plant.charged_side(side) if side <= longest else longest + ANNEALING.oversize_slope * (side - longest)
            for side in (section.length, section.width)
        )
        cost, charged = cost + plant.costs.floor_area * area * section.floors, charged + area
    excess += max(0.0, charged - length * width) * problem["charge_limited"]
    for floor, share, strip in problem["free_area"][: problem["free_area_count"]]:
        solids = (box for box, role in zip(boxes, problem["body"]["role"], strict=False) if role == SOLID)
        taken = sum((high - low)[:2].prod() for low, high in solids if low[2] <= floor < high[2])
        excess += max(0.0, taken - length * (width * (1 - share) - strip))
    penalty = body_penalty(problem, annealer, boxes) + annealer["area_price"] * excess
    for pair in combinations(arrangement.sections, 2):
        one, other = (np.insert(each.rectangle.bounds, [2, 4], [0, 1]).reshape(2, 3) for each in pair)
        gap, area_price = plant.section_gap(pair[0].name, pair[1].name), annealer["area_price"]
        depth_price = annealer["depth_price"][len(boxes)]
        penalty += overlap_penalty(one, other, gap, depth_price, ANNEALING.section_overlap_factor * area_price)
    return cost + WEIGHT * penalty


@pytest.mark.parametrize(("seed", "items", "side"), [*((seed, 16, 20) for seed in range(12)), (0, 110, 70)])
def test_the_accepted_increments_add_up_to_the_change_of_the_whole_energy(seed, items, side):
    """The largest plant has its bodies in bundles."""
    wait_for_kernel(Request())
    plant = random_plant(seed, items=items, site_rules=seed % 3 > 0)
    problem = encode(plant)
    incumbent = Incumbent(problem, lambda: math.inf, lambda: None)
    local = LocalSearch(problem, NeighbourhoodSearch.zeros(), incumbent, np.random.default_rng(seed))
    outline, annealer = Outline(1.2 * side, side, plant.site.floors), local.annealer
    local.scatter(outline)
    steps = local.anneal(outline, 2500 * items, CoolingSchedule(1, 0.1, WEIGHT, WEIGHT, odds=(1,) * 8))
    fresh, summed = np.array([(fresh_energy(plant, problem, annealer), annealer["energy_change"]) for _ in steps]).T
    assert np.ptp(fresh) > 0.02 * fresh[0]
    assert fresh - fresh[0] == pytest.approx(summed - summed[0], abs=1e-4 * fresh[0])
