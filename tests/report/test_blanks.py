"""What we lack is blank with the reason, and what didn't happen is zero."""

import pytest
from openpyxl import load_workbook

from tests.desk.office import JIOS_NUMBER, Office

NEVER_HELD = {"1j", "1k", "1m", "2k", "2l"}
EVERY_ROW = {f"1{letter}" for letter in "abcdefghijklm"} | {f"2{letter}" for letter in "abcdefghijkl"}
TAPS_ROWS = {"1a", "1b", "2a", "2b"}
DISINCENTIVE = {"1reg27", "1reg27_total"}


def rows(lines, value):
    return {line["table"] + line["row"] for line in lines if line["value"] == value}


def counted(lines):
    above_zero = (line for line in lines if line["value"] not in ("", "0"))
    return {(line["date"], line["service_area"], line["table"] + line["row"], line["value"]) for line in above_zero}


@pytest.mark.databases("sqlite", "postgresql")
def test_an_empty_month_is_zeros_for_every_day(database, lines):
    written = lines("2026-02")
    assert list(written[0]) == ["date", "service_area", "table", "row", "label", "value"]
    assert len({line["date"] for line in written}) == 28
    assert rows(written, "0") == EVERY_ROW - NEVER_HELD | DISINCENTIVE
    assert rows(written, "") == NEVER_HELD
    assert all(("[blank: " in line["label"]) == (line["value"] == "") for line in written)


@pytest.mark.databases("sqlite", "postgresql")
async def test_with_no_desk_and_no_service_area_the_taps_rows_are_counted(rig, phone, lines, pmr):
    for sender in ("9000000001", "9000000002", "VM-ZEBRAS"):
        await phone.text(f"Loan offer, {sender}, 20/12/26")
    await rig.wait()
    written = lines("2026-12", {})
    assert counted(written) == {
        ("2026-12-21", "Unknown", row, value) for row, value in (("1a", "1"), ("1b", "1"), ("2a", "2"), ("2b", "2"))
    }
    assert rows(written, "0") == TAPS_ROWS
    for_the_desk = [line for line in written if line["label"].endswith("[blank: the desk is off]")]
    assert rows(for_the_desk, "") == EVERY_ROW - TAPS_ROWS - NEVER_HELD | DISINCENTIVE

    assert "the desk is off" in pmr("2026-12", "pmr.xlsx", {}).output
    book = load_workbook("pmr.xlsx")
    figures = [row[2:] for row in book["Summary"].values if row[1] and row[0] != "Row"]
    assert [value for value, why in figures if not why] == [1, 1, 2, 2]
    assert {value for value, why in figures if why} == {None}
    assert list(book["Disincentive"].values)[3] == ("All service areas", None, None, None, "the desk is off")


@pytest.mark.parametrize("operator", ["Airtel", "bharti airtel ltd", "Airtel Prepaid"])
async def test_a_missed_day_is_blank_however_the_operator_is_named(start_rig, lines, operator):
    before = Office(await start_rig())
    await before.rig.phone("+919811111111").text("Loan offer, 9000000001, 20/12/26")
    written = lines("2026-12", {"desk": True, "operator": operator})
    assert "2026-12-21" in {line["date"] for line in written if "the desk missed" in line["label"]}


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_day_before_the_desk_was_turned_on_is_blank(start_rig, start_desk, lines):
    before = Office(await start_rig(service_area="Delhi"))
    await before.rig.phone("+919811111111").text("Loan offer, 9000000001, 20/12/26")
    await before.wait(days=1)
    office = await start_desk(now=before.rig.clock())
    await office.complain()
    await office.complain(JIOS_NUMBER)
    # Posted to the desk, which has yet to take it.
    await office.rig.phone("+919822222222").text("Loan offer, 9000000001, 22/12/26")

    written = lines("2026-12")
    missed = [line for line in written if "the desk missed" in line["label"]]
    assert {line["date"] for line in missed if len(line["row"]) == 1} == {"2026-12-21"}
    assert rows(missed, "") == EVERY_ROW - TAPS_ROWS - NEVER_HELD | DISINCENTIVE
    assert counted(written) >= {("2026-12-21", "Delhi", "2a", "1"), ("2026-12-22", "Delhi", "2c", "1")}
