"""Settings that shape the CAD and BIM files. No engine reads them."""

from plotplan.optimiser.record import Distance, Record, Size


class CadSettings(Record):
    """How slabs, openings and the placeholder structure are drawn."""

    slab_thickness: Size = 0.2
    opening_clearance: Distance = 0.15
    bay: Size = 6.0


class StepModel(Record):
    """An item's own STEP file."""

    file: str
