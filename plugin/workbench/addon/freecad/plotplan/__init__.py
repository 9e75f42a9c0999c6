"""The Plotplan workbench. It runs in FreeCAD's own Python, 3.8 or later, and imports nothing else of Plotplan."""

from pathlib import Path

HOME = Path(__file__).parent


def icon(name: str) -> str:
    return str(HOME / "icons" / f"{name}.svg")
