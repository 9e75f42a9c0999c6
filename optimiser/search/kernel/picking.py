"""The annealer's kinds of move, and which items each takes."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.generator import integer, uniform
from plotplan.optimiser.search.kernel.motions import half_size, pick_alike, pick_neighbour
from plotplan.optimiser.search.kernel.parameters import ANNEALING
from plotplan.optimiser.search.kernel.problem import Problem, X, Y

NUDGE, ABUT, SWAP, CLUSTER, WINDOW, REBUILD, SECTION, SECTION_SWAP = range(8)


@compiled
def pick(problem: Problem, annealer: Annealer, index: int) -> None:
    """Add a stack to the move."""
    member = problem.item[index].leader + 0
    if annealer.is_picked[member]:
        return
    annealer.is_picked[member], annealer.picked[annealer.picked_count] = 1, member
    annealer.picked_count += 1
    while member >= 0:
        item = problem.item[member]
        for body in range(item.first_body, item.end_body):
            annealer.body[annealer.body_count] = body
            annealer.body_count += 1
        if item.section >= 0 and not annealer.section_picked[item.section]:
            annealer.section_picked[item.section], annealer.section[annealer.section_count] = 1, item.section
            annealer.section_count += 1
        member = item.above


@compiled
def pick_branch(problem: Problem, annealer: Annealer, index: int) -> None:
    for each in range(problem.item[index].first_in_branch, problem.item[index].end_in_branch):
        pick(problem, annealer, problem.branch[each])


@compiled
def _pick_section(problem: Problem, annealer: Annealer, section: int) -> None:
    for member in range(problem.section[section].first, problem.section[section].end):
        pick(problem, annealer, problem.member[member])


@compiled
def _pick_window(problem: Problem, annealer: Annealer, seed: int, other: int) -> None:
    """Pick the items whose centres lie in the box around two, and note the middle of the box around them all."""
    low, high, places = annealer.low, annealer.high, annealer.solution.place
    one, two = problem.item[seed].main_body, problem.item[other].main_body
    west, east = min(low[X, one], low[X, two]), max(high[X, one], high[X, two])
    south, north = min(low[Y, one], low[Y, two]), max(high[Y, one], high[Y, two])
    for index in range(problem.item_count):
        at = places[index].at
        if (west < at[X]) & (at[X] < east) & (south < at[Y]) & (
            at[Y] < north
        ) and annealer.picked_count < ANNEALING.largest_window:
            pick(problem, annealer, index)
    for axis in range(2):
        least, most = math.inf, -math.inf
        for each in range(annealer.picked_count):
            index = annealer.picked[each]
            half = half_size(problem, annealer.solution, index, axis)
            least, most = min(least, places[index].at[axis] - half), max(most, places[index].at[axis] + half)
        annealer.pivot[axis] = (least + most) / 2
    annealer.work += problem.item_count // 4


@compiled
def pick_move(problem: Problem, annealer: Annealer, kind: int, seed: int) -> int:
    """Pick what moves. Returns the item that it swaps with or goes to."""
    random, item = annealer.random, problem.item[seed]
    size = item.end_in_branch - item.first_in_branch + 0
    pick(problem, annealer, seed)
    other = pick_neighbour(problem, random, seed)
    if kind == SWAP:
        other = (
            pick_alike(problem, random, seed, 1 + integer(random, ANNEALING.swap_candidates))
            if uniform(random) < ANNEALING.swap_alike
            else pick_neighbour(problem, random, other)
        )
        pick(problem, annealer, other)
    elif kind == ABUT and uniform(random) < ANNEALING.abut_second_neighbour:
        other = pick_neighbour(problem, random, other)
    elif kind == CLUSTER and 1 < size <= ANNEALING.largest_branch and uniform(random) < ANNEALING.whole_branch:
        pick_branch(problem, annealer, seed)
    elif kind == CLUSTER:
        for _ in range(1 + int(uniform(random) ** 2 * ANNEALING.largest_cluster)):
            each = pick_neighbour(problem, random, annealer.picked[integer(random, annealer.picked_count)])
            pick(problem, annealer, each if problem.item[each].section == problem.item[seed].section else seed)
    elif kind == WINDOW:
        _pick_window(problem, annealer, seed, other)
    elif kind >= SECTION:
        _pick_section(problem, annealer, problem.item[seed].section)
        for _ in range(6):
            if problem.item[other].section == problem.item[seed].section:
                other = pick_neighbour(problem, random, other)
        if kind == SECTION_SWAP:
            other = (
                integer(random, problem.item_count)
                if uniform(random) < ANNEALING.swap_any_section
                else pick_neighbour(problem, random, other)
            )
            _pick_section(problem, annealer, problem.item[other].section)
    return other
