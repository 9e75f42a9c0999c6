"""Finding the shapes that overlap at a node, and separating those that are held."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.choices import (
    SEPARATE,
    floor_gap_between,
    separate,
    separating_axes,
    shortfall,
)
from plotplan.optimiser.search.kernel.distances import open_disjuncts
from plotplan.optimiser.search.kernel.nodes import least_half, position
from plotplan.optimiser.search.kernel.parameters import NEIGHBOURHOOD
from plotplan.optimiser.search.kernel.problem import FAR, FLOOR, SLACK, TOWER, Box, Problem, X, Y
from plotplan.optimiser.search.kernel.relaxation_state import Relaxation
from plotplan.optimiser.search.kernel.shortlists import recall, shortlist_conflict
from plotplan.optimiser.search.kernel.solutions import body_box, gap_between
from plotplan.optimiser.search.kernel.tree_state import Tree


@compiled
def _locate(lp: Relaxation, box: Box) -> None:
    shape, nodes = lp.shape[box.shape], lp.net.node
    for axis in range(3):
        at = nodes[shape.low_node[axis]].at - nodes[axis].at
        box.low[axis], box.high[axis] = at + shape.low[axis], at + shape.high[axis]


@compiled
def _locate_section(problem: Problem, lp: Relaxation, index: int) -> None:
    """A section's own nodes may stand loosely around its items, so its box is drawn from them."""
    box = lp.section[index].box
    box.low[X], box.low[Y], box.low[FLOOR], box.high[X], box.high[Y], box.high[FLOOR] = FAR, FAR, 0.0, -FAR, -FAR, 1.0
    for member in range(problem.section[index].first, problem.section[index].end):
        state = lp.item[problem.member[member]]
        for axis in range(2):
            at = position(lp, problem.member[member], axis)
            half = least_half(state.half, state.rotation, axis) + problem.margin
            box.low[axis], box.high[axis] = min(box.low[axis], at - half), max(box.high[axis], at + half)


@compiled
def overlap(one: Box, other: Box, axis: int) -> float:
    """How far two boxes must move to part along an axis; less than zero if they are apart."""
    return min(one.high[axis] - other.low[axis], other.high[axis] - one.low[axis])


@compiled
def _collide(one: Box, other: Box, gap: float, floor_gap: float) -> bool:
    level = min(overlap(one, other, X), overlap(one, other, Y)) + gap > SLACK
    return level & (overlap(one, other, FLOOR) + floor_gap > 0.5)


@compiled
def _watch(problem: Problem, tree: Tree, index: int) -> None:
    lp, watch = tree.lp, tree.watch
    box = watch.body_box[watch.watched_bodies]
    watch.watched_bodies += 1
    lp.shape[index].watched, box.shape = True, index
    _locate(lp, box)
    body_box(problem, lp.reference, index, watch.reference_box[index])


@compiled
def watch_neighbours(problem: Problem, tree: Tree, margin: float) -> bool:
    """Also watch the still shapes within a margin of one that moves. Says whether there were any."""
    lp, watch = tree.lp, tree.watch
    before = watch.watched_bodies + watch.watched_sections
    box = watch.body_box[problem.body_count]
    reach = watch.reference_box[problem.body_count]
    for axis in range(3):
        reach.low[axis], reach.high[axis] = FAR, -FAR
        for mover in range(watch.moving_bodies):
            reach.low[axis] = min(reach.low[axis], watch.body_box[mover].low[axis])
            reach.high[axis] = max(reach.high[axis], watch.body_box[mover].high[axis])
    for index in range(problem.body_count):
        if not lp.shape[index].watched:
            box.shape = index
            _locate(lp, box)
            is_near = _collide(reach, box, margin + problem.widest_gap, problem.widest_floor_gap)
            for mover in range(watch.moving_bodies if is_near else 0):
                near = watch.body_box[mover]
                gap, floor_gap = gap_between(problem, near.shape, index), floor_gap_between(problem, near.shape, index)
                if _collide(near, box, margin + gap, floor_gap):
                    _watch(problem, tree, index)
                    break
    for index in range(problem.section_count):
        shape = problem.body_count + index
        for mover in range(0 if lp.shape[shape].watched else watch.moving_sections):
            other = watch.section_list[mover]
            gap = margin + gap_between(problem, shape, problem.body_count + other)
            if _collide(lp.section[other].box, lp.section[index].box, gap, 0.0):
                lp.shape[shape].watched, watch.section_list[watch.watched_sections] = True, index
                watch.watched_sections += 1
                break
    lp.net.work += 3 * problem.body_count + problem.section_count * watch.moving_sections
    return watch.watched_bodies + watch.watched_sections > before


@compiled
def watch_movers(problem: Problem, tree: Tree) -> None:
    lp, watch = tree.lp, tree.watch
    watch.watched_bodies = watch.watched_sections = 0
    for mover in range(lp.mover_count):
        item = problem.item[lp.mover[mover]]
        for index in range(item.first_body, item.end_body):
            _watch(problem, tree, index)
    for index in range(problem.section_count):
        _locate_section(problem, lp, index)
        if lp.section[index].moves:
            lp.shape[problem.body_count + index].watched, watch.section_list[watch.watched_sections] = True, index
            watch.watched_sections += 1
    watch.moving_bodies, watch.moving_sections = watch.watched_bodies, watch.watched_sections


@compiled
def _held_disjunct(problem: Problem, tree: Tree, one: int, other: int, gap: float) -> tuple[int, int]:
    """Of the disjuncts that two shapes keep in the reference: the nearest to hold now, and how many there are."""
    lp, watch = tree.lp, tree.watch
    sections = one >= problem.body_count
    was = lp.section[one - problem.body_count].reference if sections else watch.reference_box[one]
    other_was = lp.section[other - problem.body_count].reference if sections else watch.reference_box[other]
    best, least, count = -1, math.inf, 0
    for disjunct in range(2 * separating_axes(problem, one, other)):
        axis = disjunct >> 1
        spacing, scale = (0.0, problem.floor_height) if axis == FLOOR else (gap, 1.0)
        first, second = (other_was, was) if disjunct & 1 else (was, other_was)
        if first.high[axis] + spacing - second.low[axis] <= (1e-3 if lp.legalising else SLACK):
            count += 1
            need = shortfall(
                lp, lp.shape[other if disjunct & 1 else one], lp.shape[one if disjunct & 1 else other], axis
            )
            if (need + spacing) * scale < least:
                best, least = disjunct, (need + spacing) * scale
    for disjunct in range(4 if count == 0 and watch.lenient else 0):
        first, second = (other_was, was) if disjunct & 1 else (was, other_was)
        if first.high[disjunct >> 1] - second.low[disjunct >> 1] + 1e-9 * ((one > other) ^ (disjunct & 1)) < least:
            best, least, count = (
                disjunct,
                first.high[disjunct >> 1] - second.low[disjunct >> 1] + 1e-9 * ((one > other) ^ (disjunct & 1)),
                1,
            )
    return best, count


@compiled
def _hold_or_shortlist(
    problem: Problem, tree: Tree, one: int, other: int, gap: float, size: float, holding: bool
) -> bool:
    """Hold an overlapping pair on a side that it has in the reference, or else shortlist it. Says if it was held."""
    lp = tree.lp
    first, second = lp.shape[one], lp.shape[other]
    # Rows that grow as they part could be trapped between two things that cannot give way.
    pinned = min(first.low_node[X], first.low_node[Y], second.low_node[X], second.low_node[Y]) <= Y
    if first.group == second.group and first.group >= 0 and not (tree.watch.lenient and pinned):
        disjunct, count = _held_disjunct(problem, tree, one, other, gap)
        if count == 1 or (count > 1 and not holding):
            separate(lp, one, other, disjunct, gap)
            return True
    if not holding:
        disjuncts, count = open_disjuncts(lp, first, second, gap, separating_axes(problem, one, other)), 0
        for disjunct in range(6):
            count += disjuncts >> disjunct & 1
        shortlist_conflict(tree.branching.by_size, SEPARATE, one, other, size)
        if count <= 1:
            shortlist_conflict(tree.branching.by_history, SEPARATE, one, other, 1e15 - count)
        else:
            recall(tree, SEPARATE, one, other)
    return False


@compiled
def scan(problem: Problem, tree: Tree, holding: bool) -> bool:
    """Shortlist the overlaps of the watched shapes. Says whether it held a pair, which calls for another scan.

    With `holding` it shortlists nothing, and holds the pairs that just touch: that spares the network much work.
    """
    lp, watch = tree.lp, tree.watch
    margin, held, boxes = NEIGHBOURHOOD.touching if holding else 0.0, False, watch.body_box
    tree.branching.by_size.count = tree.branching.by_history.count = 0
    for mover in range(watch.moving_sections):
        _locate_section(problem, lp, watch.section_list[mover])
    for mover in range(watch.moving_bodies):
        _locate(lp, boxes[mover])
    for mover in range(watch.moving_sections):
        for watched in range(mover + 1, watch.watched_sections):
            one, other = watch.section_list[mover], watch.section_list[watched]
            box, other_box = lp.section[one].box, lp.section[other].box
            one, other = one + problem.body_count, other + problem.body_count
            gap = gap_between(problem, one, other)
            if _collide(box, other_box, gap + margin, 0.0):
                size = (overlap(box, other_box, X) + gap) * (overlap(box, other_box, Y) + gap)
                held |= _hold_or_shortlist(problem, tree, one, other, gap, size, holding)
    for mover in range(watch.moving_bodies):
        box = boxes[mover]
        for watched in range(mover + 1, watch.watched_bodies):
            if _collide(box, boxes[watched], problem.widest_gap + margin, problem.widest_floor_gap):
                one, other = box.shape + 0, boxes[watched].shape + 0
                gap, floor_gap = gap_between(problem, one, other), floor_gap_between(problem, one, other)
                if _collide(box, boxes[watched], gap + margin, floor_gap) and not _separated_by_sections(
                    problem, one, other, gap
                ):
                    size = (overlap(box, boxes[watched], X) + gap) * (overlap(box, boxes[watched], Y) + gap)
                    held |= _hold_or_shortlist(problem, tree, one, other, gap, size, holding)
    lp.net.work += watch.moving_bodies * watch.watched_bodies // 2 + watch.moving_sections * watch.watched_sections
    return held


@compiled
def _separated_by_sections(problem: Problem, one: int, other: int, gap: float) -> bool:
    body, other_body = problem.body[one], problem.body[other]
    section, other_section = problem.item[body.item].section, problem.item[other_body.item].section
    if section == other_section or max(body.role, other_body.role) > TOWER:
        return False
    return gap <= problem.section_gap[section * problem.section_count + other_section] + 2.0 * problem.margin
