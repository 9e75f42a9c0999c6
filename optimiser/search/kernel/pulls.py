"""What a stack that waits to be put back would cost, by its ties to all that is in place."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.costs import ends_on_ground, exposure_cost, offset_excess, rise_cost, rise_of
from plotplan.optimiser.search.kernel.generator import uniform
from plotplan.optimiser.search.kernel.insertion_state import MOST_HINGES, WAITING, Insertion
from plotplan.optimiser.search.kernel.problem import FLOOR, Link, Problem, X, Y
from plotplan.optimiser.search.kernel.records import Array


@compiled
def is_in_place(problem: Problem, annealer: Annealer, index: int) -> bool:
    return annealer.is_picked[problem.item[index].leader] != WAITING


@compiled
def _add_hinge(insertion: Insertion, axis: int, knee: float, below: float, above: float) -> None:
    if insertion.hinge_count[axis] < MOST_HINGES:
        hinge = insertion.hinge[axis, insertion.hinge_count[axis]]
        hinge.knee, hinge.below, hinge.above = knee, below, above
        insertion.hinge_count[axis] += 1


@compiled
def _add_link(problem: Problem, insertion: Insertion, link: Link, there: Array[float]) -> None:
    for axis in range(2 if link.price > 0.0 else 0):
        _add_hinge(insertion, axis, there[axis], link.price, link.price)
    for each in range(link.first_detour, link.end_detour):
        detour = problem.detour[each]
        low, high = detour.low, detour.high
        if not ends_on_ground(problem, link):
            low = high = min(max(there[detour.axis], low), high)
        _add_hinge(insertion, detour.axis, low, detour.price, 0.0)
        _add_hinge(insertion, detour.axis, high, 0.0, detour.price)


@compiled
def _add_offset(problem: Problem, annealer: Annealer, index: int, number: int) -> None:
    """As the item is turned now."""
    offset, price = problem.offset[number], annealer.penalty_weight * annealer.offset_price
    other, is_one = offset.one.item + offset.other.item - index, offset.one.item == index
    if other < 0 or is_in_place(problem, annealer, other):
        at, excess = annealer.solution.place[index].at[offset.axis], offset_excess(problem, annealer.solution, number)
        knee = at - excess if is_one else at + excess
        _add_hinge(annealer.insertion, offset.axis, knee, 0.0 if is_one else price, price if is_one else 0.0)


@compiled
def list_hinges(problem: Problem, annealer: Annealer, member: int) -> float:
    """Of a stack's links and offsets, in plan. Returns the least that those links can cost."""
    insertion, least = annealer.insertion, 0.0
    insertion.hinge_count[X] = insertion.hinge_count[Y] = 0
    while member >= 0:
        item = problem.item[member]
        for each in range(item.first_neighbour, item.end_neighbour):
            neighbour = problem.neighbour[each]
            if is_in_place(problem, annealer, neighbour.item):
                least += annealer.least_cost[neighbour.link]
                _add_link(problem, insertion, problem.link[neighbour.link], annealer.solution.place[neighbour.item].at)
        for each in range(item.first_offset, item.end_offset):
            _add_offset(problem, annealer, member, problem.offset_of_item[each])
        annealer.work += 2 + item.end_neighbour - item.first_neighbour
        member = item.above
    return least


@compiled
def level_cost(insertion: Insertion, axis: int, at: float) -> float:
    cost = 0.0
    for each in range(insertion.hinge_count[axis]):
        hinge = insertion.hinge[axis, each]
        cost += max(hinge.above * (at - hinge.knee), hinge.below * (hinge.knee - at))
    return cost


@compiled
def find_ideal(annealer: Annealer, axis: int) -> None:
    """The weighted median of the hinges. Of a range that is equally cheap, either end or any point between."""
    insertion = annealer.insertion
    low, high, least = 0.0, annealer.wall[axis], math.inf
    for each in range(insertion.hinge_count[axis]):
        knee = insertion.hinge[axis, each].knee
        cost = level_cost(insertion, axis, knee)
        if cost < least - 1e-6:
            low, high, least = knee, knee, cost
        elif cost < least + 1e-6:
            low, high = min(low, knee), max(high, knee)
    insertion.ideal[axis] = low + (high - low) * min(max(2.0 * uniform(annealer.random) - 0.5, 0.0), 1.0)
    annealer.work += 1 + insertion.hinge_count[axis] ** 2 // 4


@compiled
def floor_costs(problem: Problem, annealer: Annealer, member: int) -> tuple[float, float]:
    """Of the rises to what is in place; and, if it foresees, what the others would cost more than they must."""
    cost, later, places = 0.0, 0.0, annealer.solution.place
    while member >= 0:
        for each in range(problem.item[member].first_neighbour, problem.item[member].end_neighbour):
            neighbour = problem.neighbour[each]
            link = problem.link[neighbour.link]
            rise = rise_of(problem, places[link.one].at[FLOOR], places[link.other].at[FLOOR])
            annealer.work += 1
            if not link.least_up <= rise <= link.most_up:
                return math.inf, 0.0
            if is_in_place(problem, annealer, neighbour.item):
                cost += rise_cost(problem, link, rise)
            elif annealer.insertion.foresees:
                later += max(0.0, rise_cost(problem, link, rise) - annealer.least_cost[neighbour.link])
        member = problem.item[member].above
    return cost, later


@compiled
def exposure_costs(problem: Problem, annealer: Annealer, member: int) -> float:
    cost = 0.0
    while member >= 0:
        for each in range(problem.item[member].first_exposure, problem.item[member].end_exposure):
            number = problem.exposure_of_item[each]
            exposure = problem.exposure[number]
            if is_in_place(problem, annealer, exposure.target if exposure.source == member else exposure.source):
                cost += exposure_cost(problem, annealer.solution, number)
                annealer.work += 3
        member = problem.item[member].above
    return cost
