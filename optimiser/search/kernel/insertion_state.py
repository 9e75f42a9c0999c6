"""The state of the search for one stack's cheapest place."""

from typing import Annotated

from plotplan.optimiser.search.kernel.problem import Hinge
from plotplan.optimiser.search.kernel.records import Array, Index, IntPair, Pair, Record

WAITING = 2  # in `Annealer.is_picked`: taken out, and not yet put back
MOST_HINGES = 32  # on one axis; a stack with more is placed by its first ones
MOST_REGIONS = 160


class Region(Record):
    """A rectangle for the stack's centre, on one floor and in one rotation."""

    low: Pair
    high: Pair
    at: Pair  # its cheapest point
    level_cost: Pair  # of that, along each axis
    floor_cost: float
    floor: int
    rotation: int


class Candidate(Record):
    bound: float
    region: Index


class Insertion(Record):
    foresees: bool  # the floors of the stacks that still wait count as they were
    bounded: bool  # the stack keeps between `low` and `high`, which lie around its section
    low: Pair
    high: Pair
    hinge_count: IntPair
    hinge: Annotated[Array[Hinge], (2, MOST_HINGES)]
    ideal: Pair  # where the hinges cost least
    region_count: int
    region: Annotated[Array[Region], MOST_REGIONS]
    open_count: int
    open: Annotated[Array[Candidate], MOST_REGIONS]  # the cheapest last
