"""The boxes that must not overlap."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.model.errors import InputError
from plotplan.optimiser.model.plant import Plant
from plotplan.optimiser.model.primitives import Clearing, Obstacle
from plotplan.optimiser.model.tables import Equipment
from plotplan.optimiser.search.encoding.gaps import KEEP_OUT_CLASS, SERVICE_CLASS, SOLID_OBSTACLE_CLASS, TOWER_CLASS
from plotplan.optimiser.search.encoding.items import EVERY_FLOOR
from plotplan.optimiser.search.kernel.problem import BODIES, KEEP_OUT, SERVICE, SOLID, TOWER, Problem


class _Body(NamedTuple):
    """The fields of the kernel's Body, after its item."""

    role: int
    gap_class: int
    level: int
    span: int
    most_span: int
    half: tuple[float, float]
    ahead: float = 0.0


def _bodies_of(plant: Plant, item: Equipment, starts: range, gap_class: int, reach: float) -> Iterator[_Body]:
    spans = {plant.span(item, start): start for start in starts}
    level, footprints = 0, plant.footprints(item, spans[max(spans)])
    for (length, width), run in groupby(footprints):
        span = len(list(run))
        yield _Body(SOLID, gap_class, level, max(0, min(span, min(spans) - level)), span, (length / 2, width / 2))
        level += span
    if reach:
        length, width = footprints[0]
        yield _Body(SERVICE, SERVICE_CLASS, 0, 1, 1, (reach / 2, width / 2), (length + reach) / 2)


def _bodies_by_item(problem: Problem, plant: Plant, classes: list[int]) -> Iterator[list[_Body]]:
    reaches, items = dict(plant.primitives[Clearing]), iter(problem["item"])
    for equipment, gap_class, item in zip(plant.equipment, classes, items, strict=False):
        starts = range(item["lowest"] + 1, item["highest" if problem["uneven"] else "lowest"] + 2)
        yield list(_bodies_of(plant, equipment, starts, gap_class, reaches.get(equipment.tag, 0.0)))
    for _, item in zip(range(problem["equipment_count"], problem["item_count"]), items, strict=False):
        yield [_Body(TOWER, TOWER_CLASS, -1, EVERY_FLOOR * item["lowest"], EVERY_FLOOR, tuple(item["half"]))]
    for zone, item in zip(plant.primitives[Obstacle], items, strict=False):
        low, high = (min(floor, EVERY_FLOOR) for floor in zone.floors or (1, EVERY_FLOOR))
        gap_class = SOLID_OBSTACLE_CLASS if zone.solid else KEEP_OUT_CLASS
        yield [_Body(KEEP_OUT, gap_class, low - 1, high - low + 1, high - low + 1, tuple(item["half"]))]


def encode_bodies(problem: Problem, plant: Plant, classes: list[int]) -> None:
    groups = list(_bodies_by_item(problem, plant, classes))
    items, count = problem["item"][: len(groups)], int(problem["item_count"])
    # Along its branches, as the items of a branch stand near each other and so make a small bundle.
    own = np.lexsort((items["first_in_branch"][:count], items["section"][:count]))
    order = [*own.tolist(), *range(count, len(groups))]
    rows = [(index, *body) for index in order for body in groups[index]]
    if len(rows) >= BODIES:
        raise InputError(f"The items have {len(rows):,} different footprints. Give at most {BODIES - 1:,}.")
    problem["body_count"], problem["body"][: len(rows)] = len(rows), rows
    problem["own_bodies"] = len(rows) - (len(groups) - count)
    items["end_body"][order] = np.cumsum([len(groups[index]) for index in order])
    items["first_body"] = items["end_body"] - [len(bodies) for bodies in groups]
    sections = problem["section"][: problem["section_count"]]
    sections["first_body"] = items["first_body"][own[sections["first"]]]
    sections["end_body"] = items["end_body"][own[sections["end"] - 1]]
    areas = [[math.prod(body.half) * (body.role == SOLID and body.span > 0) for body in each] for each in groups]
    items["main_body"] = items["first_body"] + [each.index(max(each)) for each in areas]
