"""Strong branching: try the children of the shortlisted conflicts, and keep the one that leaves least to do."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.bounds import lower_bound
from plotplan.optimiser.search.kernel.choices import (
    EXPOSE,
    FLOORS,
    LAND,
    ROTATE,
    SEPARATE,
    SIDE,
    decide,
    rewind,
    separating_axes,
    set_choice,
)
from plotplan.optimiser.search.kernel.conflicts import FORM
from plotplan.optimiser.search.kernel.distances import open_disjuncts
from plotplan.optimiser.search.kernel.ordering import ordered_disjuncts
from plotplan.optimiser.search.kernel.parameters import BRANCHING
from plotplan.optimiser.search.kernel.problem import FLOOR, OPEN, Problem, Y
from plotplan.optimiser.search.kernel.shortlists import history_slot
from plotplan.optimiser.search.kernel.solutions import gap_between
from plotplan.optimiser.search.kernel.tree_state import Branching, Children, Choice, Conflict, Shortlist, Tree


@compiled
def _child(problem: Problem, tree: Tree, conflict: Conflict, disjuncts: int, number: int, choice: Choice) -> bool:
    """Set `choice` to one of a conflict's disjuncts. Says whether it exists and is no mirror image."""
    kind, one, other = conflict.kind, conflict.one, conflict.other
    set_choice(choice, kind, one, other, number)
    if kind in (SEPARATE, EXPOSE):
        axis = number >> 1
        if axis >= FLOOR:
            return disjuncts >> number & 1 == 1
        return disjuncts >> number & 1 == 1 and not (
            (number & 1 and tree.mirrors[axis]) or (axis == Y and tree.transposes)
        )
    if kind == ROTATE:
        repeats = (number >= 2 and tree.mirrors[number & 1]) or (number & 1 and tree.transposes)
        rotations, rotation = problem.item[one].rotations, tree.lp.item[one].rotation
        if rotation != OPEN:
            return number < 4 and number & 1 == rotation and not repeats
        if rotations == 4 and tree.lp.exact:
            choice.other, rotations = 1, 2
        return number < rotations and not repeats
    if kind == FORM:
        state = tree.lp.item[one]
        split = min(state.highest, problem.item[one].regular_from)
        set_choice(choice, FLOORS, one, split if number else state.lowest, state.highest if number else split - 1)
        return number < 2
    if kind == FLOORS:
        body, shape = problem.body[one], tree.lp.shape[one]
        item = problem.item[body.item]
        lead, level = tree.lp.item[item.floor_leader], item.lift + body.level
        first_on, last_on = other - level - round(shape.high[FLOOR] - shape.low[FLOOR]) + 1, other - level
        lowest = max(lead.lowest, (0, first_on, last_on + 1)[min(number, 2)])
        highest = min(lead.highest, (first_on - 1, last_on, problem.floors + 0)[min(number, 2)])
        set_choice(choice, kind, item.floor_leader, lowest, highest)
        return number < 3 and lowest <= highest
    set_choice(choice, kind, one, other >> 1, 2 * (other & 1) + number)
    return number < 2


@compiled
def _disjuncts(problem: Problem, tree: Tree, conflict: Conflict) -> int:
    lp, one, other = tree.lp, conflict.one, conflict.other
    if conflict.kind == SEPARATE:
        gap, axes = gap_between(problem, one, other), separating_axes(problem, one, other)
        disjuncts = open_disjuncts(lp, lp.shape[one], lp.shape[other], gap, axes)
        return disjuncts & ordered_disjuncts(tree.ordering, one, other)
    return 63 + 64 * problem.exposure[one].may_overlap if conflict.kind == EXPOSE else 0


@compiled
def _try_children(problem: Problem, tree: Tree, conflict: Conflict, bound: float, trial: Children) -> None:
    """Bound each child. The score estimates the work that the live ones leave. It stops once it cannot win."""
    lp, branching, depth, disjuncts = tree.lp, tree.branching, tree.depth, _disjuncts(problem, tree, conflict)
    gap = min(lp.net.cutoff - bound, BRANCHING.widest_gap * bound + 1e-9)
    trial.count, trial.score = 0, 0.0
    weight = BRANCHING.rotation_weight[1 * lp.exact] if conflict.kind == ROTATE else 1.0
    weight *= BRANCHING.side_weight if lp.exact and conflict.kind in (LAND, SIDE) else 1.0
    for number in range(7):
        branch = trial.branch[trial.count]
        if not _child(problem, tree, conflict, disjuncts, number, branch.choice):
            continue
        decide(problem, tree, branch.choice)
        branch.bound, network_cost = lower_bound(problem, lp), lp.net.cost
        rewind(problem, tree, depth)
        if branch.bound < lp.net.cutoff:
            trial.count += 1
            # Separating a pair moves cost from the additive bound into the network, which is progress too.
            gain = max(0.0, branch.bound - bound) + BRANCHING.network_credit * (network_cost - lp.net.cost)
            left = max(1.0 - gain / gap, BRANCHING.least_work)
            trial.score += weight * left * math.sqrt(left)
            if trial.count > 1 and trial.score >= branching.chosen.score:
                return


@compiled
def _choose(branching: Branching) -> None:
    chosen, trial = branching.chosen, branching.trial
    chosen.count, chosen.score = trial.count, trial.score
    for each in range(trial.count):
        branch, choice = chosen.branch[each], trial.branch[each].choice
        set_choice(branch.choice, choice.kind, choice.one, choice.other, choice.disjunct)
        branch.bound = trial.branch[each].bound


@compiled
def _try_shortlist(problem: Problem, tree: Tree, shortlist: Shortlist, bound: float) -> bool:
    """False once there is no need to look further. A conflict with one live child or none is taken at once."""
    branching, trial = tree.branching, tree.branching.trial
    for index in range(shortlist.count):
        conflict = shortlist.entry[index]
        slot = history_slot(conflict.kind, conflict.one, conflict.other)
        if branching.tried[slot] == tree.nodes:
            continue
        branching.tried[slot] = tree.nodes
        _try_children(problem, tree, conflict, bound, trial)
        if trial.count == 0:
            branching.history[slot] = tree.nodes
        if trial.count <= 1 or trial.score < branching.chosen.score:
            _choose(branching)
        if trial.count <= 1 or trial.score < BRANCHING.good_score:
            return False
    return True


@compiled
def choose_children(problem: Problem, tree: Tree, bound: float) -> None:
    """Strong branching, at a node whose own bound this is."""
    branching, chosen = tree.branching, tree.branching.chosen
    chosen.count, chosen.score = 0, math.inf
    for shortlist in (branching.by_history, branching.by_price, branching.by_size, branching.others):
        if not _try_shortlist(problem, tree, shortlist, bound):
            break
