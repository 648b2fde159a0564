"""CSV and XLSX files as streams of numbered rows of text."""

import csv
import re
import warnings
import zipfile
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import chain, islice
from typing import IO, Any, NamedTuple

from ucc1909.adapters.registers.errors import RegisterError
from ucc1909.adapters.registers.values import tidy
from ucc1909.adapters.textfiles import TextFileError, read_lines

# In a tie the rarer character wins, since commas also occur inside cells.
_SEPARATORS = "\t|;,"
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^"\n])"?[,;\s]*', re.IGNORECASE)
_SAMPLE_LINES = 200
_MOST_LINES_IN_A_ROW = 10
_MOST_SHARED_STRING_BYTES = 500_000_000


class Row(NamedTuple):
    line: int
    cells: list[str]
    fault: str | None = None


class Sheet(NamedTuple):
    """Rows that are not blank. A CSV file is one sheet with no name."""

    name: str | None
    rows: Iterator[Row]


def read_sheets(file: IO[bytes], encoding: str | None = None, only: str | None = None) -> Iterator[Sheet]:
    """The format is told from the content, as files are often renamed."""
    file.seek(0)
    if file.read(4) == b"PK\x03\x04":
        yield from _workbook(file, only)
    else:
        yield Sheet(None, _filled(_delimited(file, encoding)))


def cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else tidy(str(value))


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if row.fault or any(row.cells))


def _delimited(file: IO[bytes], encoding: str | None) -> Iterator[Row]:
    try:
        lines = ((number, line) for number, line in enumerate(read_lines(file, encoding), start=1) if line.strip())
        sample = list(islice(lines, _SAMPLE_LINES))
        if sample and (declared := _DECLARED_SEPARATOR.fullmatch(sample[0][1])):
            separator, sample = declared[1], sample[1:]
        else:
            separator = max(_SEPARATORS, key=lambda separator: _regularity(sample, separator))
        yield from _split(chain(sample, lines), separator)
    except TextFileError as error:
        raise RegisterError(f"cannot be read as CSV or XLSX: {error}") from None


def _regularity(sample: list[tuple[int, str]], separator: str) -> tuple[int, int]:
    """How many lines the separator splits, and how many of them alike."""
    widths = Counter(len(row.cells) for row in _split(iter(sample), separator) if len(row.cells) > 1)
    return widths.total(), max(widths.values(), default=0)


def _split(lines: Iterator[tuple[int, str]], separator: str) -> Iterator[Row]:
    """Looks a few lines ahead, so that a quote left open costs one row and not the rest of the file."""
    ahead = deque(islice(lines, _MOST_LINES_IN_A_ROW))
    while ahead:
        number, used = ahead[0][0], 1
        try:
            cells, used = _record((line for _, line in ahead), separator)
        except csv.Error:
            yield Row(number, [], "a quotation mark is not closed, or a cell is far too long")
        else:
            yield Row(number, [tidy(cell) for cell in cells])
        for _ in range(used):
            ahead.popleft()
        ahead.extend(islice(lines, used))


def _record(lines: Iterator[str], separator: str) -> tuple[list[str], int]:
    """The first record and the number of lines that it takes."""
    first = next(lines)
    if '"' not in first:
        return first.split(separator), 1
    lenient = csv.reader([first, ""], delimiter=separator, skipinitialspace=True)
    cells = next(lenient)
    if lenient.line_num == 1:
        return cells, 1
    strict = csv.reader(chain([first], lines), delimiter=separator, skipinitialspace=True, strict=True)
    return next(strict), strict.line_num


@contextmanager
def _reading_workbook() -> Iterator[None]:
    try:
        yield
    except RegisterError:
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise.
        raise RegisterError(f"this is not an XLSX workbook, or it is damaged ({error})") from None


def _workbook(file: IO[bytes], only: str | None) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    # Its warnings are about styles and extensions, which are not read.
    warnings.filterwarnings("ignore", module="openpyxl")
    with _reading_workbook():
        # Rows are streamed, but the table of strings is held in memory.
        parts = zipfile.ZipFile(file).infolist()
        if any("sharedStrings" in part.filename and part.file_size > _MOST_SHARED_STRING_BYTES for part in parts):
            raise RegisterError(
                f"the workbook has over {_MOST_SHARED_STRING_BYTES // 10**6} MB of text; save it as CSV"
            )
        workbook = load_workbook(file, read_only=True, data_only=True)
    with closing(workbook):
        if only is None:
            chosen = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        elif not (chosen := [sheet for sheet in workbook.worksheets if sheet.title.casefold() == only.casefold()]):
            raise RegisterError(f"there is no sheet {only!r}, only {', '.join(workbook.sheetnames)}")
        for sheet in chosen:
            yield Sheet(sheet.title, _filled(_worksheet(sheet)))


def _worksheet(sheet: Any) -> Iterator[Row]:
    # Some programs state a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    with _reading_workbook():
        for number, cells in enumerate(sheet.iter_rows(), start=1):
            yield Row(number, [_shown(cell) for cell in cells])


def _shown(cell: Any) -> str:
    """A number keeps the leading zeros that its format shows."""
    text = cell_text(cell.value)
    if cell.data_type == "n" and text.isdigit() and not cell.number_format.strip("0"):
        return text.zfill(len(cell.number_format))
    return text
