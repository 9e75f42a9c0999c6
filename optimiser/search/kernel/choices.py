"""The choices that the tree branches on: how each is made, and taken back."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.exposures import price_side, spread_edges
from plotplan.optimiser.search.kernel.land_range import split_land
from plotplan.optimiser.search.kernel.links import restore_hulls, tighten_hulls
from plotplan.optimiser.search.kernel.network import add_arc, remember, restore
from plotplan.optimiser.search.kernel.nodes import least_half, shape_item
from plotplan.optimiser.search.kernel.offsets import add_offsets_of
from plotplan.optimiser.search.kernel.ordering import order_trains
from plotplan.optimiser.search.kernel.parameters import BRANCHING
from plotplan.optimiser.search.kernel.problem import ALL_FLOORS, FLOOR, OPEN, Problem, X, Y
from plotplan.optimiser.search.kernel.relaxation import (
    bar_upper_floors,
    charged_area,
    enclose,
    enclose_service,
    limit_width,
    raise_side,
)
from plotplan.optimiser.search.kernel.relaxation_state import Relaxation, Shape
from plotplan.optimiser.search.kernel.solutions import gap_between
from plotplan.optimiser.search.kernel.tree_state import Choice, Tree

# kind      one      other    disjunct
# STAY
# SEPARATE  shape    shape    the other is east, west, north, south, above or below
# ROTATE    item     0 or 1   quarter turns; with 1, a half turn more is left open
# FLOORS    item     lowest   highest
# SIDE      section  side     2 × axis; plus 1 to pay for this side, and not stay under it
# LAND               side     likewise
# EXPOSE    exposure          as for SEPARATE, or OVERLAPPING
STAY, SEPARATE, ROTATE, FLOORS, SIDE, LAND, EXPOSE = range(7)


@compiled
def set_choice(choice: Choice, kind: int, one: int, other: int, disjunct: int) -> None:
    choice.kind, choice.one, choice.other, choice.disjunct = kind, one, other, disjunct


@compiled
def floor_gap_between(problem: Problem, one: int, other: int) -> float:
    """ALL_FLOORS if two shapes keep their gap whatever their floors, and else 0."""
    if one >= problem.body_count:
        return ALL_FLOORS
    if problem.widest_floor_gap == 0.0 or problem.body[one].item == problem.body[other].item:
        return 0.0
    return (
        ALL_FLOORS
        * problem.all_floors[problem.body[one].gap_class * problem.class_count + problem.body[other].gap_class]
    )


@compiled
def separating_axes(problem: Problem, one: int, other: int) -> int:
    return 3 if floor_gap_between(problem, one, other) == 0.0 else 2


@compiled
def shortfall(lp: Relaxation, first: Shape, second: Shape, axis: int) -> float:
    """How far `second` must move on to begin where `first` ends."""
    end = lp.net.node[first.high_node[axis]].at + first.high[axis]
    return end - lp.net.node[second.low_node[axis]].at - second.low[axis]


@compiled
def separate(lp: Relaxation, one: int, other: int, disjunct: int, gap: float) -> None:
    axis = disjunct >> 1
    first, second = lp.shape[other if disjunct & 1 else one], lp.shape[one if disjunct & 1 else other]
    least = first.high[axis] - second.low[axis] + (0.0 if axis == FLOOR else gap)
    add_arc(lp.net, first.high_node[axis], second.low_node[axis], least, math.inf, 0.0)


@compiled
def _meet(lp: Relaxation, one: int, other: int, axis: int, gap: float) -> None:
    """Two bodies are at most `gap` apart along an axis."""
    for first, second in ((lp.shape[one], lp.shape[other]), (lp.shape[other], lp.shape[one])):
        least = second.low[axis] - first.high[axis] - gap - first.spare_floors * (axis == FLOOR)
        add_arc(lp.net, second.low_node[axis], first.high_node[axis], least, math.inf, 0.0)


@compiled
def _separate_exclusively(problem: Problem, lp: Relaxation, choice: Choice, level: bool, upright: bool) -> None:
    """State the level arcs of a separation, those along the floors, or both.

    In a proof the disjuncts are disjoint: sideways also means on one floor, and along y also not apart in x.
    """
    one, other, axis = choice.one, choice.other, choice.disjunct >> 1
    gap = gap_between(problem, one, other)
    if upright if axis == FLOOR else level:
        separate(lp, one, other, choice.disjunct, gap)
    if lp.exact and one < problem.body_count:
        if upright and axis != FLOOR and separating_axes(problem, one, other) == 3:
            _meet(lp, one, other, FLOOR, -1.0)
        if level and axis == Y:
            _meet(lp, one, other, X, gap + lp.shape[one].spare + lp.shape[other].spare)


@compiled
def _restate(problem: Problem, tree: Tree, index: int, rotated: bool) -> None:
    """An item's rotation or form has narrowed. State again at its new size all that was chosen before."""
    lp, item, state = tree.lp, problem.item[index], tree.lp.item[index]
    shape_item(problem, lp, index)
    for axis in range(2):
        grows = least_half(state.half, state.rotation, axis) > min(state.half[X], state.half[Y])
        if grows or not rotated or not (lp.exact or item.section >= 0):
            enclose(problem, lp, index, axis)
    if rotated:
        enclose_service(problem, lp, index)
        spread_edges(problem, lp, index)
    add_offsets_of(problem, lp, index)
    for level in range(tree.depth - 1):
        made = tree.decision[level].choice
        own = item.first_body <= made.one < item.end_body or item.first_body <= made.other < item.end_body
        if made.kind == SEPARATE and own:
            _separate_exclusively(problem, lp, made, rotated, not rotated)


@compiled
def _restrict_floors(problem: Problem, tree: Tree, index: int, lowest: int, highest: int) -> None:
    lp, state = tree.lp, tree.lp.item[index]
    state.lowest, state.highest = lowest, highest
    add_arc(lp.net, FLOOR, state.node[FLOOR], lowest - state.offset[FLOOR], math.inf, 0.0)
    add_arc(lp.net, state.node[FLOOR], FLOOR, state.offset[FLOOR] - highest, math.inf, 0.0)
    bar_upper_floors(problem, lp, index)
    if problem.uneven:
        tighten_hulls(problem, lp, index)
    if not state.formed:
        _restate(problem, tree, index, False)


@compiled
def _rotate(problem: Problem, tree: Tree, index: int, rotation: int, faces: bool) -> None:
    state = tree.lp.item[index]
    was_open, state.rotation, state.faces = state.rotation == OPEN, rotation, faces
    if faces and problem.item[index].rotations == 4:
        tree.mirrors[rotation & 1] = False
    if was_open:
        _restate(problem, tree, index, True)
    else:
        shape_item(problem, tree.lp, index)
        enclose_service(problem, tree.lp, index)


@compiled
def _order_when_due(problem: Problem, tree: Tree) -> None:
    """Trade the mirrors for the order of equal trains, once they are spent or have had their chance."""
    named, sideways = tree.ordering.named, 0
    for index in range(problem.item_count):
        named[index] = False
    for level in range(tree.depth):
        made = tree.decision[level].choice
        if made.kind in (ROTATE, FLOORS):
            named[made.one] = True
        elif made.kind == EXPOSE:
            named[problem.exposure[made.one].source] = named[problem.exposure[made.one].target] = True
        elif made.kind == SEPARATE:
            sideways += made.disjunct >> 1 < FLOOR
            for shape in (made.one, made.other):
                if shape < problem.own_bodies:
                    named[problem.body[shape].item] = True
    if sideways >= BRANCHING.mirror_patience or not (tree.mirrors[X] or tree.mirrors[Y]):
        tree.ordering.depth = tree.depth
        order_trains(problem, tree.ordering)
        if tree.ordering.count > 0:
            tree.mirrors[X] = tree.mirrors[Y] = tree.transposes = False


@compiled
def _section_of(problem: Problem, choice: Choice) -> int:
    """The section whose charged size a choice may raise, or -1."""
    if choice.kind in (ROTATE, FLOORS):
        return problem.item[choice.one].section + 0
    return choice.one + 0 if choice.kind == SIDE else -1


@compiled
def decide(problem: Problem, tree: Tree, choice: Choice) -> None:
    """Go one level down. A choice that tells one direction from another ends that symmetry."""
    lp = tree.lp
    kind, one, other, disjunct = choice.kind, choice.one, choice.other, choice.disjunct
    decision = tree.decision[tree.depth]
    tree.depth += 1
    set_choice(decision.choice, kind, one, other, disjunct)
    remember(lp.net, decision.mark)
    decision.table.start, decision.table.edge_count = lp.distances.table.start, lp.distances.table.edge_count
    decision.mirrors[X], decision.mirrors[Y], decision.transposes = tree.mirrors[X], tree.mirrors[Y], tree.transposes
    decision.replaced_count = lp.replaced_count
    has_side = kind in (SEPARATE, EXPOSE)
    tree.transposes = tree.transposes and (kind in (STAY, FLOORS) or (has_side and disjunct >> 1 >= FLOOR))
    if has_side and disjunct >> 1 < FLOOR:
        tree.mirrors[disjunct >> 1] = False
    before, section = decision.before, _section_of(problem, choice)
    if section >= 0:
        decision.sides[X], decision.sides[Y] = lp.section[section].side[X], lp.section[section].side[Y]
    if kind == SEPARATE:
        _separate_exclusively(problem, lp, decision.choice, True, True)
    elif kind == EXPOSE:
        price_side(problem, lp, one, disjunct)
    elif kind == ROTATE:
        before[0] = lp.item[one].rotation
        _rotate(problem, tree, one, disjunct, other == 0)
    elif kind == FLOORS:
        before[0], before[1] = lp.item[one].lowest, lp.item[one].highest
        _restrict_floors(problem, tree, one, other, disjunct)
    elif kind == SIDE and disjunct & 1:
        raise_side(problem, lp, one, disjunct >> 1, other)
    elif kind == SIDE:
        limit_width(lp, lp.shape[problem.body_count + one], disjunct >> 1, problem.sides[other - 1], math.inf)
    elif kind == LAND:
        for axis in range(2):
            before[axis], decision.land_high[axis] = lp.land_low[axis], lp.land_high[axis]
        split_land(problem, lp, other, disjunct)
    if lp.exact and problem.train_count > 0 and tree.ordering.depth == 0:
        _order_when_due(problem, tree)


@compiled
def rewind(problem: Problem, tree: Tree, depth: int) -> None:
    """Take back every decision below a depth."""
    lp = tree.lp
    if tree.depth > depth:
        restore(lp.net, tree.decision[depth].mark)
        restore_hulls(lp, tree.decision[depth].replaced_count)
        lp.distances.table.start, lp.distances.table.edge_count = (
            tree.decision[depth].table.start,
            tree.decision[depth].table.edge_count,
        )
    if tree.ordering.depth > depth:
        tree.ordering.depth = tree.ordering.count = 0
    while tree.depth > depth:
        tree.depth -= 1
        decision = tree.decision[tree.depth]
        kind, one, before = decision.choice.kind, decision.choice.one, decision.before
        tree.mirrors[X], tree.mirrors[Y] = decision.mirrors[X], decision.mirrors[Y]
        tree.transposes = decision.transposes
        section = _section_of(problem, decision.choice)
        if section >= 0:
            lp.charged -= charged_area(problem, lp, section)
            lp.section[section].side[X], lp.section[section].side[Y] = decision.sides[X], decision.sides[Y]
            lp.charged += charged_area(problem, lp, section)
        if kind == ROTATE:
            lp.item[one].rotation, lp.item[one].faces = before[0], False
            shape_item(problem, lp, one)
        elif kind == FLOORS:
            lp.item[one].lowest, lp.item[one].highest = before[0], before[1]
            shape_item(problem, lp, one)
        elif kind == EXPOSE:
            lp.exposure_priced[one] = False
        elif kind == LAND:
            for axis in range(2):
                lp.land_low[axis], lp.land_high[axis] = before[axis], decision.land_high[axis]
                lp.wall[axis] = problem.land_sides[axis, lp.land_high[axis]]
