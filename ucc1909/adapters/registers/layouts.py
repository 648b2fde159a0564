"""Which column of a sheet holds what, and a row read accordingly."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from ucc1909.adapters.registers.errors import BadValueError, RegisterError
from ucc1909.adapters.registers.kinds import KINDS, Column, Kind
from ucc1909.adapters.registers.sheets import Row
from ucc1909.adapters.registers.tables import Fields

SAMPLE_ROWS = 100
_LONGEST_CELL = 300
_TYPICAL_SHARE = 0.7
_NO_VALUE = re.compile(r"-+|—|N/A|NA|NULL|NAN|UNKNOWN|\\N|#N/A|#[A-Z/0]+[!?]", re.IGNORECASE)


class Entry(NamedTuple):
    key: str
    fields: Fields
    line: int


@dataclass(frozen=True)
class Layout:
    kind: Kind
    positions: dict[Column, int]
    heading: Row | None = None
    # In delimited text, a cell beyond this many means that a separator was left unquoted.
    width: int | None = None

    def is_data(self, row: Row) -> bool:
        """Not a title above the headings, nor the headings, which come again where files were joined."""
        return not self.heading or (row.line > self.heading.line and row.cells != self.heading.cells)

    def read(self, row: Row) -> tuple[Entry, list[str]]:
        """The row's entry, with the faults of any cells that it could do without."""
        if row.fault:
            raise BadValueError(row.fault)
        if self.width and any(row.cells[self.width :]):
            raise BadValueError(f"{len(row.cells)} cells where {self.width} are expected; is a separator unquoted?")
        cells: dict[str, Any] = {}
        faults = []
        for column, position in self.positions.items():
            try:
                if (value := _value(column, _cell(row, position))) is not None:
                    cells[column.name] = value
            except BadValueError as error:
                if not column.dispensable:
                    raise
                faults.append(str(error))
        if self.kind.key:
            return Entry(self.kind.key(cells), {}, row.line), faults
        key = cells.pop(self.kind.columns[0].name)
        if not cells and len(self.positions) > 1:
            raise BadValueError("; ".join(faults) or f"nothing is given for {key}")
        return Entry(key, self.kind.finish(cells), row.line), faults


def _cell(row: Row, position: int) -> str:
    return row.cells[position] if position < len(row.cells) else ""


def _value(column: Column, written: str) -> Any:
    written = written or column.blank
    if not written or (not column.blank and _NO_VALUE.fullmatch(written)):
        if column.required:
            raise BadValueError(f"the {column.name} is missing")
        return None
    if len(written) > _LONGEST_CELL:
        raise BadValueError(f"the {column.name} is longer than {_LONGEST_CELL} characters")
    try:
        return column.parse(written)
    except BadValueError as error:
        raise BadValueError(f"{written!r} {error}") from None


def find_layout(kind: Kind, sample: Sequence[Row], *, delimited: bool) -> Layout:
    """By a row of headings, or failing that by the values, if they can be read in only one way."""
    for index, row in enumerate(sample):
        if _is_enough(kind, positions := _by_headings(kind, row), sample[index:]):
            if kind.columns[1] not in positions:
                _refuse_other_kinds(kind, sample)
            return Layout(kind, positions, row, len(row.cells) if delimited else None)
    _refuse_other_kinds(kind, sample)
    if inferred := _by_values(kind, sample):
        return Layout(kind, inferred, width=max(inferred.values()) + 1 if delimited else None)
    names = ", ".join(column.name for column in kind.columns)
    first = next((row for row in sample if _filled(row) > 1), sample[0])
    raise RegisterError(
        f"cannot tell the columns of {kind.name} from line {first.line} ({', '.join(first.cells)[:80]!r});"
        f" head them with these names: {names}"
    )


def _refuse_other_kinds(kind: Kind, sample: Sequence[Row]) -> None:
    for other, row in product(KINDS.values(), sample):
        if other is not kind and other.distinctive and _is_enough(other, _by_headings(other, row), sample):
            raise RegisterError(f"line {row.line} has the headings of the {other.name} register, not of {kind.name}")


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _is_enough(kind: Kind, positions: dict[Column, int], rows: Sequence[Row]) -> bool:
    if any(column.required and column not in positions for column in kind.columns):
        return False
    return len(positions) > 1 or (kind.may_be_bare and all(_filled(row) <= 1 for row in rows))


def _folded(heading: str) -> str:
    return re.sub(r"\([^()]*\)|[\W_]", "", unicodedata.normalize("NFKC", heading).casefold())


@cache
def _headings(column: Column) -> list[str]:
    return [_folded(heading) for heading in column.headings.split(",")]


def _by_headings(kind: Kind, row: Row) -> dict[Column, int]:
    cells = [_folded(cell) for cell in row.cells]
    found = {
        column: heading
        for column in kind.columns
        if (heading := next((heading for heading in _headings(column) if heading in cells), None))
    }
    for heading in found.values():
        if len(found) > 1 and cells.count(heading) > 1:
            raise RegisterError(f"line {row.line} has two columns headed {row.cells[cells.index(heading)]!r}")
    return {column: cells.index(heading) for column, heading in found.items()}


def _by_values(kind: Kind, sample: Sequence[Row]) -> dict[Column, int] | None:
    rows = [row for row in sample if _filled(row) > 1] or sample
    # A column that is seldom filled is the overflow of a few bad rows.
    places = [
        place
        for place in range(max(len(row.cells) for row in rows))
        if 5 * sum(bool(_cell(row, place)) for row in rows) > len(rows)
    ]
    # Headings that only partly fit must not be taken for data.
    if len(places) > len(kind.columns) or kind.columns[0] in _by_headings(kind, rows[0]):
        return None
    candidates = [[column for column in kind.columns if _suits(column, place, rows)] for place in places]
    readings = [
        positions
        for columns in product(*candidates)
        if len(positions := dict(zip(columns, places, strict=True))) == len(places)
        and _is_enough(kind, positions, rows)
    ]
    if len(readings) != 1:
        return None
    key = kind.columns[0]
    # Nor must headings that we don't know, if they would pass for an entry.
    first = _cell(rows[0], readings[0][key])
    return None if first.isalpha() and not _is_typical(key, first) else readings[0]


def _suits(column: Column, place: int, rows: Sequence[Row]) -> bool:
    cells = [cell for row in rows if (cell := _cell(row, place))]
    return sum(_is_typical(column, cell) for cell in cells) >= _TYPICAL_SHARE * len(cells)


def _is_typical(column: Column, written: str) -> bool:
    try:
        return _value(column, written) is not None and column.typical(written)
    except BadValueError:
        return False
