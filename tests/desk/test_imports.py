"""Holidays and call records as people save them, and the commands."""

import datetime as dt

import pytest
from openpyxl import Workbook

from tests.command import run
from tests.conftest import NOW
from ucc1909.adapters.registers import moments
from ucc1909.adapters.registers.calendar import holiday_test
from ucc1909.adapters.registers.cdrs import ImportedCallRecords
from ucc1909.adapters.registers.errors import BadValueError, RegisterError
from ucc1909.adapters.registers.importing import import_file
from ucc1909.complaints.desk.evidence import period_to_search

COVERS = moments.period("2026-12-19..2026-12-21")
OTHERS = "sender,recipient,date\n9000000002,9800000002,2026-12-20 10:00\n9000000003,121,2026-12-20 10:00\n"


@pytest.fixture
def load(database, tmp_path):
    def load(kind, content, **options):
        path, warnings = tmp_path / "file", []
        path.write_text(content, encoding="utf-8") if isinstance(content, str) else content.save(path)
        import_file(database, kind, path, warn=warnings.append, **options)
        return warnings

    return load


async def finding(database, sender="+919000000001", now=NOW):
    period = period_to_search(dt.date(2026, 12, 20), NOW)
    return await ImportedCallRecords(database, lambda: now).find(sender, "+919800000001", period)


@pytest.mark.parametrize(
    ("written", "read"),
    [
        *[
            (day, "2026-12-05")
            for day in ("2026-12-05", "5/12/26", "05.12.2026", "05-Dec-26", "Saturday, 5th December 2026", "46361")
        ],
        ("Dec 5, 2026", "2026-12-05"),
        ("20261205", "2026-12-05"),
        *[
            (moment, "2026-12-05T00:30:00+05:30")
            for moment in ("2026-12-04T19:00:00Z", "2026-12-04 20:00:00.5+01:00", "5/12/26 12:30 AM", "20261205003000")
        ],
        ("46361.5", "2026-12-05T12:00:00+05:30"),
    ],
)
def test_dates_as_they_are_written(written, read):
    assert moments.date_or_moment(written).isoformat() == read


@pytest.mark.parametrize("written", ["31/11/26", "5 Ju 2026", "5/12", "2026-12-05 25:00", "1" * 200, ""])
def test_what_is_no_date(written):
    with pytest.raises(BadValueError):
        moments.date_or_moment(written)


@pytest.mark.parametrize(
    "content",
    [
        "sender,recipient,date\n9000000001,9800000001,2026-12-20 15:00\n",
        "Duration;B Party;A Party;Call Date;Call Time\n31;09800000001;919000000001;20/12/2026;3:00 PM\n",
        "Calling Number\tCalled Number\tStart Time\n+91 90000 00001\t9800000001\t2026-12-19T19:00:00Z\n",
        "from,to,date\n9000000001,9800000001,20-Dec-26\n",
    ],
)
async def test_call_records_as_switches_export_them(database, load, content):
    assert load("cdrs", content) == [] and await finding(database) == "matched"


async def test_call_records_from_a_workbook(database, load):
    book = Workbook()
    book.active.append(["Header", "Recipient", "Date", "Time"])
    book.active.append(["AD-ZEBRAS-P", 9800000001, dt.date(2026, 12, 19), dt.time(23, 15)])
    assert load("cdrs", book) == [] and await finding(database, "ZEBRAS") == "matched"


def test_a_file_with_the_month_first_is_refused(load):
    with pytest.raises(RegisterError, match="'12/25/2026' has the month first"):
        load("holidays", "date\n10/02/2026\n11/08/2026\n12/25/2026\n")
    with pytest.raises(RegisterError, match="no row is dated in the period"):
        load("cdrs", "from,to,date\n9000000001,9800000001,12/05/2026 10:00\n", covers=moments.period("2026-12-05"))


def test_who_called_whom_is_never_guessed(load):
    with pytest.raises(RegisterError, match="cannot tell the columns"):
        load("cdrs", "9000000001,9800000001,2026-12-20 15:00\n")


@pytest.mark.databases("sqlite", "postgresql")
async def test_only_a_whole_file_declared_complete_refutes_and_imports_add_up(database, load):
    load("cdrs", OTHERS)
    warnings = load("cdrs", OTHERS + "9.00000E+09,9800000001,2026-12-20 10:00\n", covers=COVERS)
    assert "not taken as covered" in warnings[-1] and await finding(database) == "unknown"
    load("cdrs", "sender,recipient,date\nZEBRAS,9800000001,2026-12-20 10:00\n")
    load("cdrs", OTHERS, covers=COVERS)
    assert [await finding(database, sender) for sender in ("+919000000001", "ZEBRAS")] == ["not_matched", "matched"]
    assert await finding(database, now=NOW + dt.timedelta(days=90)) == "unknown"


@pytest.mark.parametrize(
    "content",
    [
        "2026-12-28\n",
        "date\n28/12/2026\n",
        "28 December 2026,Foundation Day\n",
        "S.No,Holiday,Date,Day\n1,Foundation Day,28-12-2026,Monday\n2,,26-01-2026,Monday\n",
    ],
)
def test_lists_of_holidays(database, load, content):
    assert load("holidays", content) == []
    with database.engine.connect() as connection:
        is_holiday = holiday_test(connection)
    days = (dt.date(2026, 12, 28), dt.date(2026, 12, 25), dt.date(2027, 1, 26))
    assert [is_holiday(day) for day in days] == [True, False, True]


def test_the_import_command_refuses_a_period_that_is_not_over(tmp_path):
    (tmp_path / "calls.csv").write_text(OTHERS.replace("2026-12-20", "2025-01-01"))
    refused = run(tmp_path, "registry", "import", "cdrs", "calls.csv", "--covers", "2026-12-20..2199-01-01")
    assert refused.returncode == 2 and "is not over yet" in refused.stderr
    assert run(tmp_path, "registry", "import", "cdrs", "calls.csv", "--covers", "1/1/25").stdout == "cdrs: 2 imported\n"


async def test_the_due_command_marks_what_is_overdue(start_desk, tmp_path, database_url):
    office = await start_desk(now=NOW.replace(year=2025, day=24))
    case = await office.complain(recorded=False)
    listed = run(tmp_path, "desk", "due", database_url=database_url)
    assert listed.returncode == 1
    assert (
        listed.stdout.split() == f"2025-12-26 23:59 OVERDUE records +919000000001 case 1 {case['urn']} Airtel".split()
    )
