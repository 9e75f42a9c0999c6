import pytest

from plotplan.studies import solving
from support.small_plants import item, line, plant


@pytest.fixture
def pair():
    """Two 2 m cubes, 1 m apart, on one floor: 3 m of pipe at 100 and 5 m by 5 m of land at 10 cost 550."""
    return plant(
        item("A", kind="pump"),
        item("B", kind="drum"),
        site={"floors": 1},
        costs={"currency": "EUR", "land": 10},
        spacing={"equipment": 1},
        connections=[line("A", "B", 100)],
    )


@pytest.fixture
def solves(monkeypatch):
    """The plant and the options of each solve that a study makes."""
    calls, solve = [], solving.solve

    def recorded(plant, **options):
        calls.append((plant, options))
        return solve(plant, **options)

    monkeypatch.setattr(solving, "solve", recorded)
    return calls
