"""Showing one floor, or the tall items alone. What the user has hidden by hand stays hidden."""

from __future__ import annotations

from .document import Document, Object, our_objects, root_of

PROPERTIES = (("PlotplanFloor", "Integer", 0), ("PlotplanTall", "Bool", False), ("PlotplanHidden", "StringList", []))


def choose(document: Document, floor: int, tall: bool) -> None:
    """Floor 0 stands for all floors."""
    root = root_of(document)
    if root is not None:
        root.PlotplanFloor, root.PlotplanTall = floor, tall
        apply(document)
        root.purgeTouched()


def apply(document: Document) -> None:
    root = root_of(document)
    assert root is not None
    shapes = {key: each for key, each in our_objects(document).items() if hasattr(each, "PlotplanFloors")}
    if not any(root.PlotplanFloor in each.PlotplanFloors for each in shapes.values()):
        root.PlotplanFloor = 0
    hidden_before, hidden = set(root.PlotplanHidden), []
    for key, each in shapes.items():
        if each.Visibility or key in hidden_before:
            wanted = _is_wanted(each, root.PlotplanFloor, root.PlotplanTall)
            if each.Visibility != wanted:
                each.Visibility = wanted
            if not wanted:
                hidden.append(key)
    root.PlotplanHidden = hidden


def _is_wanted(each: Object, floor: int, tall: bool) -> bool:
    """The land is on no floor, and always shows."""
    floors = each.PlotplanFloors
    return not floors or ((not floor or floor in floors) and (not tall or getattr(each, "Tall", False)))
