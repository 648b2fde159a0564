import asyncio

import pytest

from tests.desk.office import SPAMMER, Office
from ucc1909.gateway.console.wording import DONE
from ucc1909.gateway.desk.api import CASE_ACTIONS, SENDER_ACTIONS

SENDER = f"senders/{SPAMMER}"


def test_every_action_of_the_desk_is_in_the_console():
    assert set(DONE) == {*CASE_ACTIONS, *SENDER_ACTIONS}


async def test_a_case_is_examined_closed_and_reviewed_from_the_due_list(office, clerk):
    unmatched, service = await office.crowd(2, recorded=False)
    page = await clerk.act("", "finding", matched="no", note="yes")
    assert (page.path, page.urns) == ("/console/", [service["urn"]])
    examined = next(each for each in (await office.case(unmatched))["history"] if each["type"] == "examined")
    assert (examined["actor"], examined["detail"]) == ("analyst", {"finding": "not_matched", "note": "yes"})
    assert "Nothing is due" in (await clerk.act("", "close", remark="service")).text

    await office.text(unmatched, "REOPEN {urn} They did call me")
    assert "The result stands" in (await clerk.get()).text
    await clerk.act("", "close", remark="no_record")
    assert [(await office.case(each))["remark"] for each in (unmatched, service)] == ["no_record", "service"]


async def test_pre_checks_that_are_incomplete_come_back_as_typed(office, clerk):
    case = await office.complain("AD-ZEBRAS")
    page = await clerk.act("", "prechecks", note="Asked the <RTM>", **{"passed.consent": "yes", "passed.template": ""})
    assert (page.status, "pre-checks are missing: registration" in page.text) == (409, True)
    assert ">Asked the &lt;RTM&gt;</textarea>" in page.html
    assert 'name="passed.consent" value="yes" checked' in page.html
    await clerk.submit(page, "prechecks", undeclared_auto_dialler="yes", **{"passed.consent": "no"})
    await office.wait()
    assert ((await office.case(case))["valid"], office.orders("ZEBRAS")) == (True, ["auto_dialler_notice", "penalty"])


async def test_a_senders_class_is_asked_for_in_the_due_list(start_rig, new_clerk):
    office = Office(await start_rig(desk=True, operator="Airtel", rules="trai-draft-2024"))
    clerk = await new_clerk(office.rig, "analyst")
    await office.crowd(office.rig.settings.rule_book.desk.utm.complainants_if_individual)
    assert "Conclude the investigation" in (await clerk.act("", "signal", enterprise="no", flagged="")).text


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"measure": "bar", "reasons": "  "}, "Reasons: must be given."),
        ({"measure": "bar", "reasons": "x" * 2001}, "Reasons: String should have at most 2000 characters."),
        ({"measure": "bar", "reasons": "Directed", "lasts": "a while"}, "For how long: must be a count and a unit"),
        ({"reasons": "Directed"}, "Measure: must be given."),
    ],
)
async def test_a_bad_field_is_named(office, clerk, fields, error):
    page = await clerk.act(SENDER, "direct", **fields)
    assert (page.status, error in page.text, page.html.count("aria-invalid")) == (422, True, 1)
    assert await office.in_force() == []


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_form_sent_many_times_acts_once_and_under_the_persons_own_name(office, clerk):
    page, fields = await clerk.get(SENDER), {"measure": "bar", "lasts": "3 days", "reasons": "Directed", "actor": "x"}
    answers = await asyncio.gather(*(clerk.submit(page, "direct", **fields) for _ in range(4)))
    assert sorted((each.status, "already sent" in each.text) for each in answers) == [(200, False)] + [(409, True)] * 3
    assert await office.in_force() == ["bar"]
    assert {each["actor"] for each in (await office.rig.api(f"/desk/{SENDER}"))["history"]} == {"analyst"}
    await clerk.act(SENDER, "restore", reasons="On appeal")
    assert await office.in_force() == []


async def test_a_form_is_held_back_if_a_colleague_acted_first(office, clerk, new_clerk):
    await office.crowd(5)
    stale, colleague = await clerk.get(SENDER), await new_clerk(office.rig, "supervisor")
    await colleague.act(SENDER, "reply", reply="They are our customers")
    page = await clerk.submit(stale, "conclude", violation="yes", reasons="No reply came")
    assert (page.status, "supervisor acted after you opened the page" in page.text) == (409, True)
    assert await office.in_force() == ["suspension"]
    await clerk.submit(page, "conclude", violation="no", reasons="The reply holds")
    assert await office.in_force() == []


async def test_the_desks_routine_warnings_hold_no_form_back(start_rig, new_clerk):
    office = Office(await start_rig(desk=True, operator="Airtel", rules="jio-2024"))
    clerk = await new_clerk(office.rig, "analyst")
    page = await clerk.get(SENDER)
    await office.complain()
    assert office.orders() == ["warning"]
    assert (await clerk.submit(page, "direct", measure="bar", reasons="Directed")).status == 200
