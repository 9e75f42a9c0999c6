"""Lower bounds from small proofs, for plants that are too large to prove at once.

Each part is solved as a plant of its own. The parts share no price, and no layout of the whole pays less for one than
its own optimum, so their bounds add up.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from plotplan.optimiser.model.plant import Plant
from plotplan.optimiser.model.tables import Costs
from plotplan.optimiser.search.branch_and_bound import BranchAndBound
from plotplan.optimiser.search.encoding.problem import encode
from plotplan.optimiser.search.encoding.solutions import seed_solution
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.problem import Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.parameters import SHARING, SUBPLANTS
from plotplan.optimiser.search.subplants import Subplants

Bounding = Generator[None, None, float]  # it pauses every few milliseconds
MARGIN = 1e-7  # a part's proof holds to a share of its cost that is well below this


class SubplantBounds:
    def __init__(
        self, plant: Plant, problem: Problem, lands: Lands, lns: NeighbourhoodSearch, proof: BranchAndBound
    ) -> None:
        self._plant, self._problem, self._hull, self._lns, self._proof = plant, problem, lands.hull, lns, proof
        self.is_urgent = bool(plant.sections)  # the tree is waiting for it
        self._piping = self._site = 0.0
        self._areas = dict.fromkeys(plant.sections, 0.0)  # by section: its land and its floor areas
        self._fewest_floors = dict.fromkeys(plant.sections, 1)
        self._proven: dict[object, float] = {}
        # Sections pay for land only where their charged areas must fit on it.
        self._land_price = plant.costs.land if problem["charge_limited"] else 0.0

    def steps(self) -> Iterator[None]:
        """Raise the proof's bound with ever larger parts."""
        parts = Subplants(self._plant, self._hull)
        self._fewest_floors = {name: parts.fewest_floors(name) for name in self._areas}
        prices = Costs(land=self._land_price, floor_area=self._plant.costs.floor_area)
        yield from self._size_sections(parts)
        self._site = yield from self._bound("site", parts.site_lines(), SUBPLANTS.rounds[0][1])
        for size, work in SUBPLANTS.rounds:
            for name, items in self._plant.sections.items() if prices.land or prices.floor_area else ():
                count = min(len(items), size)
                bound = yield from self._bound((name, count), parts.section(name, count, prices), work)
                if count < len(items) and size == SUBPLANTS.rounds[0][0]:
                    bound = max(bound, (yield from self._bound(name, parts.section(name, len(items), prices), 0)))
                self._areas[name] = max(self._areas[name], bound)
                self._report()
            piping = 0.0
            for part in parts.piping(size):
                piping += yield from self._bound(part.connections, part, work)
                self._piping = max(self._piping, piping)
                self._report()

    def _size_sections(self, parts: Subplants) -> Iterator[None]:
        """Tell the tree how large each section is at least, which it would otherwise find out below every node."""
        plant, (size, work) = self._plant, SUBPLANTS.sizing
        if plant.costs.floor_area and len(plant.equipment) <= SHARING.provable:
            areas = np.outer(plant.sides, plant.sides)
            for record, (name, items) in zip(self._problem["section"], plant.sections.items(), strict=False):
                part = parts.section(name, min(len(items), size), Costs(land=1))
                least = yield from self._bound((name, "area"), part, work)
                record["least_area"] = areas[areas >= least].min(initial=areas.max())
        self.is_urgent = False

    def _report(self) -> None:
        """Of what a section costs, its floors take at least the share that they have if they are fewest."""
        costs, lines = self._plant.costs, self._piping + self._site
        floors = [costs.floor_area * count for count in self._fewest_floors.values()]
        shares = [each / (each + self._land_price) if each else 0.0 for each in floors]
        built = math.fsum(share * area for share, area in zip(shares, self._areas.values(), strict=True))
        storeys = costs.floor * max(self._fewest_floors.values(), default=1)
        self._proof.raise_bounds(beyond_rent=lines + built, total=lines + math.fsum(self._areas.values()) + storeys)

    def _bound(self, key: object, part: Plant, work: float) -> Bounding:
        if key in self._proven:
            return self._proven[key]
        lp = self._lns["tree"]["lp"]
        lp["net"]["work"] += SUBPLANTS.encoding_work
        if (problem := encode(part)) is None:
            return 0.0
        seed_solution(problem, lp["reference"])
        incumbent = Incumbent(problem, lambda: math.inf, lambda: None)
        proof, end = BranchAndBound(problem, lands := Lands(problem), incumbent), lp["net"]["work"] + work
        while lp["net"]["work"] < end and proof.advance(self._lns, SUBPLANTS.slice):
            yield
        if proof.bound < incumbent.cost:
            proof.raise_bounds(rent=lands.least_rent)
        # A part that fits nowhere is for the proof of the whole plant to report.
        bound = proof.bound * (1 - MARGIN) if math.isfinite(proof.bound) else 0.0
        if proof.bound >= incumbent.cost:
            self._proven[key] = bound
        yield
        return bound
