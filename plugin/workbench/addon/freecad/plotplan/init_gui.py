"""What FreeCAD loads at its start: the workbench's entry in the list, and no more."""

import FreeCADGui

from . import icon


class PlotplanWorkbench(FreeCADGui.Workbench):
    MenuText = "Plotplan"
    ToolTip = "Find the cheapest layout of a process plant"
    Icon = icon("workbench")

    def Initialize(self) -> None:
        from . import commands

        self._tools = commands.register()
        self.appendToolbar("Plotplan", self._tools)
        self.appendMenu("&Plotplan", self._tools)

    def Activated(self) -> None:
        from .results import results

        results().show()

    def Deactivated(self) -> None:
        from .results import results

        results().hide()

    def ContextMenu(self, recipient: str) -> None:
        self.appendContextMenu("", ["Plotplan_Pin"])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(PlotplanWorkbench())
