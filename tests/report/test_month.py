"""November 2026 at Airtel's desk in Delhi. The figures were worked out from the story and the Code, not by the code."""

import datetime as dt

import pytest
from openpyxl import load_workbook

from tests.desk.office import JIOS_NUMBER, SPAMMER
from ucc1909.complaints.calendar import INDIA

ZEBRAS, MANGOS, JIOS_HEADER, BANK = "AD-ZEBRAS", "AM-MANGOS", "JD-OTTERS", "+911600123456"
LONER, CLEARED, PARDONED = "+919000000002", "+919000000004", "+919000000005"
_ = None

# Every other day and area is all zeros.
TABLE_1 = {
    #              a  b  c  d  e  f  g  h  i  j  k  l  m
    (1, "Delhi"): [4, 4, 2, 0, 1, 1, 2, 1, 0, _, _, 2, _],
    (1, "Mumbai"): [0, 0, 1, 0, 1, 1, 0, 0, 0, _, _, 0, _],
    (2, "Delhi"): [2, 2, 0, 0, 0, 0, 0, 0, 0, _, _, 0, _],
    (2, "Mumbai"): [0, 0, 2, 1, 2, 1, 0, 0, 0, _, _, 0, _],
    (10, "Delhi"): [7, 7, 6, 0, 6, 2, 6, 2, 1, _, _, 6, _],
    (10, "Mumbai"): [0, 0, 1, 0, 1, 1, 1, 1, 0, _, _, 1, _],
    (30, "Delhi"): [2, 1, 1, 0, 1, 1, 0, 0, 0, _, _, 0, _],
}
TABLE_2 = {
    #              a  b  c  d  e  f  g  h  i  j1 j2 j3 k  l
    (2, "Delhi"): [0, 0, 0, 0, 2, 1, 2, 1, 1, 1, 0, 0, _, _],
    (3, "Delhi"): [5, 5, 6, 0, 4, 2, 3, 1, 1, 1, 0, 0, _, _],
    (3, "Mumbai"): [0, 0, 1, 0, 1, 1, 0, 0, 0, 0, 0, 0, _, _],
    (4, "Delhi"): [1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, _, _],
    (20, "Delhi"): [15, 15, 15, 0, 15, 3, 5, 1, 1, 0, 1, 0, _, _],
    (25, "Delhi"): [5, 5, 5, 0, 5, 1, 5, 1, 1, 0, 0, 1, _, _],
    (30, "Delhi"): [0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0, _, _],
}
MONTH_1 = {
    "Delhi": [15, 14, 9, 0, 8, 2, 8, 2, 1, _, _, 8, _],
    "Mumbai": [0, 0, 4, 1, 4, 2, 1, 1, 0, _, _, 1, _],
    # ZEBRAS sent from both areas, and is one sender.
    "All service areas": [15, 14, 13, 1, 12, 3, 9, 2, 1, _, _, 9, _],
}
MONTH_2 = {
    "Delhi": [26, 26, 26, 0, 27, 4, 15, 1, 1, 0, 0, 1, _, _],
    "Mumbai": [0, 0, 1, 0, 1, 1, 0, 0, 0, 0, 0, 0, _, _],
    "All service areas": [26, 26, 27, 0, 28, 5, 15, 1, 1, 0, 0, 1, _, _],
}


def moment(written):
    return dt.datetime.fromisoformat(f"2026-{written}").replace(tzinfo=INDIA)


async def november(office):
    def at(written):
        office.rig.clock.reach(moment(written))

    async def uphold(case):
        await office.act(case, "prechecks", passed={"consent": False})

    async def investigate(sender, *, violation=True):
        await office.act(sender, "conclude", violation=violation, reasons="Heard")

    # October's last complaint is still pending when November begins. Both were about October's spam.
    carried_over = await office.complain(ZEBRAS)
    at("11-01 00:00")
    await uphold(await office.complain(ZEBRAS, days_ago=1))
    # Still October in UTC.
    at("11-01 05:29")
    await uphold(await office.complain(ZEBRAS))
    at("11-01 23:59:59")
    checks = dict.fromkeys(["registration", "preference", "consent", "scrubbing", "template"], True)
    await office.act(await office.complain(MANGOS), "prechecks", passed=checks)
    await office.complain(JIOS_HEADER)

    # Two are rejected, and one of them reopened. One is upheld and then withdrawn. One is so late that it is a report.
    at("11-02 00:00")
    await uphold(carried_over)
    rejected = await office.crowd(2, MANGOS)
    for case in rejected:
        await office.act(case, "close", remark="insufficient_details")
    await office.text(rejected[0], "REOPEN {urn} I gave every detail")
    await uphold(withdrawn := await office.complain(ZEBRAS))
    await office.text(withdrawn, "WITHDRAW {urn}")
    assert (await office.complain(ZEBRAS, days_ago=10))["kind"] == "report"

    # A first violation, for spam on two days; and a complaint that our records refute.
    at("11-03 12:00")
    await office.crowd(2, days_ago=1)
    await office.crowd(3)
    await investigate(SPAMMER)
    await office.act(await office.complain(LONER, recorded=False), "finding", matched=False)

    # Jio's records refute one of two against its number, and Jio hands over one that it got yesterday.
    at("11-04 12:00")
    await office.complain(JIOS_NUMBER)
    await office.complain(JIOS_NUMBER, number="+919811111111")
    [refuted] = (await office.rig.api("/complaints?complainant=9811111111"))["complaints"]
    await office.rig.api(f"/complaints/{refuted['urn']}/updates", {"id": 1, "status": "closed", "cdr_matched": False})
    theirs = {"tap": "Jio", "urn": "J1", "complainant": "7000000077", "sender": "9000000003", "ucc_date": "2026-11-03"}
    await office.rig.api("/desk/handovers", theirs | {"received_at": "2026-11-03T18:29:59Z", "oap_service_area": "MU"})

    # The 160 series is registered, yet is suspended like any other number.
    at("11-10 12:00")
    await office.crowd(5, BANK)
    await investigate(BANK)
    await uphold(await office.complain(ZEBRAS))
    await uphold(await office.complain("AM-ZEBRAS"))

    # Three investigations: a second violation, a sender cleared, and a violation set aside. Then a third violation.
    at("11-20 12:00")
    for sender in (SPAMMER, CLEARED, PARDONED):
        await office.crowd(5, sender)
        await investigate(sender, violation=sender != CLEARED)
    await office.act(PARDONED, "restore", reasons="TRAI's order", set_aside=True)
    at("11-25 12:00")
    await office.crowd(5)
    await investigate(SPAMMER)

    # With the ledger down, only the complaint against our own sender reaches its operator. It stays undecided.
    at("11-30 23:59:59")
    office.rig.ledger.is_down = True
    await office.complain(JIOS_HEADER)
    await office.complain(ZEBRAS)
    at("12-01 00:00")
    await office.complain(LONER, days_ago=1)


def every_day(table, zeros):
    return {(day, area): table.get((day, area), zeros) for day in range(1, 31) for area in ("Delhi", "Mumbai")}


def from_csv(lines, table):
    found = {}
    for line in lines:
        if line["table"] == table and len(line["row"]) == 1:
            figures = found.setdefault((dt.date.fromisoformat(line["date"]).day, line["service_area"]), {})
            # The lines for each sender add up to their row.
            row = line["label"].split(":")[0]
            figures[row] = figures.get(row, 0) + int(line["value"]) if line["value"] else None
    return {key: list(figures.values()) for key, figures in found.items()}


def from_sheet(sheet):
    rows = [row[:-1] for row in sheet.iter_rows(min_row=3, values_only=True) if row[0]]
    days = {(when.day, area): figures for when, area, *figures in rows if when != "Whole month"}
    return days, {area: figures for when, area, *figures in rows if when == "Whole month"}


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_month_worked_out_beforehand(start_desk, lines, pmr):
    await november(await start_desk(now=moment("10-31 23:59:59")))
    table_1, table_2 = every_day(TABLE_1, [0] * 9 + [_, _, 0, _]), every_day(TABLE_2, [0] * 12 + [_, _])

    written = lines("2026-11")
    assert from_csv(written, "1") == table_1
    assert from_csv(written, "2") == table_2
    by_sender = [line for line in written if (line["table"], line["row"]) == ("1", "l") and line["value"] != "0"]
    assert [(line["date"], line["label"].split(": ")[1], line["value"]) for line in by_sender] == [
        ("2026-11-01", "ZEBRAS", "2"),
        ("2026-11-10", BANK, "5"),
        ("2026-11-10", "ZEBRAS", "1"),
        ("2026-11-10", "ZEBRAS", "1"),
    ]
    assert [(line["service_area"], line["row"], line["value"]) for line in written[-3:]] == [
        ("Delhi", "reg27", "8000"),
        ("Mumbai", "reg27", "1000"),
        ("All service areas", "reg27_total", "9000"),
    ]

    assert pmr("2026-11", "pmr.xlsx").exit_code == 0
    book = load_workbook("pmr.xlsx")
    assert from_sheet(book["Table 1"]) == (table_1, MONTH_1)
    assert from_sheet(book["Table 2"]) == (table_2, MONTH_2)
    summary = [row[2] for row in book["Summary"].values if row[0] and len(row[0]) == 1]
    assert summary == MONTH_1["All service areas"] + MONTH_2["All service areas"]
    assert [row[2:] for row in book["Table 1 by sender"].values][2:4] == [("ZEBRAS", 2), (BANK, 5)]
    assert [row[:4] for row in book["Disincentive"].values][2:5] == [
        ("Delhi", 8, 1, 8000),
        ("Mumbai", 1, 1, 1000),
        ("All service areas", 9, 2, 9000),
    ]

    # What was pending stays in its own month, which now shows the result.
    october = lines("2026-10")
    assert {key: row for key, row in from_csv(october, "1").items() if any(row)} == {
        (31, "Delhi"): [1, 1, 1, 0, 2, 1, 1, 1, 0, _, _, 1, _]
    }
    assert october[-1]["value"] == "1000"
    assert from_csv(lines("2026-12"), "2")[1, "Delhi"] == [1, 1, 1] + [0] * 9 + [_, _]


async def test_a_complaint_refuted_by_the_tap_counts_again_once_the_call_is_found(start_desk, lines):
    office = await start_desk(rules="airtel-2018")

    def received_and_to_resolve():
        a, _, c, *_ = from_csv(lines("2026-12"), "2")[21, "Delhi"]
        return a, c

    case = await office.complain(JIOS_NUMBER, recorded=False)
    assert received_and_to_resolve() == (1, 0)
    await office.act(case, "finding", matched=False)
    assert received_and_to_resolve() == (0, 0)
    await office.text(case, "REOPEN {urn} it did ring")
    assert received_and_to_resolve() == (1, 0)
    await office.act(case, "finding", matched=True)
    await office.rig.api(
        f"/complaints/{case['urn']}/updates", {"id": 1, "status": "resolved", "action_taken": "Warned"}
    )
    assert received_and_to_resolve() == (1, 0)
