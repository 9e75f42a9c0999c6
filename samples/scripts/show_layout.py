"""Show a solved plant in CQ-editor: open this file there and press F5.

For OCP CAD Viewer, add `from ocp_vscode import show_object`.
"""

import plotplan
from plotplan.samples import sample_path

layout = plotplan.solve(plotplan.read_plant(sample_path("stepped")), time_limit=30)

# Each is an entry in the viewer's tree, and can be hidden there.
views = {
    "Equipment": plotplan.to_assembly(layout, group="equipment"),
    "Pipes": plotplan.to_assembly(layout, group=["nozzles", "pipes"]),
    "Floors": plotplan.to_assembly(layout, group=["slabs", "structure"]),
}

if show := globals().get("show_object"):
    for name, assembly in views.items():
        show(assembly, name=name)
