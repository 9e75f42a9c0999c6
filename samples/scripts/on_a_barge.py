"""Model a barge in CadQuery, and set a solved plant on its deck. CadQuery works in millimetres."""

import cadquery as cq

import plotplan
import plotplan.cq_plugin  # adds Workplane.plantLayout
from plotplan.samples import sample_path

layout = plotplan.solve(plotplan.read_plant(sample_path("starter")), time_limit=30)
length, width = 1000 * layout.land.length, 1000 * layout.land.width

hull = cq.Workplane().box(length + 10_000, width + 4000, 2500).edges("|Y and <Z").chamfer(2000)
deck = hull.faces(">Z").workplane(offset=200)  # The ground floor's slab is 200 mm thick.
plant = deck.center(-length / 2, -width / 2).plantLayout(layout)  # type: ignore[attr-defined]
result = cq.Workplane().add(hull).add(plant)

if show := globals().get("show_object"):
    show(result)
