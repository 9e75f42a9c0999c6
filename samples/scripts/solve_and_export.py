"""Solve a sample plant, and write it for CAD into the folder "out"."""

import plotplan
from plotplan.samples import sample_path

plant = plotplan.read_plant(sample_path("starter"))
layout = plotplan.solve(plant, time_limit=30)
print(f"{layout.cost.total:,.0f} {plant.costs.currency}, {layout.status}")

for name in ("layout.json", "layout.step", "layout.ifc", "layout.glb"):
    plotplan.export(layout, f"out/{name}")
