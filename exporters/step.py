"""STEP AP214, in millimetres: an assembly of named, coloured parts."""

import io
import re
from pathlib import Path

from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Quantity import Quantity_Color, Quantity_ColorRGBA, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorType, XCAFDoc_DocumentTool

from plotplan.exporters.colours import srgb
from plotplan.exporters.files import written_whole
from plotplan.exporters.kernel import MM, location_of, part_solid, step_settings
from plotplan.exporters.scene import Scene
from plotplan.optimiser.errors import PlotplanError


def write_step(scene: Scene, path: Path) -> None:
    # The kernel garbles what is not ASCII, so it writes a number for each name, and the names are put in after.
    names: list[str] = []
    with step_settings():
        writer, text = STEPCAFControl_Writer(), io.BytesIO()
        writer.SetLayerMode(False)
        writer.SetPropsMode(False)
        document = _document(scene, names)
        if not writer.Transfer(document) or writer.WriteStream(text) != IFSelect_ReturnStatus.IFSelect_RetDone:
            raise PlotplanError(f"{path}: the CAD kernel could not write the model. Check the items' own bodies.")
    content = re.sub(rb"'@(\d+)@'", lambda found: step_string(names[int(found[1])]), text.getbuffer())
    with written_whole(path) as draft:
        draft.write_bytes(content)


def step_string(text: str) -> bytes:
    """Text as a string of ISO 10303-21."""

    def escaped(found: re.Match[str]) -> str:
        wide = ord(found[0][0]) > 0xFFFF
        digits = "".join(f"{ord(letter):0{8 if wide else 4}X}" for letter in found[0])
        return f"\\X{4 if wide else 2}\\{digits}\\X0\\"

    plain = text.replace("\\", "\\\\").replace("'", "''")
    return ("'" + re.sub(r"[^ -~\U00010000-\U0010ffff]+|[\U00010000-\U0010ffff]+", escaped, plain) + "'").encode()


def _document(scene: Scene, names: list[str]) -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("BinXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 1 / MM)
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    colours = XCAFDoc_DocumentTool.ColorTool_s(document.Main())

    def named(label: TDF_Label, name: str) -> TDF_Label:
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(f"@{len(names)}@"))
        names.append(name)
        return label

    root = named(shapes.NewShape(), scene.name)
    for branch in scene.branches:
        parent = named(shapes.NewShape(), branch.name)
        for part in branch.parts:
            label = shapes.NewShape()
            shapes.SetShape(label, part_solid(part))
            colour = Quantity_ColorRGBA(Quantity_Color(*srgb(part.colour), Quantity_TOC_sRGB), part.opacity)
            colours.SetColor(named(label, part.name), colour, XCAFDoc_ColorType.XCAFDoc_ColorSurf)
            named(shapes.AddComponent(parent, label, location_of(part)), part.name)
        named(shapes.AddComponent(root, parent, TopLoc_Location()), branch.name)
    shapes.UpdateAssemblies()
    return document
