from types import SimpleNamespace
from typing import NamedTuple


class Schedule(NamedTuple):
    hot: float
    cold: float
    soft: float
    stiff: float
    odds: tuple[float, ...]


O = SimpleNamespace(
    st=1.0,
    sb=0.1,
    ss=1.0,
    c=8,
    step=2,
    pr=1.0,
    sp=1.0,
    len=40,
    wp=3.0,
    lt0=0.05,
    lt1=0.1,
    grow=30.0,
    fair=8.0,
    share=0.5,
)
K = {
    0: 2,
    2: 0.25,
    3: 1,
    8: 0.3,
    12: 6,
    13: 5,
    14: 3,
    15: 0.2,
    16: 0.5,
    17: 5,
    18: 1.5,
    19: 6,
    20: 12,
    21: 1e5,
    22: 0.3,
    23: 0.5,
    24: 1,
    25: 1,
    26: 1,
    32: 1,
    33: 1,
    34: 1,
    35: 1,
    36: 1,
    37: 2,
    38: 1,
}
MELT = Schedule(1.0, 0.02, 0.3, 10.0, (4, 3, 1, 1, 0.3, 2, 1))
RIGID = Schedule(0.5, 0.01, 1e3, 1e3, (0.3, 1, 4, 0.1, 1, 1, 1))
