"""Good layouts of a plant with sections, each of another broad shape. All threads share them.

A layout that has had much work looks better than it is against one that is new. So work goes to the one that promises
most: its cost, less what layouts have gained after as many passes over their sections as it has had.
"""

import math
from dataclasses import dataclass
from threading import Lock

import numpy as np

from plotplan.optimiser.search.incumbent import Snapshot
from plotplan.optimiser.search.parameters import POPULATION

MIRRORS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])[:, None]


@dataclass
class Member:
    layout: Snapshot
    centres: np.ndarray  # of its sections, from that of the land
    passes: float

    def improve(self, layout: Snapshot | None) -> None:
        if layout and layout.cost < self.layout.cost:
            self.layout = layout


class Population:
    def __init__(self) -> None:
        self._members: list[Member] = []
        self._gained, self._learning = POPULATION.first_gain, 1.0
        self._lock = Lock()

    def like(self, land: tuple[float, float], centres: np.ndarray) -> Member | None:
        """The member on this land whose sections stand about here, or in a mirror image."""
        near = POPULATION.near * math.sqrt(math.prod(land) / len(centres))
        alike = (each for each in self._members if each.layout.land == land)
        return next(
            (each for each in alike if np.abs(each.centres * MIRRORS - centres).max(axis=(1, 2)).min() < near), None
        )

    def add(self, layout: Snapshot, centres: np.ndarray, passes: float) -> None:
        with self._lock:
            if member := self.like(layout.land, centres):
                member.improve(layout)
            else:
                self._members = [*self.ranked(math.inf)[: POPULATION.size - 1], Member(layout, centres, passes)]

    def ranked(self, passes_left: float, optimism: float = POPULATION.optimism) -> list[Member]:
        """The most promising comes first."""
        rate = optimism * self._gained / self._learning

        def promise(member: Member) -> float:
            return member.layout.cost * (1 - rate * (member.passes**-0.5 - (member.passes + passes_left) ** -0.5))

        return sorted(self._members, key=promise)

    def note_pass(self, member: Member, gain: float) -> None:
        """What is left to gain is taken to fall with the root of the passes."""
        with self._lock:
            self._gained = POPULATION.memory * self._gained + min(gain, POPULATION.most_gain)
            self._learning = POPULATION.memory * self._learning + member.passes**-0.5 - (member.passes + 1) ** -0.5
            member.passes += 1
