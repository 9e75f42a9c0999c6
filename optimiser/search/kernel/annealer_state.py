"""The annealer's layout, its prices and the move that it has on trial."""

from typing import Annotated

from plotplan.optimiser.model.limits import MAX_ITEMS
from plotplan.optimiser.search.kernel.generator import Generator
from plotplan.optimiser.search.kernel.insertion_state import Insertion
from plotplan.optimiser.search.kernel.problem import (
    BODIES,
    ITEMS,
    LANES,
    LINKS,
    MOVERS,
    SHAPES,
    Solution,
)
from plotplan.optimiser.search.kernel.records import (
    Array,
    Bits,
    Counter,
    Index,
    Pair,
    Record,
    Single,
    Triple,
)


class Annealer(Record):
    temperature: float
    penalty_weight: float
    area_price: float  # the penalty on a square metre of overlap
    offset_price: float  # and on a metre by which an offset is broken
    wall_weight: float  # on the penalty of overhang, against that of overlap
    energy_change: float  # by all accepted moves, which a fresh evaluation can check
    charged: float
    wall: Triple
    move_odds: Annotated[Array[float], 8]  # of each kind of move or an earlier one
    pivot: Pair
    shift: Pair
    work: Counter
    random: Generator
    picked_count: int
    body_count: int
    section_count: int
    picked: Annotated[Array[int], MOVERS]  # the leaders, bodies and sections of the move on trial
    body: Annotated[Array[Index], BODIES]
    section: Annotated[Array[Index], MAX_ITEMS]
    is_picked: Annotated[Array[Bits], ITEMS]
    section_picked: Annotated[Array[Bits], MAX_ITEMS]
    section_area: Annotated[Array[float], MAX_ITEMS]
    section_floors: Annotated[Array[float], MAX_ITEMS]
    low: Annotated[Array[Single], (3, SHAPES)]
    high: Annotated[Array[Single], (3, SHAPES)]
    depth_price: Annotated[Array[Single], SHAPES]  # the penalty on a metre of overlap
    presence: Annotated[Array[Single], SHAPES]
    bundle_low: Annotated[Array[Single], (2, SHAPES // LANES)]  # in plan, around each run of LANES bodies
    bundle_high: Annotated[Array[Single], (2, SHAPES // LANES)]
    obstacle: int  # the shape of the dearest overlap that the last test found
    least_cost: Annotated[Array[float], LINKS]
    insertion: Insertion
    solution: Solution
    saved: Solution
