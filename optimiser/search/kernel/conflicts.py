"""What the relaxation's solution breaks, besides the overlaps that a scan finds."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.bounds import is_bound_to_floor, link_shapes
from plotplan.optimiser.search.kernel.choices import (
    EXPOSE,
    FLOORS,
    LAND,
    ROTATE,
    SEPARATE,
    SIDE,
    separating_axes,
    shortfall,
)
from plotplan.optimiser.search.kernel.costs import exposure_cost, room_on_floor
from plotplan.optimiser.search.kernel.exposures import box_is_open
from plotplan.optimiser.search.kernel.land_range import area_rate, least_side, side_reaching, wall_position
from plotplan.optimiser.search.kernel.nodes import position, read_solution
from plotplan.optimiser.search.kernel.parameters import BRANCHING
from plotplan.optimiser.search.kernel.problem import FLOOR, OPEN, SERVICE, SLACK, SOLID, TOWER, Problem, X, Y
from plotplan.optimiser.search.kernel.relaxation import charged_area
from plotplan.optimiser.search.kernel.shortlists import recall, shortlist_conflict
from plotplan.optimiser.search.kernel.solutions import gap_between, side_covering
from plotplan.optimiser.search.kernel.tree_state import Tree

FORM = 7  # a conflict that choices of FLOORS resolve: an item whose start floors differ in form
FIRST = 2e15  # a score that keeps a conflict on its shortlist


@compiled
def _shortlist_links(problem: Problem, tree: Tree) -> None:
    """Connected items that overlap, by the price of separating them."""
    lp = tree.lp
    for each in range(lp.live_link_count):
        index = lp.live_link[each]
        item, other_item = problem.item[problem.link[index].one], problem.item[problem.link[index].other]
        one, other = lp.shape[item.main_body], lp.shape[other_item.main_body]
        first, second, gap, axes = link_shapes(problem, index)
        if axes == 3 and min(shortfall(lp, one, other, FLOOR), shortfall(lp, other, one, FLOOR)) < 0.5:
            continue
        depth = math.inf
        for axis in range(2):
            depth = min(depth, shortfall(lp, one, other, axis) + gap, shortfall(lp, other, one, axis) + gap)
        if depth > SLACK:
            shortlist_conflict(tree.branching.by_price, SEPARATE, first, second, depth * problem.link[index].pull)


@compiled
def _shortlist_sides(problem: Problem, tree: Tree) -> None:
    """Sections that have outgrown the side that they pay for."""
    for mover in range(tree.watch.moving_sections):
        index = tree.watch.section_list[mover]
        state, area = tree.lp.section[index], 1.0
        for axis in range(2):
            area *= problem.sides[side_covering(problem, state.box.high[axis] - state.box.low[axis])]
        if tree.lp.exact and area <= charged_area(problem, tree.lp, index):
            continue
        for axis in range(2):
            side = side_covering(problem, state.box.high[axis] - state.box.low[axis])
            if side > state.side[axis]:
                extra = (problem.sides[side] - problem.sides[state.side[axis]]) * problem.sides[state.side[1 - axis]]
                if side - state.side[axis] > BRANCHING.many_sides:
                    side = (side + state.side[axis] + 1) // 2
                shortlist_conflict(tree.branching.others, SIDE, index, 2 * side + axis, extra)


@compiled
def _shortlist_crowded_floors(problem: Problem, tree: Tree) -> None:
    """On each floor that lacks its free area, the largest body that could leave."""
    lp = tree.lp
    for rule in range(problem.free_area_count):
        floor = problem.free_area[rule].floor
        over, largest, chosen = -room_on_floor(problem, rule, lp.wall[X], lp.wall[Y]), 0.0, -1
        for index in range(problem.body_count):
            body, shape = problem.body[index], lp.shape[index]
            bottom = lp.net.node[shape.low_node[FLOOR]].at - lp.net.node[FLOOR].at + shape.low[FLOOR]
            if body.role == SOLID and bottom - 0.5 < floor < bottom + shape.high[FLOOR] - shape.low[FLOOR] - 0.5:
                area = 4.0 * body.half[X] * body.half[Y]
                over += area
                if area > largest and lp.item[body.item].formed and not is_bound_to_floor(problem, lp, index, floor):
                    largest, chosen = area, index
        if over > SLACK and chosen >= 0:
            shortlist_conflict(tree.branching.others, FLOORS, chosen, floor, 1e6 + largest)


@compiled
def _service_is_blocked(problem: Problem, tree: Tree, index: int) -> bool:
    """Whether an item stands clear, and has room for its service space at neither end."""
    lp, watch, item = tree.lp, tree.watch, problem.item[index]
    service, axis = problem.body[item.end_body - 1], lp.item[index].rotation + 0
    along, across, floor = position(lp, index, axis), position(lp, index, 1 - axis), position(lp, index, FLOOR)
    reach = service.ahead + service.half[X] - SLACK
    ahead, behind = along + reach > lp.wall[axis], along < reach
    for each in range(watch.watched_bodies):
        box = watch.body_box[each]
        body = problem.body[box.shape]
        if body.role <= TOWER and body.item != index and box.low[FLOOR] - 0.5 < floor < box.high[FLOOR] - 0.5:
            beside = max(box.low[1 - axis] - across, across - box.high[1 - axis]) > service.half[Y] - SLACK
            if not beside and box.low[axis] < along + reach and box.high[axis] > along - reach:
                if max(box.low[axis] - along, along - box.high[axis]) < service.ahead - service.half[X]:
                    return False
                ahead, behind = ahead or box.low[axis] > along, behind or box.low[axis] < along
    return ahead and behind


@compiled
def _shortlist_rotation(problem: Problem, tree: Tree) -> bool:
    """The open item that a rotation changes most. Says whether it must be rotated first.

    Each early rotation doubles a proof, so there most compete with the overlaps, and a service space waits for its end.
    """
    lp, others = tree.lp, tree.branching.others
    chosen, longest = -1, -math.inf
    for mover in range(lp.mover_count):
        index = lp.mover[mover]
        state, item = lp.item[index], problem.item[index]
        if not state.faces and state.half[X] > 0.0:
            last, length = problem.body[item.end_body - 1], lp.shape[item.main_body].spare
            if state.rotation != OPEN:
                length = math.inf if _service_is_blocked(problem, tree, index) else -1.0
            elif not lp.exact and last.role == SERVICE:
                length += last.half[X]
            recall(tree, ROTATE, index, 0)
            if length > longest:
                chosen, longest = index, length
    is_first = longest > (BRANCHING.long_in_proof * problem.typical_side if lp.exact else BRANCHING.long_item)
    competes = lp.exact and longest > BRANCHING.oblong * problem.typical_side
    if chosen >= 0 and (is_first or competes or tree.branching.by_size.count == 0):
        others.count *= not is_first
        shortlist_conflict(others, ROTATE, chosen, 0, math.inf)
    return is_first


@compiled
def _shortlist_disorder(problem: Problem, tree: Tree) -> None:
    """Equal trains that stand the wrong way round, however their items may still grow."""
    lp = tree.lp
    for index in range(tree.ordering.count):
        first, second = tree.ordering.pair[index, 0], tree.ordering.pair[index, 1]
        one, other, gap = lp.shape[first], lp.shape[second], gap_between(problem, first, second)
        for axis in (FLOOR, X, Y):
            if axis == FLOOR and separating_axes(problem, first, second) == 2:
                continue
            spacing = -0.5 if axis == FLOOR else gap - SLACK
            spare = other.spare_floors if axis == FLOOR else one.spare + other.spare + 2.0 * SLACK
            if shortfall(lp, one, other, axis) + spacing <= 0.0:
                break
            if shortfall(lp, other, one, axis) + spacing + spare * (axis != Y) <= 0.0:
                shortlist_conflict(tree.branching.by_history, SEPARATE, first, second, FIRST / 4)
                shortlist_conflict(tree.branching.others, SEPARATE, first, second, FIRST)
                break


@compiled
def _shortlist_forms(problem: Problem, tree: Tree) -> bool:
    """Items whose start floors still differ in form. Says whether one is a tower, which is settled before all else."""
    lp = tree.lp
    for mover in range(lp.mover_count):
        index = lp.mover[mover]
        if not lp.item[index].formed:
            if index >= problem.equipment_count:
                tree.branching.others.count = 0
                shortlist_conflict(tree.branching.others, FORM, index, 0, math.inf)
                return True
            recall(tree, FORM, index, 0)
            shortlist_conflict(tree.branching.others, FORM, index, 0, problem.item[index].pull)
    return False


@compiled
def _shortlist_exposures(problem: Problem, tree: Tree) -> None:
    """Exposures that cost more than the bound holds. A side can be chosen only between boxes that are settled."""
    lp, shortlist = tree.lp, tree.branching.by_price
    read_solution(problem, lp, tree.leaf)
    for index in range(problem.exposure_count):
        exposure = problem.exposure[index]
        missing = exposure_cost(problem, tree.leaf, index) - lp.least_exposure[index]
        if not lp.exposure_priced[index] and missing > 1e-9 * exposure.price:
            kind, one = EXPOSE, index
            for item in (exposure.source + 0, exposure.target + 0):
                if box_is_open(problem, lp, item):
                    kind, one = ROTATE, item
                elif not lp.item[item].formed:
                    kind, one = FORM, item
            recall(tree, kind, one, 0)
            shortlist_conflict(shortlist, kind, one, 0, missing)
    lp.net.work += 8 * problem.exposure_count


@compiled
def shortlist_the_rest(problem: Problem, tree: Tree) -> bool:
    """Complete the shortlists that the scan for overlaps began. False if one conflict goes before all others."""
    branching = tree.branching
    branching.by_price.count = branching.others.count = 0
    if (problem.has_forms and _shortlist_forms(problem, tree)) or _shortlist_rotation(problem, tree):
        branching.by_size.count = branching.by_history.count = 0
        return False
    _shortlist_links(problem, tree)
    _shortlist_sides(problem, tree)
    _shortlist_crowded_floors(problem, tree)
    _shortlist_disorder(problem, tree)
    if problem.exposure_count > 0 and tree.lp.exact:
        _shortlist_exposures(problem, tree)
    return True


@compiled
def shortlist_land(problem: Problem, tree: Tree, room: float, must: bool) -> None:
    """Split a range of lands where a wall has moved, or where its rent would use up the `room` to the cutoff.

    If neither applies but a split `must` be made, halve the range.
    """
    lp, others = tree.lp, tree.branching.others
    before = others.count
    for axis in range(2):
        low, high = lp.land_low[axis], lp.land_high[axis]
        if low < high:
            price = area_rate(problem, lp.fewest_floors) * least_side(problem, lp, 1 - axis)
            side = min(side_reaching(problem, lp, axis, wall_position(lp, axis)), high)
            if side > low:
                shortlist_conflict(others, LAND, 0, 2 * side + axis, FIRST)
            elif price * (lp.wall[axis] - least_side(problem, lp, axis)) > room:
                side = side_reaching(problem, lp, axis, least_side(problem, lp, axis) + room / price)
                shortlist_conflict(tree.branching.by_history, LAND, 0, 2 * max(side, low + 1) + axis, FIRST)
    axis = X if lp.land_high[X] - lp.land_low[X] >= lp.land_high[Y] - lp.land_low[Y] else Y
    if must and others.count == before and lp.land_high[axis] > lp.land_low[axis]:
        shortlist_conflict(others, LAND, 0, 2 * ((lp.land_low[axis] + lp.land_high[axis] + 1) // 2) + axis, 0.0)
