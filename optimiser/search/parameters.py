"""The search's tuned numbers. They affect speed and the quality of unproven layouts, never what a proof says.

Work is counted in the kernel's steps. Temperatures and penalties are multiples of the plant's own scale: what it costs
to move a typical item by its own size. All were tuned on the published plants and on random ones.
"""

import math
from dataclasses import dataclass

WORK_PER_SECOND = 1e8  # about what one core does; also the unit of a work limit


@dataclass(frozen=True)
class Sharing:
    """How a thread shares its work. The proof gets much where it may finish, and little where it cannot."""

    provable: int = 30  # items up to which a proof is likely; twice as many have a chance
    large: int = 200
    small_gap: float = 0.04
    fair_gap: float = 0.1
    proof_at_small_gap: float = 0.88
    proof_at_fair_gap: tuple[float, float] = (0.65, 0.25)  # small or in the first second, and else provable
    proof_at_first: float = 0.9  # until the other bounds begin
    proof_without_layout: tuple[float, float] = (0.4, 0.1)  # with a chance of a proof, and with none
    proof_at_wide_gap: tuple[float, float, float] = (0.1, 0.03, 0.005)  # provable, up to large, and larger
    proof_gained: float = 0.85  # by a provable plant over time: there is less left to find, and more to prove
    patience: float = 40 * WORK_PER_SECOND  # by which it has gained all that
    small: int = 20  # items up to which the heuristics soon have nothing left to find
    hopeless_gap: float = 0.5  # unless its gap is wider than this
    most_proof: float = 0.95  # such a plant gets this, times the share of all work that has found nothing better
    subplants: tuple[float, float] = (0.1, 0.03)  # at a wide gap, and at a small one
    fewest_for_subplants: int = 13  # items
    deepening: tuple[float, float] = (0.1, 0.04)  # likewise
    urgent: float = 0.5  # of the tree's share, while it waits for the least areas of sections
    bounds_from: float = 0.5 * WORK_PER_SECOND  # many proofs end before that
    prepare_from: tuple[float, float] = (1e6, bounds_from)  # likewise, for a small plant: with no layout, and with one
    first_proof_slice: float = 2e4
    proof_slice_growth: float = 20  # a slice is longer by the work so far divided by this
    proof_slice: float = 1.2e7  # each hands back dozens of nodes, and Python takes those up one thread at a time
    least_slice: float = 2e5  # the heuristics take steps until they have done this much, as sharing costs time
    most_steps: int = 10
    slice_overhead: float = 5e3  # what a slice costs in Python
    assumed_start: tuple[float, float] = (1e7, 0.1)  # work and seconds that steady the first estimates of speed
    least_left: float = 1e5


@dataclass(frozen=True)
class Proving:
    """The queue of open nodes."""

    dive: float = 1e7  # work after which a thread goes back to the node of least bound
    most_open: int = 400_000  # beyond this many nodes it finishes its dives, which bounds the memory
    land_share: float = 0.003  # lands that differ by less than this share of the cost are searched as one,
    side_ratio: float = 1.2  # as are those whose sides differ by less than this factor,
    side_step: float = 1.09  # in steps of less than this one


@dataclass(frozen=True)
class Deepening:
    """The thresholds of iterative deepening. A step is a share of the gap."""

    first_step: float = 0.15
    longest_step: float = 0.4
    first_work: float = 1e7  # after which a threshold is given up for a lower one
    growth: float = 6  # a threshold is allowed this many times the work of the hardest before it
    slice: int = 3_000_000
    setup_work: int = 200_000  # what a new tree costs in Python


@dataclass(frozen=True)
class PackingBound:
    """The test of a land by areas. The scales are Fekete and Schepers's u(k) and U(ε)."""

    parts: tuple[int, ...] = (1, 2, 3, 4, 5, 6)  # k
    thresholds: tuple[float, ...] = (0.2, 0.3, 0.4)  # ε
    most_scaled: int = 40  # distinct footprints; among more, rounding finds nothing
    most_work: float = 2e5  # products in one pass over the lengths; past it, only a spread of them is tried
    roomy: float = 0.5  # the fullness below which no scale is tried on a single land
    padding_rounds: int = 8
    floors_above: int = 3  # the top start floor, on which tall items may still crowd each other


@dataclass(frozen=True)
class SubplantBounds:
    """The bound from parts of a plant."""

    rounds: tuple[tuple[int, float], ...] = ((7, 1e6), (12, 4e6), (17, 3e7), (22, 2e8), (22, 3e9))  # items, work
    sizing: tuple[int, float] = (10, 4e6)  # likewise, for the least area of a section
    slice: int = 500_000
    encoding_work: int = 1_000_000  # what setting up a part costs in Python


@dataclass(frozen=True)
class Walls:
    """The price of overhang, in multiples of what more room would cost."""

    soft: float = 3.0
    fair: float = 8.0  # at which layouts that overhang are compared
    firm: float = 12.0
    hard: float = 1e4
    most_hardening: float = 100  # over one neighbourhood search
    room_in_pull: float = 0.2  # a square metre costs its rent, and this share of a typical item's pull per side
    overhang_in_pull: float = 0.4
    floor_in_sides: float = 3  # a floor too many costs as much as overhanging by so many typical sides


@dataclass(frozen=True)
class CoolingSchedule:
    """An anneal's first and last temperature and penalty weight, and the odds of each kind of move."""

    hot: float
    cold: float
    first_weight: float
    last_weight: float
    odds: tuple[float, ...]
    wall_weight: float = 1  # on the penalty of overhang, against that of overlap
    annealing_share: float = 0.9  # of a run; neighbourhood search gets the rest,
    search_heat: float = 0.7  # at this heat
    walls: float = Walls.firm  # and within these walls


# With soft walls, an item that needs wide gaps would rather leave than have room made for it.
PLAIN = CoolingSchedule(1.8, 0.025, 1.5, 20, odds=(4, 1, 1.2, 0.7, 0.9, 2.5, 0, 0), wall_weight=18)

# From a drawing of the plant's graph, whose broad shape more heat would destroy.
DRAWN = CoolingSchedule(0.38, 0.017, 0.25, 27, (3.2, 1, 0.15, 0.9, 0.1, 2, 0, 0), 3, 0.92, walls=Walls.soft)

# On a plot that is all but full, items must either pass through each other and the walls, or trade places.
YIELDING = CoolingSchedule(0.3, 0.03, 0.08, 28, (4, 3, 1, 0.35, 0.3, 0, 0, 0), 1, 0.6, 1.0, Walls.soft)
RIGID = CoolingSchedule(0.3, 0.04, 1e3, 1e3, odds=(0.3, 1, 4, 0.1, 1, 0, 1, 1))


def sectioned(items: int) -> CoolingSchedule:
    """Sections need more heat to sort themselves, the more items they have."""
    odds = 4, 1.5, 0.6, 0.7, 0.6, 2, 1, 0.2
    return CoolingSchedule(min(2 + items / 18, 8), 0.06, 0.6, 100, odds, 8, 0.75, 1.0, Walls.soft)


@dataclass(frozen=True)
class Walking:
    """One run of annealing, legalising or neighbourhood search."""

    slice: int = 1_500_000  # work between pauses
    fewest_cooling_steps: int = 20
    weight_delay: float = 1.8  # the penalty weight rises with this power of the time
    own_pull_divisor: float = 2  # a metre of overlap is penalised by the item's pull divided by this,
    mean_pull_divisor: float = 10  # plus the mean pull divided by this
    section_pull_divisor: float = 5
    most_to_legalise_by_branching: int = 40  # items
    legalising_work: tuple[float, float] = (2e5, 500)  # for each item, and for each pair
    merging_work: float = 2e4  # for each item that has a new place
    fewest_search_steps: int = 8
    search_temperature: float = 0.22
    search_cooling: float = 0.05  # the last temperature as a share of the first


@dataclass(frozen=True)
class Rounds:
    """The primal heuristics' rounds. Work is for each item, and shares are of the work that is left."""

    repair_work: float = 4e5
    repair_heat: float = 0.05
    first_layout_work: float = 1e4
    first_work: float = 2e4
    first_share: float = 1 / 8
    many_items: int = 60  # beyond it the first round grows with the square
    growth: float = 1.8  # of the work, from round to round
    longest_run: float = 6e4  # times items to the power 1.5; past it, several runs beat one longer one
    untried: int = 10  # runs in a round on outlines that may be better,
    leading: int = 8  # and on those that have done best
    afresh: float = 0.2  # the chance that one of these starts afresh,
    shrink: float = 0.45  # and that it aims at a smaller land
    untried_share: float = 0.35  # of a run's work
    luck: tuple[float, float] = (-0.8, 0.4)  # the range of the logarithm of the factor on the heat
    fewest_runs_left: int = 5  # for a round to go on
    rework_share: float = 0.4  # of a run's work, for one that starts from a layout
    reheat: tuple[float, float] = (0.8, 0.3)  # the chance that it anneals: without sections, and with
    cooled: tuple[float, float] = (0.15, 0.7)  # the share of the schedule that it then skips
    rework_heat: tuple[float, float] = (0.3, 1.5)  # or else that of its neighbourhood search
    runs_left: int = 10  # with more than these to go, it is too early for the last run
    last_run_share: float = 0.6
    packed: float = 0.9  # the fullness of the largest land from which items can only trade places
    shuffles: int = 8
    packed_runs: float = 3  # times as long as others
    shuffle_luck: float = 3  # the most of the logarithm of a factor on their heat; a row needs it to change its order
    shuffle_steps: tuple[float, float] = (0.8, 1.8)  # on that heat: after another layout, and after the same
    shuffle_heats: tuple[float, float] = (0.3, 30)
    same_cost: float = 5e-4


@dataclass(frozen=True)
class Racing:
    """The race of outlines. Room is the logarithm of the area, with a share of that of the floors."""

    roomy: tuple[float, float] = (5, 1.3)  # area, in multiples of the least, and aspect
    # Those of the first outlines, and where their floors lie between the fewest and the most.
    first: tuple[tuple[float, float, float], ...] = ((1.7, 1.3, 1), (1.6, 1.6, 0.3), (1.25, 1.1, 0.7))
    larger: float = 1.3  # on the area, for each run while there is no layout
    floor_power: float = 0.5  # the share of the floors in the room
    floor_reach: int = 2  # from those of the best layout
    hope: float = 0.02  # the share by which lines may yet get cheaper
    wide: float = 0.5  # more room than the best layout has, at which the odds are divided by e
    drawn: int = 200  # outlines, before the failures count
    remembered: int = 300  # runs
    aspect_weight: float = 0.25  # on the logarithm of the odds, for each unit by which that of the aspect differs
    poor: float = 0.06  # above the best cost, at which a run counts as one failure
    misses: tuple[float, float] = (0.15, 6)  # the least that a run counts as, and the most
    aspect_reach: float = 0.3  # of one failure, in the logarithm of the aspect,
    room_reach: tuple[float, float] = (0.3, 3)  # in spreads of more room and of less,
    other_floors: float = 1.5  # and the square of the reaches that another number of floors is away
    own_weight: float = 2  # added for a failure on the very outline
    deterrence: float = 2  # the power with which failures lower the odds
    behind: float = 0.015  # the share that an outline is expected to gain from its turns as a leader
    shortening: float = 0.03  # the most of a side by which a land is shortened at once, unless its steps are longer
    shape_tolerance: float = 0.02  # on the logarithm of the area, in looking for other shapes
    area_weight: float = 6  # against the aspect, in finding the nearest allowed land

    @staticmethod
    def spread(items: int, runs: float) -> float:
        """Of the room. The more items, the less one of them matters to it; and the first runs take bolder steps."""
        return (0.35 / math.sqrt(items) + 0.01) * (1 + 10 / (4 + runs))


@dataclass(frozen=True)
class Parts:
    """Local search on a part of a plant."""

    cutting_work: float = 2e5  # what setting it up costs in Python
    heat: tuple[float, float] = (0.3, 1.2)


@dataclass(frozen=True)
class Sections:
    """The plan for a large plant with sections. Effort is the work of one run, for each item."""

    fewest_items: int = 31
    least_size: float = 5  # items in the mean; with fewer, the annealing of the whole plant does better
    typical_items: int = 25  # a run on a smaller section gets less for each item, and on a larger one more
    first_effort: float = 2e4
    most_effort: float = 1.5e5
    runs_to_start: float = 12  # over all sections, before there is a good layout
    runs_so_far: float = 25  # effort grows to the work so far divided by this,
    runs_in_all: float = 200  # but no further than leaves room for so many
    early_runs: float = 40
    # Of the work: alone, arranging afresh, squeezing and improving; in the early runs, and later.
    shares: tuple[tuple[float, ...], ...] = ((0.25, 0.6, 0.35, 0.2), (0.06, 0.45, 0.25, 0.55))
    many: int = 12  # sections; with fewer, arranging gets less in proportion
    best_share: float = 0.25  # of the work that is left, which one member can expect
    last_passes: float = 3  # with fewer of those to go, it only improves
    runs_alone: int = 4
    rearrange: float = 0.35  # the chance after a pass
    polish_anyway: float = 0.15  # the chance after a pass that found nothing
    passes_kept: float = 0.3  # by a rearranged member
    least_gain: float = 1e-4  # by which a plan must beat a member that it is like
    novelty: float = 0.04  # the share by which a plan counts as cheaper on a shape of land that has had none
    aspect_step: float = 0.4  # between those shapes, in the logarithm
    resume: float = 0.7  # the chance that a squeeze goes on from where the last on that land stopped
    squeezing_steps: int = 4
    ranks_per_squeeze: float = 0.6  # that a land falls behind with each try
    arranging_work: tuple[float, float] = (2, 5)  # efforts for each pair of sections: from the best, and afresh
    most_arranging: float = 6  # runs
    most_squeeze: float = 0.72  # of its side that a section keeps
    slight_squeeze: float = 0.97  # with which neighbourhood search is tried first
    uneven_give: float = 1.5  # the power of the random shares in which sections give way
    most_misfits: int = 1  # after which a squeeze goes on, for the variants that it finds
    give_kept: float = 0.7  # by a section that did not fit
    cooled_to_fit: tuple[float, ...] = (0.25, 0)
    paid_side: float = 0.7  # the chance that a reshaped side is one of the allowed
    fitting_share: float = 0.2
    polishing_share: float = 0.3
    polishing_heat: tuple[float, float] = (0.1, 0.6)
    hopeless: float = 1.1  # times the best cost: such a block plan is dropped
    cooled: tuple[float, ...] = (0, 0, 0.15, 0.3, 0.55)
    reshape: float = 0.25
    other_floors: float = 0.3
    growth: float = -0.04  # of the logarithm of a reshaped section's area
    spread: tuple[float, float] = (0.1, 0.4)  # of that, and of its aspect's
    free_growth: float = 1.2  # of a section's sides, where its area costs nothing


@dataclass(frozen=True)
class Populations:
    """The layouts of a plant with sections that get work. Gains are shares of the cost."""

    size: int = 24
    near: float = 0.3  # of a typical section's side: layouts whose sections are no further apart are alike
    first_gain: float = 0.015  # that is expected of a new layout
    most_gain: float = 0.01  # that one pass counts for
    memory: float = 0.99  # from pass to pass
    optimism: float = 1.8


@dataclass(frozen=True)
class BlockRuns:
    """Arranging sections as blocks. Temperatures are multiples of what it costs to move a block by its own size."""

    run_work: float = 2e4  # times blocks to the power 1.5
    fewest_runs: int = 8
    steps: int = 16
    hot: float = 0.04
    cold: float = 0.002
    first_weight: float = 0.5
    last_weight: float = 10
    fair_weight: float = 3
    land_heat: float = 0.1
    depth: float = 0.1
    squeezing_runs: int = 3
    squeezing_start: float = 0.6
    parents: int = 6
    plans_kept: int = 40
    warm: tuple[float, float] = (0.85, 0.5)  # the chance that a run starts from a parent: with a start, and afresh
    warm_start: tuple[float, float] = (0.2, 0.7)
    first_room: float = 1.1
    any_shape: float = 0.4
    other_area: tuple[float, float] = (0.92, 1.1)
    growth: float = -0.02
    spread: tuple[tuple[float, float], ...] = ((0.07, 0.3), (0.04, 0.08))  # area and aspect: afresh, and from a parent
    latest_kept: int = 8  # variants
    kept_of_a_shape: int = 3
    area_step: float = 0.04
    aspect_step: float = 0.2


@dataclass(frozen=True)
class Drawing:
    """The drawing of a large plant's graph."""

    fewest_items: int = 100
    most_stretch: float = 1.9  # of the drawing, where the land has room
    runs_to_compare: float = 25  # that must be affordable before two are spent on comparing starts
    passes: int = 12  # over all pairs
    last_step: float = 0.3
    steps_between_pauses: int = 200
    path_work: float = 12  # for each pair
    step_work: float = 2500
    item_work: float = 4


@dataclass(frozen=True)
class Windows:
    """Improving a large layout window by window."""

    fewest_items: int = 300  # of the plant
    items: tuple[int, int] = (20, 60)
    border: float = 1.5  # in typical sides
    effort: float = 4e4  # work for each item
    cooled: tuple[float, ...] = (0.3, 0.5, 0.7)


PARTS, SECTIONS, BLOCK_RUNS, DRAWING, WINDOWS = Parts(), Sections(), BlockRuns(), Drawing(), Windows()
SHARING, PROVING, DEEPENING, POPULATION = Sharing(), Proving(), Deepening(), Populations()
PACKING, SUBPLANTS = PackingBound(), SubplantBounds()
WALLS, WALKING, ROUNDS, RACING = Walls(), Walking(), Rounds(), Racing()
