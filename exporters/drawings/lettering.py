"""How wide text is in DejaVu Sans, the house font. It is wider than Arial, so what fits also fits in a browser."""

import re
import unicodedata
from functools import cache
from itertools import accumulate

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


# The house font's widths as a share of its size, rounded up. They spare the report the import of Matplotlib.
_WIDTHS = {
    0.28: "'ijl", 0.32: " ,.IJ", 0.36: "/:;\\f|", 0.40: "()-[]t", 0.44: "!r", 0.52: '"*_`', 0.56: "?Lcsz",
    0.60: "Fkvxy", 0.64: "$0123456789EPSTYabdeghnopqu{}", 0.72: "ABCKRVXZ", 0.76: "HNU", 0.80: "&DGOQ",
    0.88: "#+<=>^w~M", 1.00: "%@Wm…Æжшщ", 1.10: "ЖШЩЮ",
}  # fmt: skip
_ADVANCES = {character: width for width, characters in _WIDTHS.items() for character in characters}


@cache
def _advance(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.05
    unaccented = unicodedata.normalize("NFD", character)[0]
    return _ADVANCES.get(character) or _ADVANCES.get(unaccented, 0.88)


def text_width(text: str, size: float) -> float:
    return size * sum(map(_advance, one_line(text)))


def one_line(text: str) -> str:
    """Line breaks and other control characters, which XML forbids and no font draws, become spaces."""
    return _UNPRINTABLE.sub(" ", text)


def shortened(text: str, size: float, room: float) -> str:
    """The text, or as much of its start as fits with an ellipsis."""
    if text_width(text, size) <= room:
        return text
    spare = room / size - _advance("…")
    fitting = sum(width <= spare for width in accumulate(map(_advance, one_line(text))))
    return text[:fitting].rstrip() + "…"


def wrapped(text: str, size: float, room: float) -> list[str]:
    """Lines that each fit the room, broken at a space where there is one."""
    lines = [""]
    for character in one_line(text):
        if text_width(lines[-1] + character, size) > room:
            head, space, tail = lines[-1].rpartition(" ")
            lines[-1:] = [head, tail] if space else [tail, ""]
        lines[-1] += character
    return [line.strip() for line in lines]
