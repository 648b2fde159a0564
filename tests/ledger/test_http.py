import datetime as dt
from types import SimpleNamespace

import pytest
from aiohttp import web

from tests.conftest import SUBSCRIBER
from ucc1909.adapters.dlt import LedgerConfig, LedgerError
from ucc1909.adapters.dlt.http import HttpLedger
from ucc1909.testing import LedgerContract, sample_event

SECOND = dt.timedelta(seconds=1)


@pytest.fixture
async def remote(aiohttp_server):
    remote = SimpleNamespace(seen=[], answer=lambda event: web.json_response({"ref": f"ref-{event['id']}"}))

    async def take(request):
        event = await request.json()
        assert (request.headers["Authorization"], request.headers["Idempotency-Key"]) == ("Bearer t0ken", event["id"])
        remote.seen.append(event)
        return remote.answer(event)

    app = web.Application()
    app.router.add_post("/dlt/events", take)
    remote.url = str((await aiohttp_server(app)).make_url("/dlt"))
    return remote


@pytest.fixture
async def ledger(remote):
    ledger = HttpLedger(LedgerConfig(url=remote.url, token="t0ken"))
    yield ledger
    await ledger.close()


@pytest.fixture
async def rig(start_rig, remote):
    return await start_rig(dlt="http", dlt_url=remote.url, dlt_token="t0ken", operator="Jio", service_area="Delhi")


class TestHttpLedger(LedgerContract):
    pass


@pytest.mark.parametrize(
    "answer",
    [
        {"status": 500},
        {"status": 302, "headers": {"Location": "/"}},
        {"text": "<html>"},
        {"text": "{}"},
        {"text": "[1]"},
    ],
)
async def test_only_a_reference_counts_as_taken(ledger, remote, answer):
    remote.answer = lambda event: web.Response(**answer)
    with pytest.raises(LedgerError):
        await ledger.submit(sample_event())


async def test_the_event_carries_what_the_codes_list_for_the_tap(rig, phone, remote):
    await phone.text("Home loan offer. Call 9000000002, VM-ABCDEF-P, 20/12/26, 14:30")
    await rig.wait()
    [event] = remote.seen
    assert (event["type"], event["at"]) == ("registered", "2026-12-21T10:00:00+05:30")
    wanted = {"complainant": SUBSCRIBER, "sender": "ABCDEF", "sender_prefix": "VM", "sender_suffix": "P"}
    wanted |= {"ucc_date": "2026-12-20", "ucc_time": "14:30", "rtns": ["+919000000002"], "sender_type": "RTM"}
    wanted |= {
        "tap": "Jio",
        "tap_service_area": "Delhi",
        "oap": "Vi",
        "oap_service_area": "Mumbai",
        "urn": event["urn"],
    }
    assert wanted.items() <= event["complaint"].items()
    assert (await rig.api(f"/complaints/{event['urn']}"))["ledger_ref"] == f"ref-{event['id']}"


async def test_retries_back_off_from_a_second_and_keep_each_complaints_order(rig, phone, remote):
    taking, remote.answer = remote.answer, lambda event: web.Response(status=503)
    await phone.text("Loan offer, 9000000001, 20/12/26")
    [complaint] = (await rig.api("/complaints"))["complaints"]
    await phone.text(f"WITHDRAW {complaint['urn']}")
    tries = []
    for _ in range(8):
        await rig.wait()
        tries.append(len(remote.seen))
        rig.clock.advance(SECOND)
    assert tries == [1, 2, 2, 3, 3, 3, 3, 4]
    remote.answer = taking
    await rig.wait(dt.timedelta(days=400))
    assert [event["type"] for event in remote.seen] == ["registered"] * 5 + ["withdrawn"]
    assert all(event == remote.seen[0] for event in remote.seen[:5])


async def test_an_event_that_is_always_rejected_holds_up_no_other(rig, phone, remote):
    taking = remote.answer
    remote.answer = lambda event: web.Response(status=422) if "Bad" in str(event) else taking(event)
    await phone.text("Bad loan, 9000000001, 20/12/26")
    await phone.text("Good loan, 9000000002, 20/12/26")
    await rig.wait()
    assert [bool(each["ledger_ref"]) for each in (await rig.api("/complaints"))["complaints"]] == [False, True]
