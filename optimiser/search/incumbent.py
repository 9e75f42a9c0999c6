"""The best layout so far, which all threads share."""

import math
from collections.abc import Callable
from threading import Lock
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.kernel.records import Placing, Problem


class Found(NamedTuple):
    cost: float
    land: tuple[float, float]
    places: np.ndarray


class Incumbent:
    def __init__(self, problem: Problem, rival_cost: Callable[[], float], on_better: Callable[[], None]) -> None:
        self.best: Found | None = None
        self._count = int(problem["all_count"])
        self._rival_cost, self._on_better = rival_cost, on_better
        self._lock = Lock()

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else math.inf

    @property
    def cutoff(self) -> float:
        """Nothing dearer is worth finding."""
        return min(self.cost, self._rival_cost())

    def offer(self, placing: Placing) -> None:
        with self._lock:
            if placing["cost"] < self.cost:
                length, width = placing["land"].tolist()
                self.best = Found(float(placing["cost"]), (length, width), placing["place"][: self._count].copy())
                self._on_better()
