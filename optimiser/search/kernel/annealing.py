"""Simulated annealing on the items' positions. It finds a plant's broad shape, and leaves small overlaps."""

import math

from plotplan.optimiser.jit.compiling import compiled, entry_point
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.boxes import FEWEST_BUNDLED, fit_bundle, update_section_box, update_stack_boxes
from plotplan.optimiser.search.kernel.energy import picked_cost, picked_penalty
from plotplan.optimiser.search.kernel.generator import uniform
from plotplan.optimiser.search.kernel.motions import keeps_falls, pick_movable
from plotplan.optimiser.search.kernel.moves import move
from plotplan.optimiser.search.kernel.parameters import ANNEALING
from plotplan.optimiser.search.kernel.picking import REBUILD, SECTION_SWAP, SWAP, WINDOW, pick_move
from plotplan.optimiser.search.kernel.problem import FLOOR, LANES, Problem, Solution, X, Y
from plotplan.optimiser.search.kernel.rebuilding import note_least_costs, pick_ruin, recreate
from plotplan.optimiser.search.kernel.records import Array


@compiled
def _update_boxes(problem: Problem, annealer: Annealer) -> None:
    for each in range(annealer.picked_count):
        update_stack_boxes(problem, annealer, annealer.picked[each])
    for each in range(annealer.section_count):
        update_section_box(problem, annealer, annealer.section[each])
        annealer.work += 20


@compiled
def _copy_stack(problem: Problem, source: Solution, target: Solution, member: int) -> None:
    while member >= 0:
        one, other = source.place[member], target.place[member]
        other.at[X], other.at[Y], other.at[FLOOR], other.rotation = one.at[X], one.at[Y], one.at[FLOOR], one.rotation
        member = problem.item[member].above


@compiled
def _take_back(problem: Problem, annealer: Annealer) -> None:
    for each in range(annealer.picked_count):
        _copy_stack(problem, annealer.saved, annealer.solution, annealer.picked[each])
    _update_boxes(problem, annealer)


@compiled
def _save(problem: Problem, annealer: Annealer) -> None:
    for each in range(annealer.picked_count):
        _copy_stack(problem, annealer.solution, annealer.saved, annealer.picked[each])


@compiled
def _try_moves(problem: Problem, annealer: Annealer, kind: int) -> None:
    """Pick some stacks and try a few moves of them, which share the work of pricing where they stand."""
    seed = pick_movable(problem, annealer.random)
    other = pick_move(problem, annealer, kind, seed)
    _save(problem, annealer)
    energy = picked_cost(problem, annealer) + annealer.penalty_weight * picked_penalty(problem, annealer, math.inf)
    for _ in range(1 if kind in (SWAP, WINDOW, SECTION_SWAP) else ANNEALING.tries):
        move(problem, annealer, kind, seed, other)
        _update_boxes(problem, annealer)
        cost = picked_cost(problem, annealer)
        limit = (energy - cost - annealer.temperature * math.log(uniform(annealer.random))) / annealer.penalty_weight
        penalty = picked_penalty(problem, annealer, limit) if limit > 0.0 else math.inf
        for each in range(annealer.picked_count if penalty < limit and problem.has_falls else 0):
            penalty = penalty if keeps_falls(problem, annealer.solution, annealer.picked[each]) else math.inf
        if penalty < limit:
            annealer.energy_change += cost + annealer.penalty_weight * penalty - energy
            energy = cost + annealer.penalty_weight * penalty
            _save(problem, annealer)
        else:
            _take_back(problem, annealer)
        annealer.work += 6 + 4 * annealer.body_count


@compiled
def _try_rebuild(problem: Problem, annealer: Annealer) -> None:
    """The stacks are put back by a rough price, and the move is then judged by the true one."""
    pick_ruin(problem, annealer)
    _save(problem, annealer)
    energy = picked_cost(problem, annealer) + annealer.penalty_weight * picked_penalty(problem, annealer, math.inf)
    limit = energy - annealer.temperature * math.log(uniform(annealer.random))
    after = math.inf
    if recreate(problem, annealer, limit):
        _update_boxes(problem, annealer)
        after = picked_cost(problem, annealer) + annealer.penalty_weight * picked_penalty(problem, annealer, math.inf)
    if after < limit:
        annealer.energy_change += after - energy
    else:
        _take_back(problem, annealer)


@compiled
def _unpick(problem: Problem, annealer: Annealer) -> None:
    for each in range(annealer.body_count if problem.body_count > FEWEST_BUNDLED else 0):
        if each == 0 or annealer.body[each] // LANES != annealer.body[each - 1] // LANES:
            fit_bundle(problem, annealer, annealer.body[each] // LANES)
    for each in range(annealer.picked_count):
        annealer.is_picked[annealer.picked[each]] = 0
    for each in range(annealer.section_count):
        annealer.section_picked[annealer.section[each]] = 0
    annealer.picked_count = annealer.section_count = annealer.body_count = 0


@entry_point
def anneal(problems: Array[Problem], annealers: Array[Annealer], work: int) -> None:
    """Try moves at the annealer's present temperature and penalty_weight."""
    problem, annealer = problems[0], annealers[0]
    for index in range(problem.all_count):
        update_stack_boxes(problem, annealer, index)
    for section in range(problem.section_count):
        update_section_box(problem, annealer, section)
    for body in range(0, problem.body_count, LANES):
        fit_bundle(problem, annealer, body // LANES)
    note_least_costs(problem, annealer)
    end = annealer.work + work
    while annealer.work < end:
        kind, draw = 0, uniform(annealer.random)
        while draw > annealer.move_odds[kind]:
            kind += 1
        if kind == REBUILD:
            _try_rebuild(problem, annealer)
        else:
            _try_moves(problem, annealer, kind)
        _unpick(problem, annealer)
