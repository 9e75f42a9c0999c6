"""Where each kind of move puts the items that the annealer has picked."""

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.generator import Generator, integer, uniform
from plotplan.optimiser.search.kernel.motions import half_size, put, reflect
from plotplan.optimiser.search.kernel.parameters import ANNEALING
from plotplan.optimiser.search.kernel.picking import ABUT, CLUSTER, NUDGE, SECTION_SWAP, SWAP, WINDOW
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem, X, Y


@compiled
def beside(random: Generator, axis: int, side: int, half: float, centre: float, other_half: float, gap: float) -> float:
    """A coordinate that abuts another box on one of four sides, or else lines up with it."""
    if side >> 1 == axis:
        return centre + (half + other_half + gap) * (1 - 2 * (side & 1))
    draw, (centres, edge, other_edge) = uniform(random), ANNEALING.alignment
    return centre + (other_half - half) * (
        0.0 if draw < centres else 1.0 if draw < edge else -1.0 if draw < other_edge else 2 * uniform(random) - 1
    )


@compiled
def inside(annealer: Annealer, axis: int, centre: float, half: float) -> float:
    return max(half, min(centre, annealer.wall[axis] - half))


@compiled
def random_step(annealer: Annealer, size: float) -> float:
    """A shift whose length is spread over two orders of magnitude."""
    draw = 2.0 * uniform(annealer.random) - 1.0
    return size * draw * draw * draw


@compiled
def _move_item(problem: Problem, annealer: Annealer, kind: int, seed: int, other: int) -> None:
    solution, random, item = annealer.solution, annealer.random, problem.item[seed]
    if item.rotations > 1 and uniform(random) < (
        ANNEALING.rotate_on_nudge if kind == NUDGE else ANNEALING.rotate_on_jump
    ):
        solution.place[seed].rotation = integer(random, item.rotations)
    here, there = solution.place[seed].at, (annealer.saved if kind == SWAP else solution).place[other].at
    half_x, half_y = half_size(problem, solution, seed, X), half_size(problem, solution, seed, Y)
    x, y, floor = there[X], there[Y], there[FLOOR]
    if kind == NUDGE:
        axes = integer(random, 8)
        size = ANNEALING.stride * problem.typical_side
        x, y = (
            here[X] + random_step(annealer, size * (axes < 4)),
            here[Y] + random_step(annealer, size * (3 <= axes < 7)),
        )
        floor = here[FLOOR] + (2 * integer(random, 2) - 1) * (axes == 7)
    elif kind == ABUT:
        body, other_body = problem.body[item.main_body], problem.body[problem.item[other].main_body]
        gap, side = (
            problem.gap[body.gap_class * problem.class_count + other_body.gap_class],
            integer(random, 6 if annealer.wall[FLOOR] > 1 else 4),
        )
        x = beside(random, X, side, half_x, x, half_size(problem, solution, other, X), gap)
        y = beside(random, Y, side, half_y, y, half_size(problem, solution, other, Y), gap)
        span, other_span = max(1, min(body.span, problem.floors)), max(1, min(other_body.span, problem.floors))
        floor += other_span if side == 4 else -span if side == 5 else integer(random, span + other_span - 1) - span + 1
    floor = min(floor, annealer.wall[FLOOR] - 1.0)
    put(
        problem,
        solution,
        seed,
        inside(annealer, X, x, half_x + problem.margin),
        inside(annealer, Y, y, half_y + problem.margin),
        floor,
    )


@compiled
def _move_group(
    problem: Problem, annealer: Annealer, section: int, motion: int, x: float, y: float, dx: float, dy: float, up: int
) -> None:
    """Reflect the picked stacks about a point and shift them; only those of one section, if it is given."""
    for each in range(annealer.picked_count):
        index = annealer.picked[each]
        if section < 0 or problem.item[index].section == section:
            reflect(problem, annealer.solution, index, motion, x, y)
            at = annealer.solution.place[index].at
            put(
                problem,
                annealer.solution,
                index,
                at[X] + dx,
                at[Y] + dy,
                min(at[FLOOR] + up, annealer.wall[FLOOR] - 1.0),
            )


@compiled
def _move_section(problem: Problem, annealer: Annealer, kind: int, section: int, other: int) -> None:
    low, high, random = annealer.low, annealer.high, annealer.random
    shape, goal = problem.body_count + section, problem.body_count + other
    variant, side = (0 if kind == SECTION_SWAP else 1 + integer(random, 3)), integer(random, 4)
    motion = integer(random, 8) if variant != 1 and uniform(random) < ANNEALING.reflect_section else 0
    for axis in range(2):
        own = axis ^ (motion >> 2)
        half, centre = (high[own, shape] - low[own, shape]) / 2, (high[axis, shape] + low[axis, shape]) / 2
        target = (high[axis, goal] + low[axis, goal]) / 2
        if variant == 2:
            gap = problem.section_gap[section * problem.section_count + other]
            target = beside(random, axis, side, half, target, (high[axis, goal] - low[axis, goal]) / 2, gap)
        elif variant > 0:
            target = centre + random_step(
                annealer, ANNEALING.stride * problem.typical_side * (variant == 1 and side >> 1 == axis)
            )
        annealer.pivot[axis], annealer.shift[axis] = centre, inside(annealer, axis, target, half) - centre
    _move_group(
        problem,
        annealer,
        section,
        motion,
        annealer.pivot[X],
        annealer.pivot[Y],
        annealer.shift[X],
        annealer.shift[Y],
        0,
    )


@compiled
def move(problem: Problem, annealer: Annealer, kind: int, seed: int, other: int) -> None:
    random, section, other_section = annealer.random, problem.item[seed].section, problem.item[other].section
    if kind <= SWAP:
        _move_item(problem, annealer, kind, seed, other)
        if kind == SWAP:
            _move_item(problem, annealer, kind, other, seed)
    elif kind == WINDOW:
        motion = 1 + integer(random, 3 if uniform(random) < ANNEALING.mirror_window else 7)
        _move_group(problem, annealer, -1, motion, annealer.pivot[X], annealer.pivot[Y], 0.0, 0.0, 0)
    elif kind == CLUSTER:
        at, variant = annealer.saved.place[seed].at, integer(random, 8)
        size = ANNEALING.stride * problem.typical_side
        dx, dy = random_step(annealer, size * (variant < 3)), random_step(annealer, size * (2 <= variant < 5))
        if variant >= 6:
            at = annealer.solution.place[other].at
        motion, up = integer(random, 8) * (variant >= 6), (2 * integer(random, 2) - 1) * (variant == 5)
        _move_group(problem, annealer, -1, motion, at[X], at[Y], dx, dy, up)
    else:
        _move_section(problem, annealer, kind, section, other_section)
        if kind == SECTION_SWAP and other_section != section:
            _move_section(problem, annealer, kind, other_section, section)
