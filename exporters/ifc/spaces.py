"""Sections, service spaces and keep-outs."""

from plotplan.exporters.ifc.elements import Elements
from plotplan.exporters.ifc.model import Key
from plotplan.exporters.scene import Part, Scene


def add_spaces(elements: Elements, scene: Scene) -> None:
    for part in scene.group("service"):
        _add_space(elements, ("service", part.data["item"]), part.name, "Service space", part)
    for part in scene.group("keep_outs"):
        _add_space(elements, ("keep-out", part.name), part.name, "Keep-out", part)


def add_sections(elements: Elements, scene: Scene) -> None:
    """Many viewers hide zones, so a section is a group as well. IFC2X3 has no zone with a shape, and gets a space."""
    model = elements.model
    for part in scene.group("boundaries"):
        name = part.data["name"]
        group = model.rooted("IfcGroup", ("group", name), name, ObjectType="Section")
        for element in elements.by_section[name]:
            model.relate("IfcRelAssignsToGroup", group, element)
        if not model.is_ifc4:
            _add_space(elements, ("zone", name), name, "Section", part)
            continue
        labels = {"ObjectType": "Section", "PredefinedType": "USERDEFINED"}
        zone = model.rooted("IfcSpatialZone", ("zone", name), name, **labels, **elements.geometry(part))
        model.relate("IfcRelReferencedInSpatialStructure", elements.building, zone)
        for element in elements.by_section[name]:
            model.relate("IfcRelReferencedInSpatialStructure", zone, element)


def _add_space(elements: Elements, key: Key, name: str, title: str, part: Part) -> None:
    model = elements.model
    labels = {"PredefinedType": "USERDEFINED"} if model.is_ifc4 else {"InteriorOrExteriorSpace": "NOTDEFINED"}
    space = model.rooted(
        "IfcSpace", key, name, ObjectType=title, CompositionType="ELEMENT", **labels, **elements.geometry(part)
    )
    model.relate("IfcRelAggregates", elements.storey(part.floors.start), space)
