import asyncio

import pytest
from sqlalchemy import func, select

from tests.desk.office import JIOS_NUMBER, SPAMMER
from ucc1909.adapters.store.desk_tables import inbox
from ucc1909.gateway.desk.worker import DeskWorker
from ucc1909.gateway.settings import Settings

ANOTHER_CALL = [("9000000002", "9800000099", "2026-12-20 12:00")]
AROUND_THE_20TH = "2026-12-19..2026-12-21 06:00"


async def test_off_it_keeps_nothing_and_serves_nothing(rig, phone):
    await phone.text(f"Loan offer, {SPAMMER}, 20/12/26")
    assert await rig.gateway.database.read(lambda each: each.scalar(select(func.count()).select_from(inbox))) == 0
    with pytest.raises(Exception, match="404"):
        await rig.api("/desk/due")


def test_it_needs_an_operator_and_rules(tmp_path):
    (book := tmp_path / "own.toml").write_text('name="own"\n[intake]\ncomplaint_days=3\npreference_needed="never"')
    with pytest.raises(ValueError, match="UCC1909_OPERATOR: needed by the desk"):
        Settings(desk="true")
    with pytest.raises(ValueError, match=r"a \[desk\] section"):
        Settings(desk="true", operator="Airtel", rules=str(book))


async def test_it_takes_only_complaints_known_to_be_against_our_senders(start_desk):
    office = await start_desk(operator="Bharti Airtel")
    taken = [await office.complain(sender) for sender in (SPAMMER, JIOS_NUMBER, "+918000000001")]
    assert [case is not None for case in taken] == [True, False, False]


@pytest.mark.databases("sqlite", "postgresql")
async def test_without_records_nobody_is_accused_or_refused_and_late_ones_count(office):
    cases = []
    for _ in range(5):
        cases.append(await office.complain(recorded=False))
        await office.wait(days=1)
    office.load("cdrs", ANOTHER_CALL)
    await office.wait(days=20)
    assert await office.in_force() == [] and not any(map(office.told, cases))
    assert [(task, overdue) for task, _, overdue in await office.due()] == [("records", True)] * 5

    office.load("cdrs", [(SPAMMER, case["complainant"], f"{case['ucc_date']} 09:00") for case in cases])
    await office.wait()
    assert await office.in_force() == ["suspension"]
    assert [(await office.complaint(case))["cdr_matched"] for case in cases] == [True] * 5


async def test_complete_records_refute_a_complaint_but_not_one_near_midnight(office):
    absent, near = await office.crowd(2, recorded=False, days_ago=1)
    office.load("cdrs", [(SPAMMER, near["complainant"], "2026-12-19 23:30")], covers=AROUND_THE_20TH)
    await office.wait()
    assert [(await office.complaint(case))["cdr_matched"] for case in (absent, near)] == [False, True]
    assert "CDR does not match" in office.told(absent)[0]
    assert [event["type"] for event in office.events(absent["urn"])] == ["registered", "examined", "resolved"]


@pytest.mark.parametrize(("book", "is_checked"), [("trai-2025", False), ("vi-2024", True)])
async def test_the_tap_checks_its_own_records_where_the_book_says_so(start_desk, book, is_checked):
    office = await start_desk(rules=book)
    office.load("cdrs", ANOTHER_CALL, covers=AROUND_THE_20TH)
    absent = await office.complain(JIOS_NUMBER, recorded=False, days_ago=1)
    assert (absent is not None) is is_checked
    if is_checked:
        present = await office.complain(JIOS_NUMBER, days_ago=1)
        assert "CDR Not Matched" in office.told(absent)[0]
        assert (await office.complaint(present))["status"] == "open" and office.orders(JIOS_NUMBER) == []
        assert office.events(present["urn"])[-1]["complaint"]["cdr_matched"] is True


async def test_a_source_that_fails_is_asked_again_outside_any_transaction(office):
    class Source:
        answers = iter([ConnectionError(), "no idea", "matched"])

        async def find(self, sender, recipient, period):
            # With the desk's transaction open, SQLite's one writer would never get to this.
            await asyncio.wait_for(office.rig.gateway.transact(lambda records: None), 5)
            if isinstance(answer := next(self.answers), Exception):
                raise answer
            return answer

    chores = office.rig.gateway.chores
    chores[:] = [DeskWorker(office.rig.gateway, Source()) if isinstance(c, DeskWorker) else c for c in chores]
    case, findings = await office.complain(recorded=False), []
    for _ in range(2):
        await office.wait(minutes=5)
        findings.append((await office.case(case))["finding"])
    assert findings == ["unknown", "matched"]


async def test_a_reopened_complaint_goes_to_a_person(office):
    office.load("cdrs", ANOTHER_CALL, covers=AROUND_THE_20TH)
    case = await office.complain(recorded=False, days_ago=1)
    await office.text(case, "REOPEN {urn} it is in my call log")
    assert await office.due() == [("review", "2026-12-23T23:59", False)]
    await office.act(case, "close", remark="no_record")
    await office.text(case, "REOPEN {urn} look again")
    shown = await office.act(case, "finding", matched=True, note="Found on the roaming switch")
    assert (shown["counts"], shown["valid"], await office.due()) == (True, None, [])
    assert (await office.complaint(case))["history"][-1]["actor"] == "analyst" and len(office.told(case)) == 3


async def test_a_dismissed_complaint_does_not_count(office):
    dismissed = await office.complain(recorded=False)
    body = {"actor": "analyst", "remark": "blacklisted"}
    assert (await office.post(f"cases/{dismissed['id']}/close", body))[0] == 409
    await office.act(dismissed, "close", remark="not_promotional")
    office.load("cdrs", [(SPAMMER, dismissed["complainant"], "2026-12-21 09:00")])
    await office.crowd(4)
    assert await office.in_force() == [] and "Not promotional in nature" in office.told(dismissed)[0]


async def test_prechecks(start_desk):
    office = await start_desk(rules="airtel-2018")
    lawful, mislabelled = await office.crowd(2, "AD-ZEBRAS")
    status, answer = await office.post(f"cases/{lawful['id']}/prechecks", {"actor": "a", "passed": {"consent": True}})
    assert (status, answer["error"]) == (409, "these pre-checks are missing: preference, scrubbing")
    passed = dict.fromkeys(("preference", "consent", "scrubbing"), True)
    await office.act(lawful, "prechecks", passed=passed, undeclared_auto_dialler=True)
    await office.act(mislabelled, "prechecks", wrong_template="1107")
    assert (await office.post(f"cases/{mislabelled['id']}/prechecks", {"actor": "a", "wrong_template": "1"}))[0] == 409
    assert office.orders("ZEBRAS") == ["auto_dialler_notice", "template_blacklisting", "penalty"]
    assert "No action required" in office.told(lawful)[0] and "Penalty charged" in office.told(mislabelled)[0]


async def test_an_imported_list_of_holidays_rules_its_own_year(office):
    await office.wait(days=3)
    await office.complain(recorded=False)
    office.load("holidays", [("28/12/2026", "Foundation day"), ("25/12/2026",)])
    await office.complain(recorded=False)
    office.load("holidays", [("26/01/2026",)])
    await office.complain(recorded=False)
    assert [when[:10] for _, when, _ in await office.due()] == ["2026-12-25", "2026-12-28", "2026-12-29"]


@pytest.mark.parametrize(
    ("path", "body", "status", "field"),
    [
        (f"senders/{SPAMMER}/conclude", {"violation": True, "reasons": "r"}, 409, None),
        (f"senders/{SPAMMER}/conclude", {"violation": "no", "reasons": "r"}, 422, "violation"),
        (f"senders/{SPAMMER}/conclude", {"violation": True, "reasons": " "}, 422, "reasons"),
        (f"senders/{SPAMMER}/signal", {"flaged": True}, 422, "flaged"),
        (f"senders/{SPAMMER}/signal", {"actor": ""}, 422, "actor"),
        (f"senders/{SPAMMER}/direct", {"measure": "bar", "lasts": "ever", "reasons": "r"}, 422, "lasts"),
        ("senders/90000000011/signal", {}, 422, "sender"),
        ("cases/7/finding", {"matched": True}, 404, None),
    ],
)
async def test_a_bad_request_is_refused_with_its_cause(office, path, body, status, field):
    got, answer = await office.post(path, {"actor": "analyst"} | body)
    assert (got, answer.get("field")) == (status, field) and not office.rig.ledger.events
