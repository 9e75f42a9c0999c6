"""The pens and signs that plans, elevations and their legend share."""

from collections.abc import Callable

from plotplan.exporters.drawings.marks import FAINT, INK, Box, Mark, Pen, Point, Shape, blend, ellipse, hatch, rounded

WHITE = "#ffffff"
NEUTRAL = "#7d8794"
BARRED = "#b3362b"
SERVICE = "#8a6d00"
LAND_PEN = Pen(INK, 0.35, dashes=(5, 1, 0.6, 1))
SLAB_PEN = Pen("#9aa2ad", 0.18, "#eceef1")
SLAB_EDGE_PEN = Pen(None, fill="#4a535f")
GRID_PEN = Pen("#d9dde3", 0.1)
CENTRE_PEN = Pen("#9aa2ad", 0.12, dashes=(3, 0.7, 0.5, 0.7))
HIDDEN_PEN = Pen(INK, 0.15, dashes=(0.9, 0.7))
UNBUILT_PEN = Pen(NEUTRAL, 0.18, dashes=(1.5, 1.5))
ROUND_KINDS = ("column", "vessel", "tank", "reactor")


def tint(colour: str) -> str:
    """A section's colour, light enough for black lettering."""
    return blend(colour, WHITE, 0.5)


def shade(colour: str) -> str:
    """A section's colour, dark enough for lines and lettering on white."""
    return blend(colour, INK, 0.45)


def body(box: Box, kind: str) -> list[Point] | None:
    """The outline in plan of a kind that does not fill its rectangle."""
    if kind in ROUND_KINDS:
        return ellipse(box, 4 * min(24, 5 + int(max(box.width, box.height) / 4)))
    if kind == "drum":
        across, up = (box.height / 4, box.height) if box.width >= box.height else (box.width, box.width / 4)
        return rounded(box, across, up)
    return None


def standing(box: Box, colour: str, kind: str = "other", tag: str | None = None) -> list[Mark]:
    """An item on its start floor, within the rectangle that the gaps are measured from."""
    if outline := body(box, kind):
        envelope = Pen(shade(colour), 0.12, blend(colour, WHITE, 0.85))
        return [Shape([box.ring], envelope, tag), Shape([outline], Pen(INK, 0.3, tint(colour)), tag)]
    return [Shape([box.ring], Pen(INK, 0.3, tint(colour)), tag)]


def from_below(box: Box, colour: str, kind: str = "other", tag: str | None = None) -> list[Mark]:
    """Hatched, as whatever a drawing cuts through, so that it also tells in a black and white print."""
    marks: list[Mark] = [Shape([box.ring], Pen(INK, 0.25, WHITE, (1.4, 0.8)), tag)]
    marks.append(Shape(hatch(box, 1.6), Pen(blend(colour, INK, 0.1), 0.2)))
    return marks + ([Shape([outline], Pen(INK, 0.18))] if (outline := body(box, kind)) else [])


def boundary(box: Box, colour: str) -> list[Mark]:
    return [Shape([box.ring], Pen(shade(colour), 0.3, dashes=(2.6, 1)))]


def service(box: Box, tag: str | None = None) -> list[Mark]:
    diagonals = [box.ring[0:3:2], box.ring[1:4:2]]
    return [Shape([box.ring], Pen(SERVICE, 0.2, "#f2c200", (1.2, 0.7), 0.18), tag), Shape(diagonals, Pen(SERVICE, 0.1))]


def keep_out(box: Box) -> list[Mark]:
    net = hatch(box, 3.5) + hatch(box, 3.5, falling=True)
    return [Shape(net, Pen(blend(BARRED, WHITE, 0.6), 0.12)), Shape([box.ring], Pen(BARRED, 0.25))]


def fixed(box: Box) -> list[Mark]:
    """A black corner."""
    side = min(2.0, box.width / 2, box.height / 2)
    corner = (box.left, box.top)
    return [Shape([[corner, (box.left, box.top - side), (box.left + side, box.top), corner]], Pen(None, fill=INK))]


def _line(pen: Pen) -> Callable[[Box], list[Mark]]:
    return lambda box: [Shape([[(box.left, box.centre[1]), (box.right, box.centre[1])]], pen)]


# What a drawing may name in its `symbols`: the words of the legend, and how to draw a sample.
SYMBOLS: dict[str, tuple[str, Callable[[Box], list[Mark]]]] = {
    "standing": ("Stands on this floor", lambda box: standing(box, NEUTRAL)),
    "from_below": ("Comes up from below", lambda box: from_below(box, NEUTRAL)),
    "fixed": ("Fixed place", lambda box: standing(box, NEUTRAL) + fixed(box)),
    "service": ("Service space", service),
    "keep_out": ("Keep-out", keep_out),
    "slab": ("Built floor", lambda box: [Shape([box.ring], SLAB_PEN)]),
    "boundary": ("Section limit", lambda box: boundary(box, FAINT)),
    "land": ("Plot limit", _line(LAND_PEN)),
    "tall": ("Takes several floors", lambda box: [Shape([box.ring], Pen(INK, 0.4, tint(NEUTRAL)))]),
    "short": ("Takes one floor", lambda box: [Shape([box.ring], Pen(FAINT, 0.18, blend(NEUTRAL, WHITE, 0.78)))]),
    "hidden": ("Tall item behind another", lambda box: [Shape([box.ring], HIDDEN_PEN)]),
    "slab_edge": ("Built floor", _line(Pen(SLAB_EDGE_PEN.fill, 0.8))),
    "unbuilt": ("Level that is not built", _line(UNBUILT_PEN)),
}
