"""Starting from an earlier layout, whose plant may have changed since."""

from plotplan.optimiser.arrangement import Arrangement, Placement
from plotplan.optimiser.check import find_faults
from plotplan.optimiser.engine import Sketch
from plotplan.optimiser.layout import Layout
from plotplan.optimiser.parts import Fixed
from plotplan.optimiser.plant import Plant


def _surviving_places(plant: Plant, start: Layout) -> dict[str, Placement]:
    return {place.tag: place for place in start.equipment if place.tag in plant.by_tag}


def read_start(plant: Plant, start: Layout) -> tuple[Arrangement | None, Sketch | None]:
    """The start as a valid arrangement of this plant, or else as a sketch to repair."""
    places = _surviving_places(plant, start)
    if len(places) == len(plant.equipment):
        arrangement = Arrangement(plant, start.land, places.values())
        if not find_faults(arrangement):
            return arrangement, None
    return None, Sketch(start.land, tuple(places.values()))


def hold_in_place(plant: Plant, start: Layout) -> Plant:
    """The plant with each item of the start fixed where it stands. What the plant itself fixes wins."""
    places = _surviving_places(plant, start)
    equipment = []
    for item in plant.equipment:
        if place := places.get(item.tag):
            held = Fixed(x=place.x, y=place.y, floor=max(1, place.floor), rotation=place.rotation * item.rotate)
            item = item.model_copy(update={"fixed": held.model_copy(update=item.fixed.to_dict() if item.fixed else {})})
        equipment.append(item)
    return plant.replace(equipment=equipment)
