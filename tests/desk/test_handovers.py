import asyncio

import pytest

from tests.desk.office import JIOS_NUMBER, SPAMMER


def theirs(urn="RJ/2026-77", **changes):
    return {
        "tap": "Jio",
        "urn": urn,
        "complainant": "7000000077",
        "sender": "09000000001",
        "ucc_date": "2026-12-20",
        "received_at": "2026-12-20T18:00:00+05:30",
    } | changes


def record(office, complainant="7000000077"):
    office.load("cdrs", [(SPAMMER, complainant, "2026-12-20 17:00")])


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_hand_over_is_taken_once_and_answered_through_the_ledger(office):
    record(office)
    answers = await asyncio.gather(*(office.post("handovers", theirs(tap=tap)) for tap in ("Jio", "RJIL", "jio")))
    assert sorted(status for status, _ in answers) == [200, 200, 201]
    await office.wait()
    events = office.events("RJ/2026-77")
    assert [event["type"] for event in events] == ["taken", "examined", "resolved"] and not office.rig.carrier.texts
    result = events[-1]["complaint"]
    assert (result["tap"], result["oap"], result["cdr_matched"]) == ("Jio", "Airtel", True) and result["remarks"]
    assert all(event["ledger_ref"] for event in (await office.case(answers[0][1]))["history"])
    assert (await office.post("handovers", theirs(sender="9000000002")))[0] == 409


async def test_their_urn_may_be_one_of_ours_and_their_complainants_count(office):
    ours = await office.complain(recorded=False)
    await office.crowd(3)
    for tap, complainant in (("Jio", "7000000077"), ("Vi", "7000000078")):
        record(office, complainant)
        assert (await office.post("handovers", theirs(int(ours["urn"]), tap=tap, complainant=complainant)))[0] == 201
    await office.wait()
    assert await office.in_force() == ["suspension"]
    assert (await office.complaint(ours))["status"] == "open" and office.told(ours) == []
    assert len({event["id"] for event in office.rig.ledger.events}) == len(office.rig.ledger.events)


async def test_their_reopening_and_withdrawal_reach_the_desk_once(office):
    record(office)
    _, case = await office.post("handovers", theirs())
    await office.wait()

    async def update(id, status):
        return (await office.post("handovers/updates", {"tap": "Jio", "urn": case["urn"], "id": id, "status": status}))[
            1
        ]

    assert (await update(1, "reopened"))["stage"] == "review"
    await office.act(case, "close", remark="counted")
    assert (await update(1, "reopened"))["stage"] == "done"
    assert (await update(2, "withdrawn"))["counts"] is False
    assert (await update(3, "reopened"))["stage"] == "withdrawn"


@pytest.mark.parametrize("sender", [JIOS_NUMBER, "+14155550123", "23456789"])
async def test_a_sender_that_our_records_would_not_show_goes_to_a_person(office, sender):
    office.load("cdrs", [(SPAMMER, "7000000001", "2026-12-20 17:00")], covers="2026-12-19..2026-12-21")
    await office.post("handovers", theirs(sender=sender))
    await office.wait()
    assert await office.due() == [("review", "2026-12-21T23:59", False)]


@pytest.mark.parametrize("book", ["trai-2025", "jio-2024"])
async def test_the_ledger_may_hand_back_our_own_complaint(start_desk, book):
    office = await start_desk(rules=book)
    await office.complain("+918000000001")
    registered = office.rig.ledger.events[0]["complaint"]
    assert [(await office.post("handovers", registered))[0] for _ in range(2)] == [201, 200]
    await office.wait()
    assert (await office.complaint(registered))["status"] == "resolved" and len(office.told(registered)) == 1


async def test_a_bad_hand_over_names_its_field(office):
    assert (await office.post("handovers", theirs(), token="wrong"))[0] == 401
    faults = {"sender": "90000-000011", "complainant": "x", "ucc_date": "2026-12-22", "urn": " ", "tap": None}
    for field, value in (faults | {"received_at": "0001-01-01T00:00:00+05:30"}).items():
        status, answer = await office.post("handovers", theirs(**{field: value}))
        assert (status, answer["field"]) == (422, field)
    assert (await office.post("handovers", theirs(description="\x00" + "long " * 1000)))[0] == 201
