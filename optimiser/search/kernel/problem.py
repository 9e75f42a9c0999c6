"""A plant as the kernel sees it, and a solution of it."""

from typing import Annotated

from plotplan.optimiser.model.limits import (
    MAX_CONNECTIONS,
    MAX_EXPOSURES,
    MAX_FLOORS,
    MAX_ITEMS,
    MAX_KEEP_OUTS,
    MAX_PAIRS,
    MAX_RACKS,
    MAX_RULES,
    MAX_SIDES,
    MAX_TOWERS,
)
from plotplan.optimiser.search.kernel.records import Array, Bits, FlagPair, Index, IntPair, Pair, Record, Single, Triple

X, Y, FLOOR = 0, 1, 2  # axes, and also the node that is each axis's origin
SOLID, TOWER, SERVICE, KEEP_OUT = range(4)  # roles of a body
OPEN = -1  # an item's rotation while it is undecided
SLACK = 5e-5  # metres by which shapes may touch; half of what the check allows
FAR = 1e9
ALL_FLOORS = 1e5  # a gap in floors that no two bodies keep

MOVERS = MAX_ITEMS + MAX_TOWERS
ITEMS = MOVERS + MAX_KEEP_OUTS + MAX_RACKS + 1
LINKS = MAX_CONNECTIONS + 2 * MAX_ITEMS
LANDS = 50_000  # that may be listed one by one
BODIES = 12_000
LANES = 32  # shapes that the annealer tests at once; it may read so far past the last
SHAPES = BODIES + MAX_ITEMS + LANES  # bodies, then sections
OFFSETS = 4 * MAX_PAIRS
GAP_ROWS = 10_000_000
MOST_ORDERED = 64  # items of a plant in which equal ones are sought; none that is larger gets a proof


class Item(Record):
    """A piece of equipment, a stair tower, an obstacle or the ground. The last two are fixed.

    A tower counts as starting on floor 1 where it is built, and on floor 0 where it is not.
    """

    leader: Index  # the lowest item of its stack, or itself
    floor_leader: Index  # the item that settles its floor: its leader, or with unequal storeys itself
    lift: int  # floors above that one
    section: int  # -1 if it has none
    first_body: Index  # solids, lowest first, then its service space
    end_body: Index
    main_body: Index  # the solid with the largest footprint
    first_neighbour: Index
    end_neighbour: Index
    first_offset: Index  # in `Problem.offset_of_item`
    end_offset: Index
    first_exposure: Index  # in `Problem.exposure_of_item`
    end_exposure: Index
    first_in_branch: Index  # in `Problem.branch`: itself, and all that hangs on it in the tree of the dearest links
    end_in_branch: Index
    first_rotation: int  # in quarter turns
    rotations: int  # how many it may take: 1, 2 or 4
    lowest: int  # start floors, from 0
    highest: int
    varies: bool  # its span depends on its start floor, as `Problem.form` tells
    regular_from: int  # the start floor from which it no longer does
    fixed: FlagPair
    fixed_at: Pair
    half: Pair  # of the rectangle that covers all its solids, unrotated; the least, if it varies
    box: Pair  # half its own length and width
    height: float
    pull: float  # the price of a metre of all its connections
    above: int  # the next item of its stack, or -1


class Body(Record):
    """A run of equal footprints, a tower, a service space or an obstacle."""

    item: Index
    role: int
    gap_class: Index
    level: int  # floors above its item's start
    span: int  # the least, if its item varies
    most_span: int
    half: Pair
    ahead: float  # from the item's centre to its own, along the item's length


class Form(Record):
    """An item as it is on one start floor. A tower that is not built has no span, and halves far below zero."""

    span: int
    half: Pair


class Link(Record):
    """All that is priced between two items, or between one and the ground.

    The hinges and the limits concern the rise from `one` to `other`: in floors, or with unequal storeys in metres.
    """

    one: Index
    other: Index
    first_hinge: Index
    end_hinge: Index
    first_detour: Index
    end_detour: Index
    price: float  # of a metre between their centres
    pull: float  # that, and half the price of its detours
    least_up: float
    most_up: float
    stacked: int  # with unequal storeys: 1 if `other` stands on `one`, and -1 for the reverse


class Detour(Record):
    """On one axis, the way from a link's `one` to the nearest point of an interval, and on to an `other` item."""

    axis: int
    low: float
    high: float
    price: float


class Exposure(Record):
    source: Index
    target: Index
    radius: float
    price: float  # at no distance
    may_overlap: bool  # their boxes may, as a footprint is smaller than its item


class Row(Record):
    """A run in `Problem.land_width`."""

    first: int
    end: int


class Hinge(Record):
    """A price for each unit below the knee, and another for each above it."""

    knee: float
    below: float
    above: float


class ItemEdge(Record):
    """An item's centre plus `side` times half of its lowest or widest footprint. Item -1 is the land's corner."""

    item: int
    side: int
    widest: bool


class Offset(Record):
    """On an axis, `one` less `other` is at most `most`."""

    axis: int
    one: ItemEdge
    other: ItemEdge
    most: float


class Neighbour(Record):
    item: Index
    link: Index


class FreeArea(Record):
    floor: int
    share: float
    strip: float


class Section(Record):
    """Its runs in `Problem.member` and in `Problem.body`. A plant without sections has one such record for all."""

    first: Index
    first_tower: Index
    end: Index
    first_body: int
    end_body: int
    least_area: float  # that it is proven to be charged for


class Train(Record):
    """A run in `Problem.train_item`. It can change places with any other train of its set, item for item."""

    first: int
    end: int
    opens_set: bool


class Problem(Record):
    equipment_count: int
    item_count: int  # equipment, then towers
    all_count: int  # those, then obstacles, then the ground
    body_count: int
    own_bodies: int  # those of equipment and towers, by section; obstacles follow
    movable_count: int
    link_count: int
    offset_count: int
    section_count: int
    free_area_count: int
    side_count: int
    exposure_count: int
    train_count: int
    land_side_count: IntPair
    class_count: int
    floors: int
    floor_height: float  # of the storeys that repeat
    uneven: bool  # some below them differ
    margin: float
    service_room: Annotated[Array[float], (2, 2)]  # in a part: by axis, how far a service space may pass each wall
    fixed_cost: float
    floor_price: float
    floor_area_price: float
    land_price: float
    widest_gap: float
    widest_floor_gap: float
    typical_side: float
    has_falls: bool
    has_forms: bool  # some item varies
    sections_shield: bool  # nothing but its own section's bodies can be in an item's way
    charge_limited: bool
    mirrors: FlagPair
    slides: FlagPair
    transposes: bool
    sides: Annotated[Array[float], MAX_SIDES]
    land_sides: Annotated[Array[float], (2, MAX_SIDES)]
    land_row: Annotated[Array[Row], MAX_SIDES]  # for each length, its allowed widths
    least_width: Annotated[Array[float], MAX_SIDES]  # for each length: no narrower land holds the plant
    level: Annotated[Array[float], MAX_FLOORS]
    item: Annotated[Array[Item], ITEMS]
    form: Annotated[Array[Form], (MOVERS, MAX_FLOORS)]
    body: Annotated[Array[Body], BODIES]
    link: Annotated[Array[Link], LINKS]
    hinge: Annotated[Array[Hinge], 6 * MAX_CONNECTIONS + 2 * MAX_ITEMS]
    detour: Annotated[Array[Detour], 4 * MAX_CONNECTIONS]
    neighbour: Annotated[Array[Neighbour], 2 * LINKS]
    exposure: Annotated[Array[Exposure], MAX_EXPOSURES]
    exposure_of_item: Annotated[Array[Index], 2 * MAX_EXPOSURES]
    offset: Annotated[Array[Offset], OFFSETS]
    offset_of_item: Annotated[Array[Index], 2 * OFFSETS]
    section: Annotated[Array[Section], MAX_ITEMS]
    member: Annotated[Array[Index], MOVERS]
    branch: Annotated[Array[Index], MOVERS]
    movable: Annotated[Array[Index], MOVERS]
    free_area: Annotated[Array[FreeArea], MAX_RULES]
    train: Annotated[Array[Train], MOST_ORDERED]
    train_item: Annotated[Array[Index], MOST_ORDERED**2]
    land_width: Annotated[Array[float], LANDS]
    gap: Annotated[Array[float], (MAX_ITEMS + 16) ** 2]  # by class and class
    all_floors: Annotated[Array[Bits], (MAX_ITEMS + 16) ** 2]  # whether that gap holds whatever their floors
    section_gap: Annotated[Array[float], MAX_ITEMS**2]
    gap_rows: Annotated[Array[Single], GAP_ROWS + LANES]  # for the annealer: by class and body, then by two sections
    floor_gap_rows: Annotated[Array[Single], GAP_ROWS + LANES]


class Place(Record):
    at: Triple
    rotation: int


class Solution(Record):
    cost: float
    land: Pair
    place: Annotated[Array[Place], ITEMS]


class Box(Record):
    low: Triple
    high: Triple
    shape: Index
