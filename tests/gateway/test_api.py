import datetime as dt

import pytest

from tests.conftest import SUBSCRIBER

RESOLVED = {"id": "u1", "status": "resolved", "action_taken": "Sender warned", "cdr_matched": True}


@pytest.fixture
async def path(rig, phone):
    await phone.text("Loan offer, 9000000001, 20/12/26")
    return f"/complaints/{(await rig.api('/complaints'))['complaints'][0]['urn']}"


async def answer(rig, path, token=None, method="GET", **options):
    headers = {"Authorization": f"Bearer {token or rig.api_token}"}
    async with rig.line.session.request(method, f"{rig.line.url}/api/v1{path}", headers=headers, **options) as response:
        return response.status, await response.json(content_type=None) if response.status != 404 else None


def story(complaint):
    return [event["type"] for event in complaint["history"]]


@pytest.mark.parametrize("token", ["wrong", "é"])
async def test_a_bad_token_gets_401(rig, token):
    assert (await answer(rig, "/complaints", token))[0] == 401


async def test_a_list_is_paged_and_holds_one_complainants_only(rig, phone):
    await rig.phone("+919800000002").text("Loan offer, 9000000009, 20/12/26")
    for n in range(5):
        await phone.text(f"Loan offer, 900000000{n}, 20/12/26")
    senders, following = [], f"/complaints?limit=2&complainant={SUBSCRIBER}"
    while following:
        page = await rig.api(following.removeprefix("/api/v1"))
        senders, following = senders + [each["sender"][-1] for each in page["complaints"]], page["next"]
    assert senders == list("01234")


async def test_bad_input_names_its_field(rig, path):
    updates = {"path": f"{path}/updates", "method": "POST"}
    refusals = [
        await answer(rig, "/complaints?complainant=nobody"),
        await answer(rig, "/complaints?limit=0"),
        await answer(rig, "/preferences/12"),
        await answer(rig, **updates, json={"status": "resolved"}),
        await answer(rig, **updates, json=RESOLVED | {"status": "withdrawn"}),
        await answer(rig, **updates, json=[]),
    ]
    fields = ["complainant", "limit", "number", "id", "status", "body"]
    assert [(status, body["field"]) for status, body in refusals] == [(422, field) for field in fields]
    assert (await answer(rig, **updates, data=b"\xff{"))[0] == 400
    assert (await answer(rig, "/complaints/123456789012"))[0] == 404


async def test_a_repeated_update_changes_nothing_even_after_a_reopening(rig, phone, path):
    await rig.api(f"{path}/updates", RESOLVED)
    await phone.text(f"REOPEN {path[-12:]} they called again")
    complaint = await rig.api(f"{path}/updates", RESOLVED)
    await rig.wait()
    assert (story(complaint), len(rig.carrier.texts)) == (["registered", "resolved", "reopened"], 1)
    assert complaint["history"][-1]["detail"] == {"reason": "they called again"}


async def test_a_late_update_never_moves_a_complaint_backwards(rig, path):
    await rig.api(f"{path}/updates", {"id": "u3", "status": "closed"})
    await rig.api(f"{path}/updates", {"id": "u0", "status": "open", "action_taken": "Checking"})
    complaint = await rig.api(f"{path}/updates", RESOLVED)
    assert (complaint["status"], complaint["action_taken"]) == ("closed", "Sender warned")
    assert story(complaint) == ["registered", "closed", "ignored", "updated"]


async def test_a_result_decided_before_a_reopening_does_not_answer_it(rig, phone, path):
    await rig.api(f"{path}/updates", RESOLVED)
    await rig.wait(dt.timedelta(hours=1))
    await phone.text(f"REOPEN {path[-12:]} they called again")
    stale = RESOLVED | {"id": "u2", "at": "2026-12-21T10:30:00+05:30"}
    assert (await rig.api(f"{path}/updates", stale))["status"] == "reopened"
    assert (await rig.api(f"{path}/updates", RESOLVED | {"id": "u4"}))["status"] == "resolved"


async def test_preferences_of_an_unknown_number_are_the_defaults(rig):
    shown = await rig.api("/preferences/9800000009")
    assert (shown["number"], shown["known"], shown["blocked_categories"]) == ("+919800000009", False, [])
