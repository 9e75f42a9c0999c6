"""The key to a drawing's colours and signs."""

from collections.abc import Iterable, Iterator

from plotplan.exporters.drawings import symbols
from plotplan.exporters.drawings.lettering import shortened, wrapped
from plotplan.exporters.drawings.marks import FAINT, Box, Drawing, Mark, Text, moved
from plotplan.exporters.drawings.subject import Subject

SIZE = 2.5
_SAMPLE = Box(0, -1.7, 8, 1.7)
_ROW = 5.0


def symbol_samples(names: Iterable[str]) -> Iterator[Drawing]:
    """A small drawing of each of the named signs, with its meaning as the title."""
    wanted, seen = set(names), set()
    for name, (meaning, draw) in symbols.SYMBOLS.items():
        if name in wanted and meaning not in seen:
            seen.add(meaning)
            yield Drawing(meaning, draw(_SAMPLE))


def draw_legend(subject: Subject, names: Iterable[str], room: Box) -> list[Mark]:
    """The signs, then as many of the sections as the room holds, from its top down."""
    entries = list(symbol_samples(names))
    entries += [Drawing(name, symbols.standing(_SAMPLE, subject.colours[name])) for name in subject.plant.sections]
    marks: list[Mark] = []
    y, indent = room.top - _ROW / 2, _SAMPLE.width + 2.5
    width = room.width - indent
    for index, entry in enumerate(entries):
        lines = wrapped(shortened(entry.title, SIZE, 2.5 * width), SIZE, width)
        if y - _ROW * len(lines) < room.bottom:
            marks.append(Text(room.left, y, f"and {len(entries) - index} more", SIZE, "start", colour=FAINT))
            break
        marks += moved(entry.marks, room.left, y)
        marks += [Text(room.left + indent, y - 3.1 * row, line, SIZE, "start") for row, line in enumerate(lines)]
        y -= _ROW + 3.1 * (len(lines) - 1)
    return marks
