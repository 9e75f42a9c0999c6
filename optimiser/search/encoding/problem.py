"""A plant as the kernel's problem."""

import math
from collections.abc import Sequence

import numpy as np

from plotplan.optimiser.model.geometry import TOLERANCE
from plotplan.optimiser.model.limits import MAX_SPAN
from plotplan.optimiser.model.plant import Plant
from plotplan.optimiser.model.primitives import AreaLimit
from plotplan.optimiser.presolve.stacking import stack_items
from plotplan.optimiser.presolve.symmetry import symmetry_of
from plotplan.optimiser.search.encoding.bodies import encode_bodies
from plotplan.optimiser.search.encoding.branches import encode_branches
from plotplan.optimiser.search.encoding.exposures import encode_exposures
from plotplan.optimiser.search.encoding.gaps import encode_gap_rows, encode_gaps
from plotplan.optimiser.search.encoding.items import encode_items
from plotplan.optimiser.search.encoding.links import encode_links
from plotplan.optimiser.search.encoding.offsets import encode_offsets
from plotplan.optimiser.search.encoding.runs import runs_of
from plotplan.optimiser.search.encoding.trains import encode_trains
from plotplan.optimiser.search.kernel.problem import Problem, X, Y


def encode(plant: Plant, lands: Sequence[tuple[float, float]] | None = None) -> Problem | None:
    """The plant for the kernel, on these lands or on all that it allows. None if its rules conflict outright."""
    stacking = stack_items(plant)
    if lands is None and plant.site.size:
        lands = plant.land_sizes()
    if stacking is None or (lands is not None and not lands):
        return None
    problem = Problem.zeros()
    _encode_site(problem, plant)
    if lands is None:
        _encode_all_lands(problem, plant)
    else:
        encode_listed_lands(problem, lands)
    encode_items(problem, plant, stacking)
    encode_links(problem, plant)
    encode_branches(problem)
    encode_bodies(problem, plant, encode_gaps(problem, plant))
    encode_gap_rows(problem)
    encode_offsets(problem, plant)
    encode_exposures(problem, plant)
    encode_trains(problem, plant)
    symmetry = symmetry_of(plant)
    problem["slides"], problem["mirrors"] = symmetry.slides, symmetry.mirrors
    problem["transposes"] = symmetry.transposes
    return problem


def _encode_site(problem: Problem, plant: Plant) -> None:
    site, costs, sides = plant.site, plant.costs, plant.sides
    storeys = [plant.levels.storey_height(floor) for floor in range(1, site.floors + MAX_SPAN)]
    problem["floors"], problem["floor_height"], problem["uneven"] = site.floors, storeys[-1], len(set(storeys)) > 1
    problem["level"][: site.floors] = [plant.level(floor) for floor in range(1, site.floors + 1)]
    problem["floor_price"], problem["floor_area_price"] = costs.floor, costs.floor_area
    problem["land_price"], problem["margin"] = costs.land, plant.margin
    problem["charge_limited"] = bool(plant.sections) and site.size is None
    problem["side_count"], problem["sides"][: len(sides)] = len(sides), sides
    rules = sorted({(rule.floor - 1, rule.share, rule.strip) for rule in plant.primitives[AreaLimit]})
    problem["free_area_count"], problem["free_area"][: len(rules)] = len(rules), rules


def _encode_all_lands(problem: Problem, plant: Plant) -> None:
    """All lengths share one list of widths, of which the aspect allows each a run."""
    sides, aspect = np.array(plant.sides), plant.site.aspect or math.inf
    problem["land_side_count"], rows = len(sides), problem["land_row"][: len(sides)]
    problem["land_sides"][:, : len(sides)] = problem["land_width"][: len(sides)] = sides
    rows["first"] = np.searchsorted(aspect * sides + TOLERANCE, sides)
    rows["end"] = np.searchsorted(sides, aspect * sides + TOLERANCE, side="right")


def encode_listed_lands(problem: Problem, lands: Sequence[tuple[float, float]]) -> None:
    sizes = np.unique(np.array(lands, dtype=float), axis=0)
    for axis in (X, Y):
        sides = np.unique(sizes[:, axis])
        problem["land_side_count"][axis], problem["land_sides"][axis, : len(sides)] = len(sides), sides
    lengths = np.unique(sizes[:, X])
    problem["land_width"][: len(sizes)], rows = sizes[:, Y], problem["land_row"][: len(lengths)]
    rows["first"], rows["end"] = runs_of(sizes[:, X], lengths)
