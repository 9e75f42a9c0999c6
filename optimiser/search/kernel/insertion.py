"""The cheapest place for one stack, while all else stands still.

Its lines cost least at their weighted median. Where something is in the way there, the rest of the land falls into four
rectangles around that obstacle, and the cheapest rectangle of all is tried next. An overlap may stay, at its price.
"""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.boxes import overlaps, update_stack_boxes
from plotplan.optimiser.search.kernel.generator import uniform
from plotplan.optimiser.search.kernel.insertion_state import MOST_REGIONS, Insertion, Region
from plotplan.optimiser.search.kernel.motions import put
from plotplan.optimiser.search.kernel.parameters import REBUILDING
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem, X, Y
from plotplan.optimiser.search.kernel.pulls import exposure_costs, find_ideal, floor_costs, level_cost, list_hinges
from plotplan.optimiser.search.kernel.solutions import gap_between, reach_of, wall_distances


@compiled
def _limit_to(insertion: Insertion, region: Region, axis: int, low: float, high: float) -> None:
    region.low[axis], region.high[axis], region.at[axis] = low, high, min(max(insertion.ideal[axis], low), high)
    region.level_cost[axis] = level_cost(insertion, axis, region.at[axis])


@compiled
def _cost_of(region: Region) -> float:
    return region.floor_cost + region.level_cost[X] + region.level_cost[Y]


@compiled
def _keep_region(annealer: Annealer, limit: float) -> None:
    """The one that was written after the last, if it may hold a place under the limit. Noise settles the ties."""
    insertion, slot = annealer.insertion, annealer.insertion.open_count + 0
    bound = _cost_of(insertion.region[insertion.region_count])
    annealer.work += 1
    if bound < limit and insertion.region_count < MOST_REGIONS - 1:
        bound += REBUILDING.noise * annealer.temperature * uniform(annealer.random)
        while slot > 0 and insertion.open[slot - 1].bound < bound:
            entry, ahead = insertion.open[slot], insertion.open[slot - 1]
            entry.bound, entry.region, slot = ahead.bound, ahead.region, slot - 1
        insertion.open[slot].bound, insertion.open[slot].region = bound, insertion.region_count
        insertion.open_count += 1
        insertion.region_count += 1
        annealer.work += 1


@compiled
def _room_for(problem: Problem, annealer: Annealer, index: int, rotation: int, axis: int) -> tuple[float, float]:
    """Where an item's centre may lie. If it fits nowhere, that is the middle."""
    item, insertion, low, high = problem.item[index], annealer.insertion, -math.inf, math.inf
    if item.fixed[axis]:
        return item.fixed_at[axis], item.fixed_at[axis]
    for body in range(item.first_body, item.end_body):
        start, end = reach_of(problem, body, rotation, axis)
        before, after = wall_distances(problem, body, axis)
        low, high = max(low, before - start), min(high, annealer.wall[axis] - after - end)
    if insertion.bounded:
        half = item.half[axis ^ (rotation & 1)] + problem.margin
        low, high = max(low, insertion.low[axis] + half), min(high, insertion.high[axis] - half)
    return min(low, (low + high) / 2), max(high, (low + high) / 2)


@compiled
def _open_regions(problem: Problem, annealer: Annealer, index: int, limit: float) -> None:
    """The whole land, for each floor and rotation."""
    insertion, item = annealer.insertion, problem.item[index]
    insertion.region_count = insertion.open_count = 0
    lowest, highest = item.lowest + 0, max(item.lowest, min(item.highest, int(annealer.wall[FLOOR]) - 1))
    if index >= problem.equipment_count:
        lowest = highest = int(annealer.solution.place[index].at[FLOOR])
    elif insertion.bounded:
        highest = max(lowest, min(highest, int(annealer.section_floors[item.section]) - 1))
    for floor in range(lowest, highest + 1):
        put(problem, annealer.solution, index, 0.0, 0.0, floor)
        cost, later = floor_costs(problem, annealer, index)
        for turn in range(item.rotations if cost + later < limit else 0):
            region = insertion.region[insertion.region_count]
            region.floor, region.rotation, region.floor_cost = floor, item.first_rotation + turn, cost + later
            for axis in range(2):
                low, high = _room_for(problem, annealer, index, region.rotation, axis)
                _limit_to(insertion, region, axis, low, high)
            _keep_region(annealer, limit)
            annealer.work += 1


@compiled
def _split(problem: Problem, annealer: Annealer, region: Region, body: int, obstacle: int, limit: float) -> None:
    """Keep the parts of a region in which a body is clear of an obstacle, or all but clear."""
    insertion, low, high, gap = annealer.insertion, annealer.low, annealer.high, gap_between(problem, body, obstacle)
    for axis in range(2):
        at, start, end, other = region.at[axis], region.low[axis], region.high[axis], 1 - axis
        back, on = high[axis, body] + gap - low[axis, obstacle], high[axis, obstacle] + gap - low[axis, body]
        for side in range(2):
            room, needed = (end - at, on) if side else (at - start, back)
            if room > REBUILDING.least_clearing * needed:
                part = insertion.region[insertion.region_count]
                part.floor, part.rotation, part.floor_cost = region.floor, region.rotation, region.floor_cost
                part.low[other], part.high[other] = region.low[other], region.high[other]
                part.at[other], part.level_cost[other] = region.at[other], region.level_cost[other]
                first, last = (min(at + on, end), end) if side else (start, max(at - back, start))
                _limit_to(insertion, part, axis, first, last)
                _keep_region(annealer, limit)
        region.low[axis], region.high[axis] = max(start, at - back), min(end, at + on)


@compiled
def _stand_in(problem: Problem, annealer: Annealer, index: int, region: Region) -> None:
    annealer.solution.place[index].rotation = region.rotation
    put(problem, annealer.solution, index, region.at[X], region.at[Y], region.floor)
    update_stack_boxes(problem, annealer, index)
    annealer.work += 6


@compiled
def _stack_overlaps(problem: Problem, annealer: Annealer, member: int) -> tuple[float, int, int]:
    """Their penalty, and the two bodies of a dear one."""
    penalty, body, obstacle = 0.0, -1, -1
    while member >= 0:
        for each in range(problem.item[member].first_body, problem.item[member].end_body):
            row = problem.body[each].gap_class * problem.body_count
            own = overlaps(problem, annealer, each, 0, problem.body_count, row, annealer.area_price)
            if own > penalty:
                body, obstacle = each + 0, annealer.obstacle + 0
            penalty += own
        member = problem.item[member].above
    return annealer.penalty_weight * penalty, body, obstacle


@compiled
def insert(problem: Problem, annealer: Annealer, index: int, allowed: float) -> float:
    """Put a stack where it adds least energy. Returns how much more than its links must, or infinity if not allowed."""
    insertion, least = annealer.insertion, list_hinges(problem, annealer, index)
    for axis in range(2):
        find_ideal(annealer, axis)
    chosen, best, energy = -1, least + allowed, math.inf  # `best` has the noise in it
    _open_regions(problem, annealer, index, best)
    for _ in range(REBUILDING.most_tries):
        if insertion.open_count == 0 or insertion.open[insertion.open_count - 1].bound >= best:
            break
        insertion.open_count -= 1
        bound, number = insertion.open[insertion.open_count].bound, insertion.open[insertion.open_count].region + 0
        region = insertion.region[number]
        _stand_in(problem, annealer, index, region)
        more, body, obstacle = _stack_overlaps(problem, annealer, index)
        if problem.exposure_count > 0 and bound + more < best:
            more += exposure_costs(problem, annealer, index)
        if bound + more < best:
            chosen, best, energy = number, bound + more, _cost_of(region) + more
        if body >= 0:
            _split(problem, annealer, region, body, obstacle, best)
    if chosen < 0:
        return math.inf
    _stand_in(problem, annealer, index, insertion.region[chosen])
    return energy - least - (floor_costs(problem, annealer, index)[1] if insertion.foresees else 0.0)
