"""Finding the tables of a sheet: the header under the title block, and each header that follows it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from plotplan.readers.lists.labels import FREE_FORM, Reading, is_header_unit, read_label
from plotplan.readers.lists.sheets import Cells, Sheet, own_cells
from plotplan.readers.lists.vocabulary import Vocabulary
from plotplan.readers.lists.words import looks_like_a_tag, sort_of
from plotplan.readers.units import is_amount

_TITLE_ROWS = 100  # The first header is among this many rows with content.
_HEADER_ROWS = 3
_MOST_COLUMNS = 300
_MOST_TRIALS = 2_000
Mapped = tuple[tuple[str, str], ...]


@dataclass
class Column:
    number: int
    label: str
    key: str
    rank: tuple[int, int]
    unit: str = ""
    part: tuple[str, ...] = ()


@dataclass
class Table:
    """A header and the rows under it. `labels` holds every column's header, and `columns` the known ones."""

    sheet: Sheet
    vocabulary: Vocabulary
    header: list[int]
    labels: dict[int, str]
    columns: list[Column]
    rows: list[int] = field(default_factory=list)
    has_units_row: bool = False

    @property
    def keys(self) -> set[str]:
        return {column.key for column in self.columns}

    @property
    def lacking(self) -> list[tuple[str, ...]]:
        # "ID" heads tags in some lists and diameters in others: the values under it will tell.
        keys = self.keys | {"tag" for column in self.columns if column.label.casefold() == "id"}
        return [group for group in self.vocabulary.needs if not keys & set(group)]

    @property
    def merit(self) -> tuple[int, ...]:
        units = len({column.number for column in self.columns if column.unit})
        twins = len(self.columns) - len({(column.key, column.rank) for column in self.columns})
        named = {column.key for column in self.columns if column.rank != FREE_FORM}
        return -len(self.lacking), len(named), units, -twins, self.has_units_row, -len(self.header)

    def values(self, column: int) -> Iterator[Any]:
        """The data in a column, with no notes that span it and no words such as TBD."""
        cells = (self.sheet.rows[row].get(column) for row in self.rows)
        return (cell.value for cell in cells if cell and not cell.from_left and not sort_of(cell.value))

    def has_figures(self, cells: Cells) -> bool:
        columns = (each for each in self.columns if each.key in self.vocabulary.figures and each.number in cells)
        return any(_is_figure(cells[each.number].value, each) for each in columns if not cells[each.number].from_left)


def _is_figure(value: Any, column: Column) -> bool:
    if isinstance(value, str) and (column.part or column.key == "size"):
        return (
            len(value) < 50 and any(each.isdigit() for each in value) and (bool(column.part) or len(value.split()) < 5)
        )
    return is_amount(value)


def find_tables(sheet: Sheet, vocabulary: Vocabulary, mapped: Mapped = ()) -> list[Table]:
    """The sheet's tables. If it has none, the nearest thing to a header is returned, with what it lacks."""
    numbers = sorted(sheet.rows)
    tables: list[Table] = []
    nearest: list[Table] = []
    trials = 0
    for index, number in enumerate(numbers):
        if tables and number <= tables[-1].header[-1]:
            continue
        if not tables and index >= _TITLE_ROWS:
            break
        found = None
        if trials < _MOST_TRIALS and not (tables and tables[-1].has_figures(sheet.rows[number])):
            trials += 1
            found = _best_header(sheet, numbers, index, vocabulary, mapped, tables[-1].header[-1] if tables else 0)
        if found and not found.lacking:
            if tables:
                tables[-1].rows = [row for row in tables[-1].rows if row < found.header[0]]
            tables.append(found)
        elif tables:
            tables[-1].rows.append(number)
        elif found:
            nearest.append(found)
    return tables or sorted(nearest, key=lambda table: table.merit, reverse=True)[:1]


def _best_header(
    sheet: Sheet, numbers: list[int], index: int, vocabulary: Vocabulary, mapped: Mapped, after: int
) -> Table | None:
    """The best header of up to three rows that starts or ends near a row that has a known name."""
    if not _header(sheet, [numbers[index]], vocabulary, mapped).columns:
        return None
    found = []
    for start in range(max(0, index - 2), index + 2):
        for end in range(max(start, index) + 1, min(start + _HEADER_ROWS, len(numbers)) + 1):
            rows = numbers[start:end]
            if rows[0] > after and rows[-1] - rows[0] <= len(rows):
                found.append(_header(sheet, rows, vocabulary, mapped))
    best = max((table for table in found if not _holds_data(table)), key=lambda table: table.merit, default=None)
    # A better header that starts further down has its own turn.
    return best if best and best.header[0] <= numbers[index] else None


def _holds_data(table: Table) -> bool:
    anchors = [column.number for column in table.columns if column.key in table.vocabulary.anchors]
    rows = [table.sheet.rows[row] for row in table.header]
    tags = (cells[column].value for cells in map(own_cells, rows[1:]) for column in anchors if column in cells)
    return any(map(table.has_figures, rows)) or any(looks_like_a_tag(tag) for tag in tags if len(rows) > 1)


def _header(sheet: Sheet, rows: list[int], vocabulary: Vocabulary, mapped: Mapped) -> Table:
    texts = [_texts(sheet.rows[row]) for row in rows]
    own = [cell.value for cell in own_cells(sheet.rows[rows[-1]]).values() if not sort_of(cell.value)]
    units = sum(isinstance(value, str) and is_header_unit(value[:40]) for value in own[:_MOST_COLUMNS])
    has_units_row = len(rows) > 1 and units > 0 and units >= min(len(own), _MOST_COLUMNS) / 3
    if len(rows) - has_units_row > 1 and not any(cell.from_left for cell in sheet.rows[rows[0]].values()):
        _spread_groups(texts[0], texts[1])
    table = Table(sheet, vocabulary, rows, {}, [], has_units_row=has_units_row)
    for number in sorted(set().union(*texts)):
        # The right half of a merged header is the same column again.
        if all(sheet.rows[row][number].from_left for row in rows if number in sheet.rows[row]):
            continue
        parts = tuple(dict.fromkeys(each[number] for each in texts if number in each))
        table.labels[number] = label = " ".join(" ".join(parts).split())
        ends_in_unit = has_units_row and number in own_cells(sheet.rows[rows[-1]])
        readings: tuple[Reading, ...] = read_label(parts, vocabulary, mapped, ends_in_unit)
        table.columns += [Column(number, label, *reading) for reading in readings]
    _settle_free_form(table)
    return table


def _settle_free_form(table: Table) -> None:
    """A Size column counts only if no others give the sizes, and it holds some."""
    if free := [column for column in table.columns if column.rank == FREE_FORM]:
        table.columns = [column for column in table.columns if column.rank != FREE_FORM]
        below = (table.sheet.rows.get(table.header[-1] + step, {}).get(free[0].number) for step in range(1, 20))
        if table.lacking and any(re.search(r"\d.{0,12}[xX×*].{0,6}\d", str(cell.value)[:80]) for cell in below if cell):
            table.columns += free


def _texts(cells: Cells) -> dict[int, str]:
    first = sorted(cells)[:_MOST_COLUMNS]
    return {column: cells[column].value[:200] for column in first if isinstance(cells[column].value, str)}


def _spread_groups(groups: dict[int, str], names: dict[int, str]) -> None:
    """A CSV file has no merged cells: a group's name stands over the first of its columns only."""
    for column in sorted(names):
        if column not in groups and column - 1 in groups and column - 1 in names:
            groups[column] = groups[column - 1]
