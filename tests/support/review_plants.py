"""Small layouts, placed by coordinates, for the drawings and the review page."""

from functools import cache

from plotplan import Plant
from support.layouts import placed

MARKUP = "</script><img src=x>"
AWKWARD = [MARKUP, "$x_1$", "常压塔-101", "Kühler \"1\" & '2'", "<!--<script>", "{{ 7 * 7 }}"]


def item(tag, length=1, width=1, height=1, **more):
    return {"tag": tag, "length": length, "width": width, "height": height, **more}


def plant_of(equipment, site=None, **more):
    return Plant(site={"floor_height": 5, "floors": 3} | (site or {}), equipment=equipment, **more)


@cache
def unit():
    """A column through two upper floors of which one is built, and three other sections of one colour each."""
    plant = plant_of(
        [
            item("T-1", 4, 4, 13, kind="column", section="Still", name="Tower", weight={"operating": 24000}),
            item("E-1", 4, 2, 2, section="Still"),
            item("V-1", 5, 4, 3, section="Feed", fixed={"x": 14}),
            item("P-1", 3, 3, 2, section="Pumps", service=2),
        ],
        name="Unit",
        costs={"currency": "EUR", "floor": 1000, "floor_area": 10, "land": 20},
        connections=[
            {"from": "V-1", "to": "P-1", "pipe": 10},
            {
                "from": "P-1",
                "to": "T-1",
                "pipe": 100,
                "horizontal_pumping": 50,
                "vertical_pumping": 200,
                "to_height": 6,
            },
        ],
        keep_out=[{"name": "Road", "x": 15, "y": 13, "length": 40, "width": 4, "floors": [1, 1]}],
    )
    return placed(plant, {"T-1": (3, 3, 1), "E-1": (4, 8, 2), "V-1": (14, 3, 1), "P-1": (22, 8, 1)}, (30, 15))


@cache
def awkward():
    """Every kind of name holds text that means something to HTML, Jinja or TeX."""
    plant = plant_of(
        [item(tag, 4, 4, 7, name=tag, section=tag) for tag in AWKWARD],
        name=MARKUP,
        costs={"currency": MARKUP, "land": 1},
        connections=[{"from": AWKWARD[0], "to": AWKWARD[1], "pipe": 1, "name": MARKUP}],
        keep_out=[{"name": MARKUP, "x": 15, "y": 18, "length": 30, "width": 4}],
    )
    places = {tag: (3 + 10 * (index % 3), 3 + 8 * (index // 3), 1) for index, tag in enumerate(AWKWARD)}
    return placed(plant, places, (30, 20))


def _row():
    plant = plant_of([item(f"D{index}", 4.3) for index in range(30)], {"size": (129, 1)})
    return placed(plant, {f"D{index}": (2.15 + 4.3 * index, 0.5, 1) for index in range(30)}, (129, 1))


def _huddle():
    places = {f"P-{index}": (1 + index % 8 / 2, 1 + index // 8 / 2, 1) for index in range(40)} | {"Far": (890, 790, 1)}
    return placed(plant_of([item(tag, 0.5, 0.5) for tag in places], {"size": (900, 800)}), places, (900, 800))


def _needle():
    plant = plant_of([item("Mast", 2, 2, 900, kind="column"), item("Hut")], {"size": (9000, 8000)})
    return placed(plant, {"Mast": (500, 500, 1), "Hut": (504, 500, 1)}, (9000, 8000))


def _long_names():
    plant = plant_of([item("W" * 200, section="S" * 200), item("塔" * 200, section="S" * 200)], name="N" * 200)
    return placed(plant, {"W" * 200: (1, 1, 1), "塔" * 200: (2, 1, 1)}, (5, 5))


ODD_LAYOUTS = {
    "one item and no costs": lambda: placed(plant_of([item("A")]), {"A": (0.5, 0.5, 1)}, (5, 5)),
    "a grain": lambda: placed(plant_of([item("A", 0.001, 0.001, 0.001)]), {"A": (50, 50, 1)}, (100, 100)),
    "empty floors below": lambda: placed(plant_of([item("A", 5, 5, 12)]), {"A": (2.5, 2.5, 3)}, (5, 5)),
    "a single row": _row,
    "a huddle on a vast plot": _huddle,
    "a needle": _needle,
    "long names": _long_names,
}
