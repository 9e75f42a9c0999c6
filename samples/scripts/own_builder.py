"""Build a plant in code, and draw its tanks as spheres in every export."""

from typing import Any

import cadquery as cq

import plotplan


def sphere_on_legs(item: Any) -> cq.Workplane:
    """The item's sizes are metres. The body is in millimetres, about the centre of its base."""
    radius, height = 500 * min(item.length, item.width, item.height), 1000 * item.height
    legs = cq.Workplane().polarArray(0.85 * radius, 0, 360, 6).circle(0.05 * radius).extrude(height - radius)
    return legs.union(cq.Workplane(origin=(0, 0, height - radius)).sphere(radius))


plotplan.register_builder("tank", sphere_on_legs)

plant = plotplan.Plant(
    name="Propane storage",
    site={"floor_height": 12, "floors": 1},
    costs={"land": 100},
    spacing={"equipment": 3},
    equipment=[
        {"tag": "TK-1", "kind": "tank", "length": 8, "width": 8, "height": 10},
        {"tag": "TK-2", "kind": "tank", "length": 6, "width": 6, "height": 8},
        {"tag": "P-1", "kind": "pump", "length": 2, "width": 1, "height": 1},
    ],
    connections=[
        {"from": tank, "to": "P-1", "pipe": 200, "from_height": 2, "to_height": 1} for tank in ("TK-1", "TK-2")
    ],
)
layout = plotplan.solve(plant, time_limit=30)
plotplan.export(layout, "out/spheres.ifc")
result = plotplan.to_assembly(layout)

if show := globals().get("show_object"):
    show(result)
