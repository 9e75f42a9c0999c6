"""A first layout in a moment: connected items side by side in rows, each section in a block of its own."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.kernel.records import FLOOR, SLACK, Problem, X, Y


class Block(NamedTuple):
    """Some stacks in a rectangle: for each, its leader, its centre from the corner, and floors above its lowest."""

    length: float
    width: float
    floors: int
    stacks: list[tuple[int, float, float, int]]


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


def _stack_blocks(problem: Problem) -> dict[int, Block]:
    """Each stack, unturned, with room for its service spaces."""
    items, bodies = problem["item"], problem["body"][: problem["own_bodies"]]
    owners = items[bodies["item"]]
    half = np.column_stack([bodies["half"][:, X] + bodies["ahead"], bodies["half"][:, Y]])
    half = np.where(owners["first_turn"][:, None] % 2, half[:, ::-1], half)
    extent = np.zeros((problem["item_count"], 3))
    np.maximum.at(extent, owners["leader"], np.column_stack([half, owners["lift"] + bodies["level"] + bodies["span"]]))
    return {
        leader: Block(2 * x, 2 * y, int(floors), [(leader, x, y, 0)])
        for leader, (x, y, floors) in enumerate(extent.tolist())
        if floors
    }


def _shelve(blocks: list[Block], gap: float, length: float, width: float = math.inf) -> Block:
    """Fill rows of a length. When the rows reach a width, go on above them."""
    stacks: list[tuple[int, float, float, int]] = []
    x = y = row_end = longest = widest = 0.0
    floor = tier_end = 0
    for block in blocks:
        if x > 0 and x + block.length > length + SLACK:
            x, y = 0.0, row_end + gap
        if y > 0 and y + block.width > width + SLACK:
            x, y, row_end, floor = 0.0, 0.0, 0.0, tier_end
        stacks += [(leader, x + along, y + across, floor + up) for leader, along, across, up in block.stacks]
        row_end, tier_end = max(row_end, y + block.width), max(tier_end, floor + block.floors)
        longest, widest = max(longest, x + block.length), max(widest, row_end)
        x += block.length + gap
    return Block(longest, widest, tier_end, stacks)


def _square_side(blocks: list[Block], gap: float) -> float:
    return 1.2 * math.sqrt(sum((block.length + gap) * (block.width + gap) for block in blocks))


def shelved_places(problem: Problem, longest: float, widest: float) -> Iterator[np.ndarray]:
    """Some placings to try. Nothing overlaps in them, but they heed neither fixed items nor keep-outs."""
    items, singles = problem["item"][: problem["item_count"]], _stack_blocks(problem)
    gap, by_section = float(problem["widest_gap"]), defaultdict(list)
    for index in _in_flow_order(problem):
        if index in singles:
            by_section[int(items["section"][index])].append(singles[index])
    blocks = by_section[-1]
    if problem["section_count"]:
        blocks = [_shelve(each, gap, min(_square_side(each, gap), longest)) for each in by_section.values() if each]
        gap = max(gap, float(problem["section_gap"][: problem["section_count"] ** 2].max()))
    by_width = sorted(blocks, key=lambda block: -block.width)
    for order, length in (blocks, _square_side(blocks, gap)), (blocks, longest), (by_width, longest):
        at = np.zeros((len(items), 3))
        for leader, x, y, up in _shelve(order, gap, min(length, longest), widest).stacks:
            at[leader] = x, y, up
        at = at[items["leader"]]
        at[:, FLOOR] += items["lowest"]
        yield at
