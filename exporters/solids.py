"""The scene's parts as CadQuery shapes, in millimetres."""

import cadquery as cq

from plotplan.exporters.kernel import location, part_solid
from plotplan.exporters.scene import Part


def part_shape(part: Part, *, placed: bool = True) -> cq.Shape:
    """A part on the site or, unplaced, about its own origin at rotation 0."""
    shape = part_solid(part)
    return cq.Shape.cast(shape.Moved(location(part.origin, part.rotation)) if placed else shape)
