"""The monthly report laid out as CSV, for programs, and as a workbook, for people."""

import datetime as dt
from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook

from ucc1909.adapters import spreadsheets
from ucc1909.adapters.spreadsheets import Sheet, Style, Value
from ucc1909.complaints import pmr
from ucc1909.complaints.calendar import INDIA, india_date
from ucc1909.complaints.pmr import ALL_AREAS, Blank, Figure, Report, Row

_TITLES = {1: "Table 1: registered senders", 2: "Table 2: unregistered senders"}
_AREA_RUPEES = "Disincentive under regulation 27(1), in rupees"
_ALL_RUPEES = "Disincentive under regulation 27, in rupees, within the ceiling of 50 lakh"


def write_csv(file: Path, report: Report) -> None:
    spreadsheets.write_csv(file, _lines(report))


def write_xlsx(file: Path, report: Report, operator: str | None, now: dt.datetime) -> None:
    with spreadsheets.workbook(file) as book:
        _summary(book, report, operator, now)
        for table in _TITLES:
            _daily(book, report, table)
        _senders(book, report)
        _disincentive(book, report)


def _lines(report: Report) -> Iterator[tuple[Value, ...]]:
    def line(day: dt.date, area: str, table: int, row: str, label: str, figure: Figure) -> tuple[Value, ...]:
        said = f"{label} [blank: {figure.reason}]" if isinstance(figure, Blank) else label
        return day, area, table, row, said, _value(figure)

    yield "date", "service_area", "table", "row", "label", "value"
    for day in report.month.days:
        senders = report.senders(day)
        for area in report.areas:
            for row in pmr.ROWS:
                if row is pmr.BY_SENDER and area in senders:
                    for sender, count in sorted(senders[area].items()):
                        yield line(day, area, row.table, row.letter, f"{row.label}: {sender}", count)
                else:
                    yield line(day, area, row.table, row.letter, row.label, report.figure(row.counts, day, area))
    for area in report.areas:
        yield line(report.month.last, area, 1, "reg27", _AREA_RUPEES, report.disincentive(area))
    yield line(report.month.last, ALL_AREAS, 1, "reg27_total", _ALL_RUPEES, report.disincentive())


def _summary(book: Workbook, report: Report, operator: str | None, now: dt.datetime) -> None:
    sheet = Sheet(book, "Summary", (7, 72, 16, 72), figures=[2])
    sheet.add(
        f"Periodic monthly report, {report.month.first:%B %Y}{f': {operator}' if operator else ''}", style="banner"
    )
    running = " The month is not over." if india_date(now) <= report.month.last else ""
    sheet.add(f"As the records stood on {now.astimezone(INDIA):%d %B %Y at %H:%M}, India time.{running}", style="aside")
    sheet.add("A sender counts once in a month's total, on however many days it was named.", style="aside")
    for table, title in _TITLES.items():
        sheet.add()
        sheet.add("Row", title, "Whole month", "Why blank", style="heading")
        for row in _rows(table):
            figure = report.figure(row.counts)
            sheet.add(row.letter, row.label, _value(figure), _reason(figure))
    sheet.add()
    sheet.add(None, _ALL_RUPEES, _value(report.disincentive()), _reason(report.disincentive()), style="sum")


def _daily(book: Workbook, report: Report, table: int) -> None:
    rows = _rows(table)
    widths = [32 if isinstance(row.counts, Blank) else 18 for row in rows]
    sheet = Sheet(book, f"Table {table}", (19, 22, *widths, 72), figures=range(2, 2 + len(rows)), frozen="C3")

    def add(day: dt.date | None, area: str | None, style: Style) -> None:
        figures = (_value(report.figure(row.counts, day, area)) for row in rows)
        sheet.add(day or "Whole month", area or ALL_AREAS, *figures, _reason(report.desk_gap(day)), style=style)

    sheet.add(f"{_TITLES[table]}, {report.month.first:%B %Y}", style="banner")
    sheet.add("Date", "Service area", *map(_heading, rows), "Why the OAP's rows are blank", style="heading", height=80)
    with sheet.filtered():
        for day in report.month.days:
            for area in report.areas:
                add(day, area, "plain")
    sheet.add()
    for each in (*report.areas, None):
        add(None, each, "sum")


def _senders(book: Workbook, report: Report) -> None:
    sheet = Sheet(book, "Table 1 by sender", (19, 22, 20, 22), figures=[3], frozen="A3")
    sheet.add(f"Table 1 (l): {pmr.BY_SENDER.label}", style="banner")
    sheet.add("Date", "Service area", "Sender", "Upheld complaints", style="heading")
    with sheet.filtered():
        for day in report.month.days:
            senders = report.senders(day)
            for area in report.areas:
                for sender, count in sorted(senders.get(area, {}).items()):
                    sheet.add(day, area, sender, count)
    sheet.add()
    total = report.figure(pmr.BY_SENDER.counts)
    sheet.add("Whole month", ALL_AREAS, None, _value(total), style="sum")
    if isinstance(total, Blank):
        sheet.add(f"Blank: {total.reason}.", style="aside")


def _disincentive(book: Workbook, report: Report) -> None:
    sheet = Sheet(book, "Disincentive", (22, 22, 20, 16, 72), figures=[1, 2, 3])

    def add(area: str | None, style: Style) -> None:
        counts = (report.figure(fact, area=area) for fact in (pmr.UPHELD_AGAINST_RTMS, pmr.UNDECIDED_AGAINST_RTMS))
        rupees = report.disincentive(area)
        sheet.add(area or ALL_AREAS, *map(_value, counts), _value(rupees), _reason(rupees), style=style)

    sheet.add(f"Financial disincentive under regulation 27, {report.month.first:%B %Y}", style="banner")
    sheet.add("Service area", "Upheld, table 1 (g)", "Still undecided", "Rupees", "Why blank", style="heading")
    for each in report.areas:
        add(each, "plain")
    add(None, "sum")
    sheet.add()
    sheet.add("In each area: Rs 1,000 each for the first 100, Rs 5,000 up to 1,000, then Rs 10,000.", style="aside")
    sheet.add("The total stops at Rs 50 lakh. Undecided complaints may add to it; TRAI may lower it.", style="aside")


def _rows(table: int) -> list[Row]:
    return [row for row in pmr.ROWS if row.table == table]


def _heading(row: Row) -> str:
    return f"({row.letter}) {row.label}" + (f". Blank: {row.counts.reason}" if isinstance(row.counts, Blank) else "")


def _value(figure: Figure) -> int | None:
    return None if isinstance(figure, Blank) else figure


def _reason(figure: Figure | None) -> str | None:
    return figure.reason if isinstance(figure, Blank) else None
