"""A first layout in a moment: connected items side by side in rows, each section in a block of its own."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.kernel.records import FLOOR, SLACK, SOLID, Problem, X, Y

Bounds = tuple[float, float, float, float]  # west, south, east, north


class Block(NamedTuple):
    """Some stacks in a rectangle: for each, its leader, its centre from the corner, and floors above its lowest."""

    length: float
    width: float
    floors: int
    stacks: list[tuple[int, float, float, int]]
    corner: tuple[float, float] | None = None  # where it must stand, if it holds a fixed item


def _in_flow_order(problem: Problem) -> Iterator[int]:
    """Each item in turn is the one most dearly connected to the latest before it."""
    items, seen = problem["item"][: problem["item_count"]], set()
    neighbours, prices = problem["neighbour"], problem["link"]["price"]
    waiting = [(math.inf, float(index), index) for index in range(len(items))]
    while waiting:
        *_, index = heapq.heappop(waiting)
        if index not in seen:
            seen.add(index)
            yield index
            for other, link in neighbours[items[index]["first_neighbour"] : items[index]["end_neighbour"]].tolist():
                heapq.heappush(waiting, (-float(len(seen)), -float(prices[link]), other))


def _margins(problem: Problem) -> tuple[float, np.ndarray]:
    """The least gap, and each class's margin beyond it. The rarer of two classes bears a wide gap between them."""
    count, bodies = int(problem["class_count"]), problem["body"][: problem["own_bodies"]]
    gaps = problem["gap"][: count**2].reshape(count, count)[2:, 2:]
    margins = (gaps.diagonal() - gaps.min()) / 2
    for rare in np.argsort(np.bincount(bodies["gap_class"], minlength=count)[2:], kind="stable"):
        margins[rare] += max(0.0, (gaps[rare] - gaps.min() - margins - margins[rare]).max())
    return float(gaps.min()), np.concatenate([[0, 0], margins])


def _stack_blocks(problem: Problem, margins: np.ndarray) -> dict[int, Block]:
    """Each stack, unturned, with its margin and room for its service spaces."""
    items, bodies = problem["item"], problem["body"][: problem["own_bodies"]]
    owners = items[bodies["item"]]
    half = np.column_stack([bodies["half"][:, X] + bodies["ahead"], bodies["half"][:, Y]])
    half += (margins[bodies["gap_class"]] * (bodies["role"] == SOLID))[:, None]
    half = np.where(owners["first_turn"][:, None] % 2, half[:, ::-1], half)
    extent = np.zeros((problem["item_count"], 3))
    np.maximum.at(extent, owners["leader"], np.column_stack([half, owners["lift"] + bodies["level"] + bodies["span"]]))
    blocks = {}
    for leader in np.flatnonzero(extent[:, FLOOR]).tolist():
        (x, y, floors), (at_x, at_y) = extent[leader].tolist(), items["fixed_at"][leader].tolist()
        corner = (at_x - x, at_y - y) if items["fixed"][leader].all() else None
        blocks[leader] = Block(2 * x, 2 * y, int(floors), [(leader, x, y, 0)], corner)
    return blocks


def _first_free(x: float, y: float, block: Block, length: float, barred: list[Bounds]) -> tuple[float, float]:
    """The first place from here on, along this row or a later one, where a block is clear of what is barred."""
    next_row = math.inf
    while True:
        if x > 0 and x + block.length > length + SLACK and math.isfinite(next_row):
            x, y, next_row = 0.0, next_row, math.inf
        for west, south, east, north in barred:
            if min(east - x, x + block.length - west, north - y, y + block.width - south) > SLACK:
                x, next_row = east, min(next_row, north)
                break
        else:
            return x, y


def _shelve(blocks: list[Block], gap: float, size: tuple[float, float], barred: list[Bounds]) -> Block:
    """Fill rows as long as `size`, around the blocks that have their place. When they reach its width, go up."""
    placed = [(block, *block.corner, 0) for block in blocks if block.corner]
    barred = barred + [(x - gap, y - gap, x + block.length + gap, y + block.width + gap) for block, x, y, _ in placed]
    x = y = row_end = 0.0
    floor = tier_end = 0
    for block in (block for block in blocks if not block.corner):
        if x > 0 and x + block.length > size[X] + SLACK:
            x, y = 0.0, row_end + gap
        if y > 0 and y + block.width > size[Y] + SLACK:
            x, y, row_end, floor = 0.0, 0.0, 0.0, tier_end
        free_x, free_y = _first_free(x, y, block, size[X], barred)
        x, y = (free_x, y) if free_y == y else _first_free(0.0, max(free_y, row_end + gap), block, size[X], barred)
        placed.append((block, x, y, floor))
        row_end, tier_end = max(row_end, y + block.width), max(tier_end, floor + block.floors)
        x += block.length + gap
    return Block(
        length=max(x + block.length for block, x, _, _ in placed),
        width=max(y + block.width for block, _, y, _ in placed),
        floors=tier_end,
        stacks=[
            (stack[0], x + stack[1], y + stack[2], floor + stack[3])
            for each, x, y, floor in placed
            for stack in each.stacks
        ],
    )


def _square_side(blocks: list[Block], gap: float) -> float:
    return 1.2 * math.sqrt(sum((block.length + gap) * (block.width + gap) for block in blocks))


def _section_block(blocks: list[Block], gap: float, longest: float, barred: list[Bounds]) -> Block:
    """A section with fixed items grows north and east from them."""
    size, corners = (min(_square_side(blocks, gap), longest), math.inf), [each.corner for each in blocks if each.corner]
    if not corners:
        return _shelve(blocks, gap, size, [])
    x, y = (max(0.0, min(corner[axis] for corner in corners)) for axis in (X, Y))
    moved = [each._replace(corner=each.corner and (each.corner[X] - x, each.corner[Y] - y)) for each in blocks]
    barred = [(west - x, south - y, east - x, north - y) for west, south, east, north in barred]
    return _shelve(moved, gap, size, barred)._replace(corner=(x, y))


def shelved_places(problem: Problem, longest: float, widest: float) -> Iterator[np.ndarray]:
    """Some placings to try. They may break a rule: free area, a place that is partly fixed, or the land's size."""
    items, zones = np.split(problem["item"][: problem["all_count"]], [problem["item_count"]])
    barred = np.hstack([zones["fixed_at"] - zones["half"], zones["fixed_at"] + zones["half"]]).tolist()
    gap, margins = _margins(problem)
    singles, by_section = _stack_blocks(problem, margins), defaultdict(list)
    for index in _in_flow_order(problem):
        if index in singles:
            by_section[int(items["section"][index])].append(singles[index])
    blocks = by_section[-1]
    if problem["section_count"]:
        blocks = [_section_block(each, gap, longest, barred) for each in by_section.values() if each]
        gap = max(gap, float(problem["section_gap"][: problem["section_count"] ** 2].max()))
    by_width = sorted(blocks, key=lambda block: -block.width)
    for order, length in (blocks, _square_side(blocks, gap)), (blocks, longest), (by_width, longest):
        at = np.zeros((len(items), 3))
        for leader, x, y, up in _shelve(order, gap, (min(length, longest), widest), barred).stacks:
            at[leader] = x, y, up
        at = at[items["leader"]]
        at[:, FLOOR] += items["lowest"]
        yield at
