"""A small layout with every kind of item, awkward tags, and all that a scene can hold."""

from functools import cache

import numpy as np

from plotplan import Plant
from support.layouts import placed

FLOOR = 5
HOT, COLD = "Hot end", "Kühlung/冷"
# Tag: kind, section, size, and x, y, floor and rotation.
ITEMS = {
    "T-1": ("column", HOT, (3, 3, 13), (3, 3, 1, 0)),
    "Kühler-1": ("exchanger", HOT, (5, 1.2, 1.5), (9, 4, 2, 90)),
    "泵-2": ("pump", HOT, (2, 1, 1.2), (9, 2, 1, 0)),
    "O'Neil's": ("pump", HOT, (2, 1, 1.2), (9, 6, 1, 0)),
    "P-3A/B": ("drum", HOT, (4, 2, 2.4), (9, 4, 3, 180)),
    "H\\X2\\1": ("furnace", HOT, (3, 3, 9), (14, 3, 1, 0)),
    "=1+1": ("vessel", COLD, (2, 3, 4), (22, 3, 1, 270)),
    "R 5%%d^": ("reactor", COLD, (2, 2, 4), (26, 3, 1, 0)),
    "Slabs": ("tank", COLD, (4, 4, 3), (31, 3, 1, 0)),
    HOT: ("compressor", COLD, (6, 2, 2), (24, 8, 1, 0)),
    "#N/A": ("valve", COLD, (1, 0.8, 1), (30, 8, 1, 90)),
    "@0@": ("crane", COLD, (8, 4, 4), (25, 14, 1, 0)),
    '<b>"X"': ("other", COLD, (5, 1, 2), (33, 13, 1, 90)),
}
EXTRAS = {
    "T-1": {
        "name": "Main column",
        "weight": {"empty": 9000, "operating": 20000},
        "footprints": [[3, 3], [3, 3], [2, 2]],
    },
    "Kühler-1": {"service": 4, "weight": {"empty": 1500, "operating": 2400, "test": 2600}},
}
LINES = [("T-1", 13, "Kühler-1", 1.5), ("Kühler-1", 0, "泵-2", 0.5), ("泵-2", 1.2, "=1+1", 2), ("=1+1", 1, "T-1", 7)]


def showcase_plant(**changes):
    equipment = [
        {"tag": tag, "kind": kind, "section": section, "length": length, "width": width, "height": height}
        | EXTRAS.get(tag, {})
        for tag, (kind, section, (length, width, height), _) in ITEMS.items()
    ]
    keys = ("from", "from_height", "to", "to_height")
    return Plant.model_validate(
        {
            "name": "Schauanlage Süd",
            "site": {"floor_height": FLOOR, "floors": 4},
            "equipment": equipment,
            "connections": [dict(zip(keys, line, strict=True), pipe=10) for line in LINES],
            "keep_out": [{"name": "Road", "x": 20, "y": 19, "length": 44, "width": 4, "floors": [1, 1]}],
        }
        | changes
    )


@cache
def showcase():
    return showcase_with()


def showcase_with(**changes):
    return placed(showcase_plant(**changes), {tag: place for tag, (*_, place) in ITEMS.items()}, (40, 20))


def box_of(tag):
    """The lowest and highest corner of an item in metres, worked out from the table alone."""
    _, _, (length, width, height), (x, y, floor, rotation) = ITEMS[tag]
    along_x, along_y = (width, length) if rotation % 180 else (length, width)
    base = np.array([x - along_x / 2, y - along_y / 2, (floor - 1) * FLOOR])
    return np.array([base, np.add(base, (along_x, along_y, height))])


def small_layout(items, land=(20, 20), **changes):
    """A layout from {tag: ((length, width, height), (x, y, floor), other keys)}, with floors 5 m high."""
    equipment = [
        dict(zip(("length", "width", "height"), size, strict=True), tag=tag, **dict(*keys))
        for tag, (size, _, *keys) in items.items()
    ]
    plant = Plant.model_validate({"site": {"floor_height": FLOOR, "floors": 4}, "equipment": equipment} | changes)
    return placed(plant, {tag: place for tag, (_, place, *_) in items.items()}, land)
