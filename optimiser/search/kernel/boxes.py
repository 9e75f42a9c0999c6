"""The annealer's boxes, and the price of their overlaps.

Boxes are columns of single-precision numbers, so that one box is tested against many others at a time. As a spatial
index, each bundle of bodies has a box around it, which grows with every move on trial and is fitted again after it.
"""

from plotplan.optimiser.jit.compiling import compiled, vectorised
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.parameters import ANNEALING
from plotplan.optimiser.search.kernel.problem import (
    FAR,
    FLOOR,
    LANES,
    Problem,
    X,
    Y,
)
from plotplan.optimiser.search.kernel.records import (
    single,
    trailing_zeros,
    unsigned,
)
from plotplan.optimiser.search.kernel.solutions import (
    floors_of,
    reach_of,
    section_extent,
    side_covering,
    top_floor,
)

TOUCH = single(1e-4)  # rounding in single precision is no overlap
FEWEST_BUNDLED = 3 * LANES  # bodies; with fewer, to test them all is as quick


@compiled
def update_stack_boxes(problem: Problem, annealer: Annealer, index: int) -> None:
    while index >= 0:
        place = annealer.solution.place[index]
        for each in range(problem.item[index].first_body, problem.item[index].end_body):
            for axis in range(2):
                low, high = reach_of(problem, each, place.rotation, axis)
                annealer.low[axis, each], annealer.high[axis, each] = place.at[axis] + low, place.at[axis] + high
                bundle = unsigned(each // LANES)
                annealer.bundle_low[axis, bundle] = min(annealer.bundle_low[axis, bundle], annealer.low[axis, each])
                annealer.bundle_high[axis, bundle] = max(annealer.bundle_high[axis, bundle], annealer.high[axis, each])
            annealer.low[FLOOR, each], annealer.high[FLOOR, each] = floors_of(problem, each, place.at[FLOOR])
        index = problem.item[index].above


@compiled
def update_section_box(problem: Problem, annealer: Annealer, section: int) -> None:
    """Its box, and the area that it is charged for."""
    shape, area = problem.body_count + section, 1.0
    for axis in range(2):
        low, high = section_extent(problem, annealer.solution, section, axis)
        annealer.low[axis, shape], annealer.high[axis, shape] = low, high
        area *= max(
            problem.sides[side_covering(problem, high - low)],
            ANNEALING.oversize_slope * (high - low)
            - (ANNEALING.oversize_slope - 1.0) * problem.sides[problem.side_count - 1],
        )
    annealer.low[FLOOR, shape], annealer.high[FLOOR, shape] = 0.0, 1.0
    floors = top_floor(problem, annealer.solution, section) + 1.0
    annealer.charged += area - annealer.section_area[section]
    annealer.section_area[section], annealer.section_floors[section] = area, floors


@vectorised
def _colliding(problem: Problem, annealer: Annealer, shape: int, first: int, row: int) -> int:
    """One bit for each of the next LANES shapes that is present, and too near to this one."""
    low, high, hits = annealer.low, annealer.high, unsigned(0)
    west, south, bottom = low[X, shape], low[Y, shape], low[FLOOR, shape]
    east, north, top = high[X, shape], high[Y, shape], high[FLOOR, shape]
    floor_row = unsigned(row if problem.widest_floor_gap > 0.0 else 0)  # rows of zeros are not worth their cache
    for lane in range(LANES):
        other = unsigned(first) + unsigned(lane)
        along = min(east - low[X, other], high[X, other] - west)
        level = min(along, min(north - low[Y, other], high[Y, other] - south))
        level += problem.gap_rows[unsigned(row) + unsigned(lane)]
        floors = min(top - low[FLOOR, other], high[FLOOR, other] - bottom)
        floors += problem.floor_gap_rows[floor_row + unsigned(lane)]
        is_hit = min(level, floors) * annealer.presence[other] > TOUCH
        hits = unsigned(hits | (unsigned(1 << lane) if is_hit else unsigned(0)))
    return int(hits)


@vectorised
def fit_bundle(problem: Problem, annealer: Annealer, bundle: int) -> None:
    """Shrink a bundle's box to its bodies, as they stand now."""
    for axis in range(2):
        low, high = single(FAR), single(-FAR)
        for lane in range(LANES):
            body = unsigned(bundle * LANES) + unsigned(lane)
            is_body = body < problem.body_count
            low = min(low, annealer.low[axis, body] if is_body else single(FAR))
            high = max(high, annealer.high[axis, body] if is_body else single(-FAR))
        annealer.bundle_low[axis, bundle], annealer.bundle_high[axis, bundle] = low, high
    annealer.work += 2


@compiled
def _is_far(problem: Problem, annealer: Annealer, shape: int, bundle: int) -> bool:
    apart = -FAR
    for axis in range(2):
        apart = max(apart, annealer.bundle_low[axis, bundle] - annealer.high[axis, shape])
        apart = max(apart, annealer.low[axis, shape] - annealer.bundle_high[axis, bundle])
    return apart > problem.widest_gap


@compiled
def overlaps(
    problem: Problem, annealer: Annealer, shape: int, first: int, count: int, row: int, price_of_area: float
) -> float:
    """A shape's overlaps with a run of others: each by its depth, for the pull of the weaker, and by its area."""
    low, high, total, most = annealer.low, annealer.high, 0.0, 0.0
    is_bundled = first == 0 and count > FEWEST_BUNDLED
    for start in range(0, count, LANES):
        if is_bundled and _is_far(problem, annealer, shape, start // LANES):
            continue
        hits = _colliding(problem, annealer, shape, first + start, row + start) & ((1 << min(LANES, count - start)) - 1)
        annealer.work += 1
        while hits:
            number, hits = start + trailing_zeros(hits), hits & (hits - 1)
            other, gap, depth, area = unsigned(first + number), problem.gap_rows[unsigned(row + number)], FAR, 1.0
            for axis in range(2):
                depth = min(depth, high[axis, shape] - low[axis, other], high[axis, other] - low[axis, shape])
                area *= min(high[axis, shape], high[axis, other]) - max(low[axis, shape], low[axis, other]) + gap
            price = (depth + gap) * min(annealer.depth_price[shape], annealer.depth_price[other]) + price_of_area * area
            if price > most:
                annealer.obstacle, most = other, price
            total += price
            annealer.work += 1
    annealer.work += 1 + count // (4 * LANES)
    return total
