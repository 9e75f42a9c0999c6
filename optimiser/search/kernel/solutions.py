"""The geometry of a complete solution."""

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.problem import FAR, FLOOR, SERVICE, SLACK, Box, Problem, Solution, X, Y
from plotplan.optimiser.search.kernel.records import Array


@compiled
def copy_solution(problem: Problem, source: Solution, target: Solution) -> None:
    target.cost, target.land[X], target.land[Y] = source.cost, source.land[X], source.land[Y]
    for index in range(problem.all_count):
        one, other = source.place[index], target.place[index]
        other.at[X], other.at[Y], other.at[FLOOR], other.rotation = one.at[X], one.at[Y], one.at[FLOOR], one.rotation


@compiled
def gap_between(problem: Problem, one: int, other: int) -> float:
    """The gap between two bodies or two sections. It is far below zero if they may overlap."""
    if one >= problem.body_count:
        return problem.section_gap[(one - problem.body_count) * problem.section_count + other - problem.body_count]
    return problem.gap[problem.body[one].gap_class * problem.class_count + problem.body[other].gap_class]


@compiled
def reach_of(problem: Problem, index: int, rotation: int, axis: int) -> tuple[float, float]:
    """From where to where a body reaches along a level axis, measured from its item's centre."""
    body = problem.body[index]
    if rotation & 1 != axis:
        return -body.half[Y], body.half[Y]
    centre = body.ahead if rotation < 2 else -body.ahead
    return centre - body.half[X], centre + body.half[X]


@compiled
def wall_distances(problem: Problem, index: int, axis: int) -> tuple[float, float]:
    """What a body keeps from the near and the far wall."""
    if problem.body[index].role == SERVICE:
        return -problem.service_room[axis, 0], -problem.service_room[axis, 1]
    return problem.margin, problem.margin


@compiled
def span_of(problem: Problem, index: int, start: int) -> int:
    """How many floors a body takes when its item starts on this one."""
    body = problem.body[index]
    if not problem.item[body.item].varies:
        return body.span + 0
    return max(0, min(body.most_span, problem.form[body.item, start].span - body.level))


@compiled
def floors_of(problem: Problem, index: int, start: float) -> tuple[float, float]:
    """From which floor to which a body reaches. One that takes none is inside out, so that it meets nothing."""
    span, low = span_of(problem, index, int(start)), start + problem.body[index].level
    return (low, low + span) if span > 0 else (FAR, -FAR)


@compiled
def body_box(problem: Problem, solution: Solution, index: int, box: Box) -> None:
    place = solution.place[problem.body[index].item]
    for axis in range(2):
        low, high = reach_of(problem, index, place.rotation, axis)
        box.low[axis], box.high[axis] = place.at[axis] + low, place.at[axis] + high
    box.low[FLOOR], box.high[FLOOR] = floors_of(problem, index, place.at[FLOOR])


@compiled
def envelope_half(problem: Problem, solution: Solution, index: int, axis: int) -> float:
    """Half the extent of an item's solids, as it stands."""
    item, place = problem.item[index], solution.place[index]
    own = axis ^ (place.rotation & 1)
    return problem.form[index, int(place.at[FLOOR])].half[own] if item.varies else item.half[own]


@compiled
def section_extent(problem: Problem, solution: Solution, section: int, axis: int) -> tuple[float, float]:
    """The least and greatest coordinate of a section's rectangle."""
    low, high = FAR, -FAR
    for member in range(problem.section[section].first, problem.section[section].end):
        index = problem.member[member]
        at, half = solution.place[index].at[axis], envelope_half(problem, solution, index, axis)
        low, high = min(low, at - half), max(high, at + half)
    return low - problem.margin, high + problem.margin


@compiled
def top_floor(problem: Problem, solution: Solution, section: int) -> float:
    """The highest start of a section's equipment, or of all in a plant without sections."""
    top, members = 0.0, problem.section[max(section, 0)]
    for member in range(members.first, members.first_tower):
        top = max(top, solution.place[problem.member[member]].at[FLOOR])
    return top


@compiled
def settle_towers(problem: Problem, solution: Solution) -> None:
    """Build the towers that are needed, and no others."""
    for index in range(problem.equipment_count, problem.item_count):
        solution.place[index].at[FLOOR] = min(1.0, top_floor(problem, solution, problem.item[index].section))


@compiled
def first_at_least(values: Array[float], first: int, end: int, least: float) -> int:
    """Binary search in a rising run. It gives `end` if all are less."""
    while first < end:
        middle = (first + end) >> 1
        if values[middle] < least:
            first = middle + 1
        else:
            end = middle
    return first


@compiled
def side_covering(problem: Problem, length: float) -> int:
    """The index of the least allowed side that covers a length, or else of the longest."""
    return first_at_least(problem.sides, 0, problem.side_count - 1, length - SLACK)
