"""What the annealer minimises: the true cost, with overlaps and overhang priced and not forbidden."""

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.boxes import TOUCH, overlaps
from plotplan.optimiser.search.kernel.costs import exposure_cost, link_cost, offset_excess, room_on_floor
from plotplan.optimiser.search.kernel.parameters import ANNEALING
from plotplan.optimiser.search.kernel.problem import (
    FLOOR,
    SOLID,
    Problem,
    X,
    Y,
)
from plotplan.optimiser.search.kernel.solutions import (
    wall_distances,
)


@compiled
def _overhang(problem: Problem, annealer: Annealer, shape: int) -> float:
    low, high, total = annealer.low, annealer.high, 0.0
    for axis in range(2):
        before, after = wall_distances(problem, shape, axis)
        depth = max(0.0, before - low[axis, shape] - TOUCH)
        depth += max(0.0, high[axis, shape] + after - annealer.wall[axis] - TOUCH)
        total += depth * (
            annealer.depth_price[shape] + annealer.area_price * (high[1 - axis, shape] - low[1 - axis, shape])
        )
    return total if low[FLOOR, shape] < high[FLOOR, shape] else 0.0


@compiled
def body_penalty(problem: Problem, annealer: Annealer, index: int) -> float:
    """A body's overlaps with those that are present, and its overhang."""
    row, first, end = problem.body[index].gap_class * problem.body_count, 0, problem.body_count + 0
    if problem.sections_shield:
        section = problem.section[problem.item[problem.body[index].item].section]
        first, end = section.first_body, section.end_body
    penalty = overlaps(problem, annealer, index, first, end - first, row + first, annealer.area_price)
    return penalty + annealer.wall_weight * _overhang(problem, annealer, index)


@compiled
def section_penalty(problem: Problem, annealer: Annealer, section: int) -> float:
    row = problem.class_count * problem.body_count + section * problem.section_count
    return overlaps(
        problem,
        annealer,
        problem.body_count + section,
        problem.body_count,
        problem.section_count,
        row,
        ANNEALING.section_overlap_factor * annealer.area_price,
    )


@compiled
def _area_excess(problem: Problem, annealer: Annealer) -> float:
    excess = max(0.0, annealer.charged - annealer.wall[X] * annealer.wall[Y]) if problem.charge_limited else 0.0
    for rule in range(problem.free_area_count):
        floor, over = problem.free_area[rule].floor, -room_on_floor(problem, rule, annealer.wall[X], annealer.wall[Y])
        for index in range(problem.body_count):
            if problem.body[index].role == SOLID and annealer.low[FLOOR, index] <= floor < annealer.high[FLOOR, index]:
                over += 4.0 * problem.body[index].half[X] * problem.body[index].half[Y]
        excess += max(0.0, over)
        annealer.work += problem.body_count // 2
    return excess


@compiled
def _offset_penalty(problem: Problem, annealer: Annealer) -> float:
    """A metre by which an offset of the picked stacks is broken is priced like a metre of overlap."""
    penalty = 0.0
    for each in range(annealer.picked_count):
        index = annealer.picked[each] + 0
        while index >= 0:
            item = problem.item[index]
            for at in range(item.first_offset, item.end_offset):
                number = problem.offset_of_item[at]
                excess, offset = offset_excess(problem, annealer.solution, number), problem.offset[number]
                if excess > TOUCH:
                    other = offset.one.item + offset.other.item - index
                    both = other >= 0 and other != index and annealer.is_picked[problem.item[other].leader] != 0
                    penalty += (0.5 if both else 1.0) * annealer.offset_price * excess
            annealer.work += 2 * (item.end_offset - item.first_offset)
            index = item.above
    return penalty


@compiled
def picked_cost(problem: Problem, annealer: Annealer) -> float:
    """The cost of the picked stacks' links and exposures, and of their sections' floors."""
    cost = 0.0
    for each in range(annealer.picked_count):
        index = annealer.picked[each]
        while index >= 0:
            item = problem.item[index]
            for at in range(item.first_neighbour, item.end_neighbour):
                neighbour = problem.neighbour[at]
                both = annealer.is_picked[problem.item[neighbour.item].leader]
                cost += (0.5 if both else 1.0) * link_cost(problem, annealer.solution, neighbour.link)
            for at in range(item.first_exposure, item.end_exposure):
                number = problem.exposure_of_item[at]
                exposure = problem.exposure[number]
                other = exposure.target if exposure.source == index else exposure.source
                both = annealer.is_picked[problem.item[other].leader]
                cost += (0.5 if both else 1.0) * exposure_cost(problem, annealer.solution, number)
            annealer.work += 2 * (item.end_neighbour - item.first_neighbour) + 3 * (
                item.end_exposure - item.first_exposure
            )
            index = item.above
    for each in range(annealer.section_count):
        section = annealer.section[each]
        cost += problem.floor_area_price * annealer.section_area[section] * annealer.section_floors[section]
    return cost


@compiled
def picked_penalty(problem: Problem, annealer: Annealer, limit: float) -> float:
    """The penalty that involves the picked stacks or their sections. It stops adding once past a limit."""
    penalty = annealer.area_price * _area_excess(problem, annealer)
    if problem.offset_count > 0:
        penalty += _offset_penalty(problem, annealer)
    for each in range(annealer.section_count):
        annealer.presence[problem.body_count + annealer.section[each]] = 0.0
        if penalty < limit:
            penalty += section_penalty(problem, annealer, annealer.section[each])
    for each in range(annealer.body_count):
        annealer.presence[annealer.body[each]] = 0.0
        if penalty < limit:
            penalty += body_penalty(problem, annealer, annealer.body[each])
    for each in range(annealer.section_count):
        annealer.presence[problem.body_count + annealer.section[each]] = 1.0
    for each in range(annealer.body_count):
        annealer.presence[annealer.body[each]] = 1.0
    return penalty
