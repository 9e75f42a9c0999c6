"""A block layout: each section is a rigid block, in one of the variants that are known of it."""

from typing import Annotated

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.model.limits import MAX_EXPOSURES
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.boxes import TOUCH, overlaps, update_section_box, update_stack_boxes
from plotplan.optimiser.search.kernel.costs import exposure_cost, link_cost, offset_excess, rise_of
from plotplan.optimiser.search.kernel.energy import section_penalty
from plotplan.optimiser.search.kernel.motions import reflected, reflected_rotation
from plotplan.optimiser.search.kernel.parameters import BLOCKS
from plotplan.optimiser.search.kernel.problem import BODIES, FLOOR, LINKS, MOVERS, OFFSETS, Place, Problem, X, Y
from plotplan.optimiser.search.kernel.records import Array, Index, Pair, Record, Single

MOST_BLOCKS = 160
MOST_VARIANTS = 32  # of one section
LINK, EXPOSURE, OFFSET = range(3)  # kinds of term


class Variant(Record):
    """One layout of a section. Its places are measured from its centre."""

    first_place: Index
    cost: float  # of its floors and of the terms within it
    charged: float
    floors: float
    half: Pair
    low: Pair  # its reach, with service spaces
    high: Pair


class Term(Record):
    """A link, an exposure or an offset, as one of its sections sees it."""

    kind: int
    index: Index
    own: Index  # items
    other: int
    section: int  # of the other, or -1
    pull: float


class Block(Record):
    variant_count: int
    motions: int  # one bit for each that it may take
    first_inner: Index  # in `BlockLayout.term`: those within it, and then those that leave it
    first_term: Index
    end_term: Index
    first_terminal: Index  # in `BlockLayout.terminal`
    end_terminal: Index
    first_wide: Index  # in `BlockLayout.wide`
    end_wide: Index
    pull: float


class Pose(Record):
    variant: Index
    motion: int
    at: Pair


class BlockLayout(Record):
    cost: float  # of the whole, without the land
    penalty: float
    reach: float  # the furthest apart that two blocks can be in each other's way
    loose_count: int
    loose: Annotated[Array[Index], MOST_BLOCKS]  # the blocks that may move
    block: Annotated[Array[Block], MOST_BLOCKS + 1]  # the last has the obstacles as its wide bodies
    pose: Annotated[Array[Pose], MOST_BLOCKS]
    saved: Annotated[Array[Pose], MOST_BLOCKS]
    variant: Annotated[Array[Variant], (MOST_BLOCKS, MOST_VARIANTS)]
    place: Annotated[Array[Place], MOVERS * MOST_VARIANTS]
    terminal: Annotated[Array[Index], MOVERS]  # in `Problem.member`: the items with a term that leaves their section
    wide: Annotated[Array[Index], BODIES]  # the bodies that the gap between sections may not keep clear
    clash: Annotated[Array[Single], (MOST_BLOCKS + 1, MOST_BLOCKS + 1)]  # the penalty on those, by block and block
    trial_clash: Annotated[Array[Single], (MOST_BLOCKS, MOST_BLOCKS + 1)]
    term: Annotated[Array[Term], 2 * (LINKS + OFFSETS + MAX_EXPOSURES)]
    annealer: Annealer


@compiled
def block_half(layout: BlockLayout, section: int, axis: int) -> float:
    pose = layout.pose[section]
    return layout.variant[section, pose.variant].half[axis ^ (pose.motion >> 2)]


@compiled
def _place_member(problem: Problem, layout: BlockLayout, section: int, member: int) -> None:
    pose, index = layout.pose[section], problem.member[member]
    source = layout.place[layout.variant[section, pose.variant].first_place + member - problem.section[section].first]
    place = layout.annealer.solution.place[index]
    x, y = reflected(pose.motion, source.at[X], source.at[Y])
    place.at[X], place.at[Y], place.at[FLOOR] = pose.at[X] + x, pose.at[Y] + y, source.at[FLOOR]
    place.rotation = reflected_rotation(problem, index, source.rotation, pose.motion)


@compiled
def place_terminals(problem: Problem, layout: BlockLayout, section: int) -> None:
    """Bring a block's box up to its pose, and the items that its terms read."""
    annealer, pose, block = layout.annealer, layout.pose[section], layout.block[section]
    variant, shape = layout.variant[section, pose.variant], problem.body_count + section
    for axis in range(2):
        half = block_half(layout, section, axis)
        annealer.low[axis, shape], annealer.high[axis, shape] = pose.at[axis] - half, pose.at[axis] + half
    annealer.low[FLOOR, shape], annealer.high[FLOOR, shape] = 0.0, 1.0
    annealer.charged += variant.charged - annealer.section_area[section]
    annealer.section_area[section], annealer.section_floors[section] = variant.charged, variant.floors
    for each in range(block.first_terminal, block.end_terminal):
        _place_member(problem, layout, section, layout.terminal[each])
    annealer.work += 2 + (block.end_terminal - block.first_terminal) // 2


@compiled
def place_members(problem: Problem, layout: BlockLayout, section: int) -> None:
    members = problem.section[section]
    for member in range(members.first, members.end):
        _place_member(problem, layout, section, member)
    for member in range(members.first, members.end):
        if problem.item[problem.member[member]].leader == problem.member[member]:
            update_stack_boxes(problem, layout.annealer, problem.member[member])
    layout.annealer.work += 2 * (members.end - members.first)


@compiled
def _price_term(problem: Problem, annealer: Annealer, term: Term) -> tuple[float, float]:
    """Its cost and its penalty."""
    solution = annealer.solution
    if term.kind == EXPOSURE:
        return exposure_cost(problem, solution, term.index), 0.0
    if term.kind == OFFSET:
        return 0.0, annealer.offset_price * max(0.0, offset_excess(problem, solution, term.index) - TOUCH)
    link = problem.link[term.index]
    rise = rise_of(problem, solution.place[link.one].at[FLOOR], solution.place[link.other].at[FLOOR])
    falls = link.least_up <= rise <= link.most_up
    return link_cost(problem, solution, term.index), 0.0 if falls else annealer.offset_price * problem.floor_height


@compiled
def measure(problem: Problem, layout: BlockLayout, section: int, variant: Variant) -> None:
    """Describe a section as it stands in the annealer's solution. Its centre goes to `pivot`."""
    annealer, members, shape = layout.annealer, problem.section[section], problem.body_count + section
    for member in range(members.first, members.end):
        update_stack_boxes(problem, annealer, problem.member[member])
    update_section_box(problem, annealer, section)
    variant.charged, variant.floors = annealer.section_area[section], annealer.section_floors[section]
    variant.cost = problem.floor_area_price * variant.charged * variant.floors
    for each in range(layout.block[section].first_inner, layout.block[section].first_term):
        variant.cost += _price_term(problem, annealer, layout.term[each])[0]
    for axis in range(2):
        low, high = float(annealer.low[axis, shape]), float(annealer.high[axis, shape])
        annealer.pivot[axis], variant.half[axis] = (low + high) / 2, (high - low) / 2
        for body in range(members.first_body, members.end_body):
            if annealer.low[FLOOR, body] < annealer.high[FLOOR, body]:
                low, high = min(low, annealer.low[axis, body]), max(high, annealer.high[axis, body])
        variant.low[axis], variant.high[axis] = low - annealer.pivot[axis], high - annealer.pivot[axis]


@compiled
def _overhang(problem: Problem, layout: BlockLayout, section: int) -> tuple[float, float]:
    """The penalties on what a block, and on what only its service spaces, put past the walls."""
    annealer, pose = layout.annealer, layout.pose[section]
    variant, own, spaces = layout.variant[section, pose.variant], 0.0, 0.0
    low = reflected(pose.motion, variant.low[X], variant.low[Y])
    high = reflected(pose.motion, variant.high[X], variant.high[Y])
    for axis in range(2):
        at, half, wall = pose.at[axis], block_half(layout, section, axis), annealer.wall[axis]
        depth = max(0.0, half - at - TOUCH) + max(0.0, at + half - wall - TOUCH)
        side = 2.0 * block_half(layout, section, 1 - axis)
        own += depth * (annealer.depth_price[problem.body_count + section] + annealer.area_price * side)
        past = max(0.0, -at - min(low[axis], high[axis])) + max(0.0, at + max(low[axis], high[axis]) - wall)
        spaces += max(0.0, past - depth) * annealer.offset_price
    return own, spaces


@compiled
def price_picked(problem: Problem, layout: BlockLayout) -> tuple[float, float]:
    """The cost and the penalty that involve the picked blocks, but for the clashes of their bodies."""
    annealer, floors = layout.annealer, 1.0
    for section in range(problem.section_count):
        floors = max(floors, annealer.section_floors[section])
    excess = max(0.0, annealer.charged - annealer.wall[X] * annealer.wall[Y]) * problem.charge_limited
    cost, penalty = problem.floor_price * floors, annealer.area_price * excess
    for each in range(annealer.section_count):
        section = annealer.section[each]
        block = layout.block[section]
        annealer.presence[problem.body_count + section] = 0.0
        own, spaces = _overhang(problem, layout, section)
        penalty += own + section_penalty(problem, annealer, section)
        cost += layout.variant[section, layout.pose[section].variant].cost + BLOCKS.clash_weight * spaces
        for at in range(block.first_term, block.end_term):
            term = layout.term[at]
            share = 0.5 if term.section >= 0 and annealer.section_picked[term.section] else 1.0
            term_cost, term_penalty = _price_term(problem, annealer, term)
            cost, penalty = cost + share * term_cost, penalty + share * term_penalty
        annealer.work += 6 + block.end_term - block.first_term
    for each in range(annealer.section_count):
        annealer.presence[problem.body_count + annealer.section[each]] = 1.0
    return cost, penalty


@compiled
def _wide_overlaps(problem: Problem, layout: BlockLayout, owner: int, section: int) -> float:
    members, total = problem.section[section], 0.0
    first, count = members.first_body, members.end_body - members.first_body
    for each in range(layout.block[owner].first_wide, layout.block[owner].end_wide):
        body = layout.wide[each]
        row = problem.body[body].gap_class * problem.body_count + first
        total += overlaps(problem, layout.annealer, body, first, count, row, layout.annealer.area_price)
    return total


@compiled
def try_clashes(problem: Problem, layout: BlockLayout) -> float:
    """Fill the picked blocks' rows of `trial_clash`. Returns how much the price of all clashes would rise."""
    annealer, count, rise = layout.annealer, problem.section_count, 0.0
    for each in range(annealer.section_count):
        section = annealer.section[each] + 0
        for other in range(count + 1):
            clash = 0.0
            if other == count:
                clash = _wide_overlaps(problem, layout, other, section)
            elif other != section and _are_near(problem, layout, section, other):
                clash = _wide_overlaps(problem, layout, other, section) + _wide_overlaps(
                    problem, layout, section, other
                )
            layout.trial_clash[section, other] = clash
            share = 0.5 if other < count and annealer.section_picked[other] else 1.0
            rise += share * (layout.trial_clash[section, other] - layout.clash[section, other])
    annealer.work += count * annealer.section_count // 2
    return BLOCKS.clash_weight * rise


@compiled
def _are_near(problem: Problem, layout: BlockLayout, section: int, other: int) -> bool:
    low, high = layout.annealer.low, layout.annealer.high
    one, two, apart = problem.body_count + section, problem.body_count + other, 0.0
    for axis in range(2):
        apart = max(apart, low[axis, one] - high[axis, two], low[axis, two] - high[axis, one])
    return apart < layout.reach


@compiled
def keep_clashes(problem: Problem, layout: BlockLayout) -> None:
    for each in range(layout.annealer.section_count):
        section = layout.annealer.section[each]
        for other in range(problem.section_count + 1):
            layout.clash[section, other] = layout.clash[other, section] = layout.trial_clash[section, other]
