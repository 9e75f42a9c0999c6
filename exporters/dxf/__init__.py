"""A DXF plot plan in metres. Model space holds every floor in its true place, and each floor has a sheet."""

from pathlib import Path

from plotplan.exporters.dxf.canvas import Canvas
from plotplan.exporters.dxf.plan import draw_plan
from plotplan.exporters.dxf.sheets import add_sheets
from plotplan.exporters.files import written_whole
from plotplan.exporters.scene import Scene


def write_dxf(scene: Scene, path: Path) -> None:
    canvas = Canvas(scene.layout.land)
    draw_plan(canvas, scene)
    add_sheets(canvas, scene)
    with written_whole(path) as draft:
        canvas.document.saveas(draft)
