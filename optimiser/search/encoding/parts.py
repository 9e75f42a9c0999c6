"""A part of a problem as a problem of its own: a few items in a room, with the others standing still around them."""

from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.encoding.branches import encode_branches
from plotplan.optimiser.search.encoding.gaps import FIRST_ITEM_CLASS, encode_gap_rows, gap_table
from plotplan.optimiser.search.encoding.links import list_neighbours
from plotplan.optimiser.search.encoding.problem import encode_listed_lands
from plotplan.optimiser.search.encoding.runs import index_by_item
from plotplan.optimiser.search.kernel.problem import FLOOR, SERVICE, Problem

_SHARED = (
    "floors", "floor_height", "uneven", "margin", "floor_price", "floor_area_price", "land_price", "has_falls",
    "widest_floor_gap", "level",
)  # fmt: skip


class Room(NamedTuple):
    """A rectangle of the land."""

    low: np.ndarray
    high: np.ndarray

    @property
    def size(self) -> np.ndarray:
        return self.high - self.low


def envelopes(problem: Problem, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The low and the high corners of the items' solids. Those of a tower that is not built are inside out."""
    items = problem["item"][: len(places)]
    halves, varied = items["half"].copy(), np.flatnonzero(items["varies"])
    halves[varied] = problem["form"]["half"][varied, places["at"][varied, FLOOR].astype(int)]
    halves = np.where(places["rotation"][:, None] % 2, halves[:, ::-1], halves)
    return places["at"][:, :FLOOR] - halves, places["at"][:, :FLOOR] + halves


def longest_service(problem: Problem) -> float:
    bodies = problem["body"][: problem["body_count"]]
    return 2 * float(bodies["half"][bodies["role"] == SERVICE, 0].max(initial=0.0))


def cut_alone(whole: Problem, part: Problem, free: np.ndarray, service_room: np.ndarray) -> None:
    """The items with nothing around them, on any land whose sides a section may have."""
    _cut(whole, part, free, free[:0], np.zeros(2))
    links, count = part["link"][: part["link_count"]], whole["side_count"]
    links["end_detour"], links["pull"] = links["first_detour"], links["price"]
    list_neighbours(part)
    part["slides"], part["service_room"], part["land_side_count"] = True, service_room, count
    part["land_sides"][:, :count] = part["land_width"][:count] = whole["sides"][:count]
    part["land_row"][:count] = (0, count)


def cut_in_place(
    whole: Problem, part: Problem, free: np.ndarray, places: np.ndarray, room: Room, land: np.ndarray, crowded: bool
) -> None:
    """The items in a room, whose corner is the part's origin. Unless `crowded`, only their links see the others."""
    is_free = np.zeros(len(places), dtype=bool)
    is_free[free] = True
    (low, high), reach = envelopes(whole, places), whole["widest_gap"] + longest_service(whole)
    is_near = ((low < room.high + reach) & (high > room.low - reach)).all(axis=1) & crowded
    is_kept = is_near.copy()
    for one, other in tied_pairs(whole):
        is_kept[one[is_free[other]]] = is_kept[other[is_free[one]]] = True
    still = np.flatnonzero((is_kept & ~is_free)[:-1])
    _cut(whole, part, free, still, room.low)
    items = part["item"][len(free) : len(free) + len(still)]
    items["fixed"], items["fixed_at"] = True, places["at"][still, :FLOOR] - room.low
    items["lowest"] = items["highest"] = places["at"][still, FLOOR]
    items["first_rotation"], items["rotations"] = places["rotation"][still], 1
    others = part["body"][part["own_bodies"] : part["body_count"]]
    others["level"][~is_near[still][others["item"] - len(free)]] = -1_000_000  # under all floors, in nobody's way
    list_neighbours(part)
    encode_listed_lands(part, [tuple(room.size)])
    part["slides"], part["service_room"] = False, np.column_stack([room.low, land - room.high]).clip(0)


def tied_pairs(whole: Problem) -> list[tuple[np.ndarray, np.ndarray]]:
    """The two items of each link, exposure and offset. The land's corner, -1, counts as the ground."""
    links, exposures, offsets = (whole[name][: whole[f"{name}_count"]] for name in ("link", "exposure", "offset"))
    return [
        (links["one"], links["other"]),
        (exposures["source"], exposures["target"]),
        (offsets["one"]["item"], offsets["other"]["item"]),
    ]


def _cut(whole: Problem, part: Problem, free: np.ndarray, still: np.ndarray, origin: np.ndarray) -> None:
    for name in _SHARED:
        part[name] = whole[name]
    kept = np.concatenate([free, still, [whole["all_count"] - 1]]).astype(int)
    number = np.full(whole["all_count"], -1)
    number[kept] = np.arange(len(kept))
    _cut_items(whole, part, kept, number, len(free))
    part["item"]["fixed_at"][: len(free)] -= origin
    _cut_bodies(whole, part, kept)
    _cut_terms(whole, part, number, origin)
    encode_branches(part)


def _cut_items(whole: Problem, part: Problem, kept: np.ndarray, number: np.ndarray, count: int) -> None:
    part["all_count"], part["item_count"], part["movable_count"] = len(kept), count, count
    part["equipment_count"] = equipment = np.count_nonzero(kept[:count] < whole["equipment_count"])
    items = part["item"][: len(kept)]
    items[:] = whole["item"][kept]
    free, others = items[:count], items[count:]
    free["leader"], free["floor_leader"] = number[free["leader"]], number[free["floor_leader"]]
    free["above"] = np.where(free["above"] < 0, -1, number[free["above"]])
    others["leader"] = others["floor_leader"] = np.arange(count, len(kept))
    others["above"], others["lift"], items["section"] = -1, 0, -1
    varied = np.flatnonzero(items["varies"])
    part["form"][varied], part["has_forms"] = whole["form"][kept[varied]], free["varies"].any()
    part["member"][:count] = part["movable"][:count] = np.arange(count)
    part["section"]["first_tower"][0], part["section"]["end"][0] = equipment, count
    # The gap that an item mostly keeps is the least in its row of the table.
    classes = whole["body"]["gap_class"][free["main_body"][:equipment]]
    gap = np.median(gap_table(whole)[classes, FIRST_ITEM_CLASS:].min(axis=1))
    part["typical_side"] = 2 * np.sqrt(free["half"][:equipment].prod(axis=1)).mean() + gap


def _cut_bodies(whole: Problem, part: Problem, kept: np.ndarray) -> None:
    items = part["item"][: len(kept) - 1]
    counts = (items["end_body"] - items["first_body"]).astype(int)
    shifts = items["first_body"] - (np.cumsum(counts) - counts)
    bodies = part["body"][: counts.sum()]
    bodies[:] = whole["body"][np.arange(len(bodies)) + np.repeat(shifts, counts)]
    bodies["item"] = np.repeat(np.arange(len(items)), counts)
    for name in ("first_body", "end_body", "main_body"):
        items[name] = items[name] - shifts
    part["body_count"], part["own_bodies"] = len(bodies), counts[: part["item_count"]].sum()
    classes = np.union1d(np.arange(FIRST_ITEM_CLASS), bodies["gap_class"]).astype(int)
    bodies["gap_class"], part["class_count"] = np.searchsorted(classes, bodies["gap_class"]), len(classes)
    pairs = (classes[:, None] * whole["class_count"] + classes).ravel()
    part["gap"][: len(pairs)], part["all_floors"][: len(pairs)] = whole["gap"][pairs], whole["all_floors"][pairs]
    part["widest_gap"] = gap_table(part).max()
    encode_gap_rows(part)


def _cut_terms(whole: Problem, part: Problem, number: np.ndarray, origin: np.ndarray) -> None:
    """Those between a free item and one that is kept."""
    for name, (one, other) in zip(("link", "exposure", "offset"), tied_pairs(whole), strict=True):
        ends = np.column_stack([number[one], number[other]])
        is_kept = (ends.min(axis=1) >= 0) & (ends.min(axis=1) < part["item_count"])
        ends, rows = ends[is_kept], part[name][: np.count_nonzero(is_kept)]
        part[f"{name}_count"], rows[:] = len(rows), whole[name][: len(one)][is_kept]
        if name == "link":
            rows["one"], rows["other"] = ends.T
        elif name == "exposure":
            rows["source"], rows["target"] = ends.T
        else:
            is_corner = ends == part["all_count"] - 1
            rows["most"] += origin[rows["axis"]] * (1.0 * is_corner[:, 0] - is_corner[:, 1])
            rows["one"]["item"], rows["other"]["item"] = (ends := np.where(is_corner, -1, ends)).T
        if name != "link":
            index_by_item(part, name, ends)
    links = whole["link"][: whole["link_count"]]
    hinges, detours = links["end_hinge"].max(initial=0), part["detour"][: links["end_detour"].max(initial=0)]
    part["hinge"][:hinges], detours[:] = whole["hinge"][:hinges], whole["detour"][: len(detours)]
    detours["low"] -= origin[detours["axis"]]
    detours["high"] -= origin[detours["axis"]]
