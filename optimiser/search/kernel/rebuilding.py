"""Ruin and recreate (Schrimpf et al., 2000): take a few stacks out, and put each back in its cheapest place."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.costs import link_cost, rise_cost, rise_of
from plotplan.optimiser.search.kernel.generator import integer, uniform
from plotplan.optimiser.search.kernel.insertion import insert
from plotplan.optimiser.search.kernel.insertion_state import WAITING
from plotplan.optimiser.search.kernel.motions import pick_movable, pick_neighbour
from plotplan.optimiser.search.kernel.parameters import REBUILDING
from plotplan.optimiser.search.kernel.picking import pick, pick_branch
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem, X, Y
from plotplan.optimiser.search.kernel.pulls import is_in_place
from plotplan.optimiser.search.kernel.solutions import gap_between


@compiled
def note_least_costs(problem: Problem, annealer: Annealer) -> None:
    """About what each link costs if its items stand as near as they can. No proof relies on it."""
    for index in range(problem.link_count):
        link = problem.link[index]
        one, other, least = problem.item[link.one], problem.item[link.other], math.inf
        body, other_body = problem.body[one.main_body], problem.body[other.main_body]
        apart = min(body.half[X], body.half[Y]) + min(other_body.half[X], other_body.half[Y])
        beside = link.price * max(0.0, apart + gap_between(problem, one.main_body, other.main_body))
        for up in range(other.lowest - one.highest, other.highest - one.lowest + 1):
            floor = max(one.lowest, other.lowest - up)
            rise = rise_of(problem, floor, floor + up)
            if problem.uneven or link.least_up <= rise <= link.most_up:
                is_beside = -other_body.span < up + other_body.level - body.level < body.span
                least = min(least, rise_cost(problem, link, rise) + beside * is_beside)
            annealer.work += 1
        annealer.least_cost[index] = least if least < math.inf and one.leader != other.leader else 0.0


@compiled
def _pick_seed(problem: Problem, annealer: Annealer) -> int:
    """Of one or a few items, that whose links cost most more than they must."""
    seed, most = 0, -math.inf
    for _ in range(1 + integer(annealer.random, REBUILDING.most_seeds)):
        index, excess = pick_movable(problem, annealer.random), 0.0
        for each in range(problem.item[index].first_neighbour, problem.item[index].end_neighbour):
            link = problem.neighbour[each].link
            excess += link_cost(problem, annealer.solution, link) - annealer.least_cost[link]
            annealer.work += 2
        if excess > most:
            seed, most = index, excess
    return seed


@compiled
def _pick_nearby(problem: Problem, annealer: Annealer, seed: int, count: int) -> None:
    """Items of the seed's section, around it or around one that it is connected to."""
    random, places, reach = annealer.random, annealer.solution.place, REBUILDING.reach * problem.typical_side
    at = places[pick_neighbour(problem, random, seed) if integer(random, 2) else seed].at
    along, across, up = reach * (0.3 + uniform(random)), reach * (0.3 + uniform(random)), 0.5 + integer(random, 2)
    members = problem.section[max(problem.item[seed].section, 0)]
    size = members.end - members.first + 0
    start = integer(random, size)
    for each in range(start, start + size):
        index = problem.member[members.first + each - size * (each >= size)]
        there = places[index].at
        is_near = (abs(there[X] - at[X]) < along) & (abs(there[Y] - at[Y]) < across)
        if is_near and abs(there[FLOOR] - at[FLOOR]) < up and annealer.picked_count < count:
            pick(problem, annealer, index)
    annealer.work += size // 4


@compiled
def _keep_to_section(problem: Problem, annealer: Annealer, section: int) -> None:
    """It may grow a little, on a side or two."""
    insertion, shape = annealer.insertion, problem.body_count + section
    insertion.bounded = section >= 0
    for axis in range(2 if insertion.bounded else 0):
        growth, side = problem.typical_side * uniform(annealer.random) ** 2, integer(annealer.random, 6)
        insertion.low[axis] = annealer.low[axis, shape] - growth * (side == 0)
        insertion.high[axis] = annealer.high[axis, shape] + growth * (side == 1)


@compiled
def pick_ruin(problem: Problem, annealer: Annealer) -> None:
    """Items of one section that are near or connected to each other, and perhaps all that hangs on them."""
    random, seed = annealer.random, _pick_seed(problem, annealer)
    section, count = problem.item[seed].section, 1 + integer(random, REBUILDING.most_items)
    pick(problem, annealer, seed)
    _keep_to_section(problem, annealer, section)
    if uniform(random) < REBUILDING.nearby:
        _pick_nearby(problem, annealer, seed, count)
    for _ in range(2 * count):
        if annealer.picked_count < count:
            index = pick_neighbour(problem, random, annealer.picked[integer(random, annealer.picked_count)])
            pick(problem, annealer, index if problem.item[index].section == section else seed)
            annealer.work += 2
    most = min(REBUILDING.branch_share * problem.item_count, REBUILDING.largest_branch)
    for each in range(annealer.picked_count if uniform(random) < REBUILDING.whole_branches else 0):
        item = problem.item[annealer.picked[each]]
        if annealer.picked_count + item.end_in_branch - item.first_in_branch <= most:
            pick_branch(problem, annealer, annealer.picked[each])


@compiled
def _next_to_insert(problem: Problem, annealer: Annealer) -> int:
    """The stack that is large, and pulled hard by what is in place, with some noise."""
    chosen, most = -1, -1.0
    for each in range(annealer.picked_count):
        index = annealer.picked[each]
        if annealer.is_picked[index] == WAITING:
            pull, item = 1e-6, problem.item[index]
            for at in range(item.first_neighbour, item.end_neighbour):
                neighbour = problem.neighbour[at]
                pull += problem.link[neighbour.link].pull * is_in_place(problem, annealer, neighbour.item)
            size = problem.typical_side**2 + item.half[X] * item.half[Y]
            urge = pull * size * (REBUILDING.steady_order + uniform(annealer.random))
            if urge > most:
                chosen, most = index + 0, urge
            annealer.work += 2
    return chosen


@compiled
def _set_waiting(problem: Problem, annealer: Annealer, member: int, waits: bool) -> None:
    annealer.is_picked[member] = WAITING if waits else 1
    while member >= 0:
        for body in range(problem.item[member].first_body, problem.item[member].end_body):
            annealer.presence[body] = 0.0 if waits else 1.0
        member = problem.item[member].above


@compiled
def recreate(problem: Problem, annealer: Annealer, limit: float) -> bool:
    """False as soon as it is clear that the picked stacks will have more energy than the limit."""
    for each in range(annealer.picked_count):
        member = annealer.picked[each] + 0
        _set_waiting(problem, annealer, member, True)
        while member >= 0:
            for at in range(problem.item[member].first_neighbour, problem.item[member].end_neighbour):
                neighbour = problem.neighbour[at]
                both = annealer.is_picked[problem.item[neighbour.item].leader]
                limit -= (0.5 if both else 1.0) * annealer.least_cost[neighbour.link]
            member = problem.item[member].above
    annealer.insertion.foresees = uniform(annealer.random) < REBUILDING.foresee
    for _ in range(annealer.picked_count):
        if limit > 0.0:
            index = _next_to_insert(problem, annealer)
            limit -= insert(problem, annealer, index, limit)
            _set_waiting(problem, annealer, index, False)
    for each in range(annealer.picked_count):
        _set_waiting(problem, annealer, annealer.picked[each], False)
    annealer.work += 4 * annealer.picked_count
    return limit > 0.0
