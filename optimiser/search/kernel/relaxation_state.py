"""The linear relaxation at one node of a tree: its network, and what each of the network's nodes stands for."""

from typing import Annotated

from plotplan.optimiser.model.limits import MAX_EXPOSURES, MAX_FLOORS, MAX_ITEMS
from plotplan.optimiser.search.kernel.network_state import Network
from plotplan.optimiser.search.kernel.problem import ITEMS, LINKS, MOVERS, SHAPES, Box, Solution
from plotplan.optimiser.search.kernel.records import Array, Bits, Index, IntPair, Pair, Record, Triple

DISTANCES = 2_000_000
REPLACED = 200_000


class Shape(Record):
    """A body or a section. On each axis it reaches from `low` past its low node to `high` past its high node."""

    low_node: Annotated[Array[Index], 3]
    high_node: Annotated[Array[Index], 3]
    low: Triple
    high: Triple
    spare: float  # how much further it may reach once its item is rotated
    spare_floors: float  # and once its form is settled
    group: int  # shapes of one group keep the sides that they have in the reference solution
    watched: bool


class ItemState(Record):
    node: Annotated[Array[Index], 3]
    offset: Triple
    rotation: int
    lowest: int
    highest: int
    group: int
    moves: bool
    loose: bool  # it may rotate
    climbs: bool  # it may take a start floor that changes its form
    formed: bool  # all its start floors give it one form, and rises that are linear in the floor
    faces: bool  # it is known at which end its service space lies
    has_edges: bool
    half: Pair  # of the rectangle that covers its solids, unrotated: the least that it may still be
    edge_node: Annotated[Array[Index], (2, 2)]  # by axis: the low and the high side of its own box


class SectionState(Record):
    side: IntPair  # the allowed sides that it pays for
    least_area: float  # and the area, if that is more
    group: int
    moves: bool
    loose: bool  # it may change its charged size
    reference: Box
    box: Box


class Hull(Record):
    """With unequal storeys, a link's price of rise in the network: a line through one point, plus its hinges."""

    link: Index
    at: float
    value: float
    slope: float
    first_edge: int
    end_edge: int


class Table(Record):
    """Where one copy of the distance matrix starts, and how many edges it knows."""

    start: int
    edge_count: int


class DistanceMatrix(Record):
    kept: bool
    table: Table
    block: Annotated[Array[int], 4]  # where each axis starts in a table, and where the table ends
    least: Annotated[Array[float], DISTANCES]


class Relaxation(Record):
    exact: bool  # else some items stand still, some pairs are held, and the walls are soft
    legalising: bool  # sections may outgrow their charged size
    land_low: IntPair  # the land is paid for at these sides
    land_high: IntPair  # and walled at these
    fewest_floors: int  # that those lands need
    beyond_rent: float  # what every layout is proven to cost more than its land and floors
    wall: Triple
    wall_node: Annotated[Array[Index], 2]  # the origin, unless a range of sides lets the wall move
    wall_price: Triple
    area_price: float  # of each square metre by which charged or taken area passes its limit
    charged: float
    top_node: Index
    mover_count: int
    live_link_count: int
    replaced_count: int
    distances: DistanceMatrix
    net: Network
    item: Annotated[Array[ItemState], ITEMS]
    section: Annotated[Array[SectionState], MAX_ITEMS]
    shape: Annotated[Array[Shape], SHAPES]
    mover: Annotated[Array[Index], MOVERS]
    live_link: Annotated[Array[Index], LINKS]  # those with an end that moves
    link_disjuncts: Annotated[Array[Bits], LINKS]
    link_edge: Annotated[Array[int], (LINKS, 2)]  # along x and along y
    hull: Annotated[Array[Hull], LINKS]  # with equal storeys, only its edges count
    replaced: Annotated[Array[Hull], REPLACED]  # the trail of hulls
    rise_cost: Annotated[Array[float], 2 * MAX_FLOORS]  # room to work out a hull
    exposure_priced: Annotated[Array[Bits], MAX_EXPOSURES]  # a side is chosen, so the network holds its cost
    least_exposure: Annotated[Array[float], MAX_EXPOSURES]
    reference: Solution
