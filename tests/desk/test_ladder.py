"""From the first complaint to the blacklist, through the real gateway."""

import pytest
from aiohttp import ClientResponseError

from tests.desk.office import SPAMMER
from ucc1909.adapters.dlt.keys import public_hex, read_key
from ucc1909.adapters.dlt.verify import verify
from ucc1909.complaints.rules import shipped_names

BLACKLISTED = ["blacklisting", "disconnection"]
# The threshold, the measure meanwhile, and for each violation what is then in force and for how many days.
LADDERS = {
    "trai-2025": (5, "suspension", [(["bar"], 15), (BLACKLISTED, 365)]),
    "trai-2026": (5, "suspension", [(["bar"], 15), (BLACKLISTED, 365)]),
    "trai-draft-2024": (10, "suspension", [(["bar"], 11), (BLACKLISTED, 365)]),
    "airtel-2018": (10, "usage_cap", [([], 7), (["usage_cap"], 182), (BLACKLISTED, 731)]),
    "jio-2024": (10, "usage_cap", [([], 7), (["usage_cap"], 182), (BLACKLISTED, 731)]),
    "vi-2024": (10, "usage_cap", [(["usage_cap"], 30), (["usage_cap"], 181), (BLACKLISTED, 731)]),
}


@pytest.mark.parametrize("book", shipped_names())
async def test_a_sender_climbs_the_whole_ladder(start_desk, book):
    threshold, meanwhile, violations = LADDERS[book]
    office = await start_desk(rules=book)
    await office.act(SPAMMER, "signal", enterprise=True)
    for instance, (measures, days) in enumerate(violations, start=1):
        cases = await office.crowd(threshold - 1)
        assert await office.in_force() == []
        cases.append(await office.complain())
        assert await office.in_force() == [meanwhile] and office.orders()[-2:] == [meanwhile, "notice"]
        assert all("Under investigation" in office.told(case)[-1] for case in cases)

        await office.act(SPAMMER, "reply", reply="They are my customers")
        sender = await office.act(SPAMMER, "conclude", violation=True, reasons="No consent was shown")
        assert [each["instance"] for each in sender["investigations"]] == list(range(1, instance + 1))
        assert all(sender["investigations"][-1]["action_taken"] in office.told(case)[-1] for case in cases)
        assert (await office.case(cases[0]))["valid"] and await office.due() == []

        await office.wait(days=days - 1)
        assert await office.in_force() == measures
        await office.wait(days=1)
        assert await office.in_force() == []
    assert office.orders()[-2:] == ["-disconnection", "-blacklisting"]
    keys = [public_hex(read_key(office.rig.settings.ledger_key_path))]
    head = await office.rig.gateway.database.read(lambda connection: verify(connection, keys))
    assert head.entries == len(office.rig.ledger.events)


@pytest.mark.databases("sqlite", "postgresql")
async def test_orders_wait_for_the_ledger_and_keep_their_order(office):
    office.rig.ledger.is_down = True
    await office.crowd(5)
    await office.act(SPAMMER, "conclude", violation=True, reasons="Admitted")
    await office.wait(days=15)
    office.rig.ledger.is_down = False
    await office.wait(minutes=1)
    assert office.orders() == ["suspension", "notice", "bar", "-suspension", "-bar"]
    standing = [each["detail"].get("in_force") for each in office.events(f"sender:{SPAMMER}")[-3:]]
    assert standing == [["bar", "suspension"], ["bar"], []]


async def test_only_unique_standing_complainants_in_the_window_count(office):
    await office.complain()
    await office.wait(days=10)
    first, withdrawn, *_ = await office.crowd(4)
    await office.complain(number=first["complainant"], days_ago=1)
    await office.text(withdrawn, "WITHDRAW {urn}")
    await office.complain()
    assert await office.in_force() == [] and (await office.case(withdrawn))["stage"] == "withdrawn"
    report = await office.complain(days_ago=8)
    assert report["kind"] == "report" and await office.in_force() == ["suspension"]
    assert "Under investigation" not in office.told(withdrawn)[-1]


async def test_one_burst_is_one_violation_however_late_it_is_reported(office):
    await office.crowd(5)
    await office.act(SPAMMER, "conclude", violation=True, reasons="Admitted")
    await office.wait(days=2)
    stragglers = await office.crowd(5, days_ago=2)
    assert await office.in_force() == ["bar"] and "barred for 15 days" in office.told(stragglers[-1])[-1]


async def test_a_cleared_sender_is_restored_and_starts_afresh(office):
    cases = await office.crowd(5)
    await office.act(SPAMMER, "conclude", violation=False, reasons="A school's calls to parents")
    await office.complain()
    assert await office.in_force() == [] and "not to be UCC" in office.told(cases[0])[-1]
    assert (await office.case(cases[0]))["valid"] is False


async def test_no_violation_rests_on_withdrawn_complaints(start_desk):
    office = await start_desk(rules="jio-2024")
    case = await office.complain()
    await office.act(SPAMMER, "signal", flagged=True)
    await office.text(case, "WITHDRAW {urn}")
    status, answer = await office.post(f"senders/{SPAMMER}/conclude", {"actor": "a", "violation": True, "reasons": "r"})
    assert status == 409 and "withdrawn" in answer["error"]


async def test_a_bulk_sender_is_capped_for_30_days_and_only_a_person_concludes(start_desk):
    office = await start_desk(rules="airtel-2018")
    await office.act(SPAMMER, "signal", flagged=True)
    assert await office.in_force() == []
    await office.complain()
    assert await office.in_force() == ["usage_cap"]
    await office.wait(days=60)
    # Christmas and Republic Day are left out.
    assert await office.in_force() == [] and await office.due() == [("conclusion", "2027-02-03T23:59", True)]


async def test_the_five_days_run_from_the_first_reply(office):
    await office.crowd(5)
    assert await office.due() == [("reply", "2026-12-29T23:59", False)]
    for _ in range(2):
        await office.wait(days=2)
        await office.act(SPAMMER, "reply", reply="Not me")
        assert await office.due() == [("conclusion", "2026-12-31T23:59", False)]


@pytest.mark.parametrize(("enterprise", "in_force"), [(False, ["suspension"]), (True, [])])
async def test_the_draft_asks_a_senders_class_and_does_not_guess(start_desk, enterprise, in_force):
    office = await start_desk(rules="trai-draft-2024")
    *_, third = await office.crowd(3)
    assert office.orders() == ["advice"] * 3 and await office.due() == [("sender_class", "2026-12-21T12:00", False)]
    await office.act(SPAMMER, "signal", enterprise=enterprise)
    assert await office.in_force() == in_force and (await office.complaint(third))["status"] == "resolved"


async def test_promotion_from_the_service_series_follows_the_thresholds(office):
    await office.crowd(5, "+911600123456")
    assert await office.in_force("+911600123456") == ["suspension"]


async def test_a_closed_complaint_is_told_of_the_conclusion_and_stays_closed(office):
    case, *_ = await office.crowd(5)
    await office.wait(days=3)
    await office.act(SPAMMER, "conclude", violation=True, reasons="Admitted")
    complaint = await office.complaint(case)
    assert (complaint["status"], complaint["action_taken"]) == ("closed", "Sender barred for 15 days")
    assert "barred" in office.told(case)[-1]


async def test_a_violation_that_is_set_aside_leaves_the_ladder(office):
    for set_aside in (True, False):
        await office.crowd(5)
        await office.act(SPAMMER, "conclude", violation=True, reasons="Admitted")
        assert await office.in_force() == ["bar"]
        sender = await office.act(SPAMMER, "restore", reasons="TRAI's order", set_aside=set_aside)
        assert sender["in_force"] == [] and sender["history"][0]["actor"] == "analyst"
        await office.wait(days=1)


async def test_a_directed_measure_lasts_its_term(office):
    await office.act(SPAMMER, "direct", measure="usage_cap", lasts="2 days", reasons="TRAI's inquiry")
    await office.wait(days=2)
    assert office.orders() == ["usage_cap", "-usage_cap"]
    with pytest.raises(ClientResponseError, match="409"):
        await office.act(SPAMMER, "restore", reasons="Again")


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_telemarketer_climbs_airtels_penalty_table(start_desk):
    office = await start_desk(rules="airtel-2018")
    for _ in range(4):
        case = await office.complain("AD-ZEBRAS")
        assert [task for task, _, _ in await office.due()] == ["prechecks"]
        await office.act(case, "prechecks", passed={"consent": False})
        await office.wait(days=31)
    orders = [event["detail"]["order"] for event in office.events("sender:ZEBRAS")]
    assert [order["rupees"] or order["measure"] for order in orders] == [
        *(1000, 1000, "warning", 5000, "warning", 10000, "disconnection")
    ]
    assert await office.in_force("ZEBRAS") == ["disconnection"]


async def test_a_telemarketer_is_blacklisted_at_its_twelfth_instance(start_desk):
    office = await start_desk(rules="jio-2024")
    for _ in range(12):
        assert await office.in_force("ZEBRAS") == []
        case = await office.complain("AD-ZEBRAS")
        await office.act(case, "prechecks", passed={"preference": False})
        await office.wait(days=20)
    assert await office.in_force("ZEBRAS") == BLACKLISTED and "Telemarketer blacklisted" in office.told(case)[0]
