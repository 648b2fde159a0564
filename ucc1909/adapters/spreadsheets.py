"""Writing CSV and XLSX a line at a time, with text that stays text."""

import csv
import datetime as dt
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter

Value = str | int | dt.date | None
Style = Literal["plain", "banner", "heading", "sum", "aside"]

# XML cannot hold most of these, and the rest would start a new cell or line.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Where lists are written with semicolons, a spreadsheet starts a cell after one.
_BEFORE_A_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[-=+@－＝＋＠])""")
_LEFT, _RIGHT = (Alignment(side, "top", wrap_text=True, indent=1) for side in ("left", "right"))
_INDIAN_DIGITS = r"[>=10000000]##\,##\,##\,##0;[>=100000]##\,##\,##0;#,##0"


def write_csv(file: Path, lines: Iterable[Sequence[Value]]) -> None:
    with file.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(map(_defused, line) for line in lines)


@contextmanager
def workbook(file: Path) -> Iterator[Workbook]:
    book = Workbook(write_only=True)
    for style in _styles():
        book.add_named_style(style)
    try:
        yield book
        book.save(file)
    finally:
        for sheet in book.worksheets:
            _close(sheet)


class Sheet:
    """`figures` are the columns set to the right, counted from 0. `frozen` is the first cell that scrolls."""

    def __init__(
        self, book: Workbook, name: str, widths: Sequence[int], figures: Container[int], frozen: str | None = None
    ) -> None:
        self._sheet, self._columns, self._lines = book.create_sheet(name), len(widths), 0
        self._figures = figures
        self._sheet.freeze_panes = frozen
        self._sheet.sheet_view.showGridLines = False
        self._sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self._sheet.page_setup.orientation, self._sheet.page_setup.fitToHeight = "landscape", 0
        for column, width in enumerate(widths, 1):
            self._sheet.column_dimensions[get_column_letter(column)].width = width

    def add(self, *values: Value, style: Style = "plain", height: int | None = None) -> None:
        self._lines += 1
        if height:
            self._sheet.row_dimensions[self._lines].height = height
        self._sheet.append([self._cell(value, style, column) for column, value in enumerate(values)])

    @contextmanager
    def filtered(self) -> Iterator[None]:
        """Put a filter on the last line, for the lines that the block adds."""
        heading = self._lines
        yield
        self._sheet.auto_filter.ref = f"A{heading}:{get_column_letter(self._columns)}{self._lines}"

    def _cell(self, value: Value, style: Style, column: int) -> object:
        cell = WriteOnlyCell(self._sheet)
        cell.style = style
        if column in self._figures:
            cell.alignment = _RIGHT
        if isinstance(value, str):
            cell.value = _UNPRINTABLE.sub(" ", value)
            cell.data_type = "s"
            # So that it is still text after someone edits the cell.
            cell.quotePrefix = bool(_BEFORE_A_FORMULA.match(value))
        elif value is not None:
            cell.value = value
            cell.number_format = _INDIAN_DIGITS if isinstance(value, int) else "ddd dd mmm yyyy"
        return cell


def _defused(value: Value) -> Value:
    return _BEFORE_A_FORMULA.sub("'", _UNPRINTABLE.sub(" ", value)) if isinstance(value, str) else value


def _close(sheet: Any) -> None:
    """A sheet that was never saved would complain when it is collected."""
    if not sheet.closed:
        sheet.close()


def _styles() -> list[NamedStyle]:
    def font(size: int = 11, **looks: Any) -> Font:
        return Font(name="Calibri", size=size, **looks)

    def fill(colour: str) -> PatternFill:
        return PatternFill("solid", fgColor=colour)

    ruled = Border(bottom=Side("thin", color="D9D9D9"))
    return [
        NamedStyle("plain", font(), border=ruled, alignment=_LEFT),
        NamedStyle("banner", font(14, bold=True)),
        NamedStyle("heading", font(bold=True, color="FFFFFF"), fill("1F3864"), alignment=_LEFT),
        NamedStyle("sum", font(bold=True), fill("DDE5F3"), ruled, _LEFT),
        NamedStyle("aside", font(italic=True, color="595959")),
    ]
