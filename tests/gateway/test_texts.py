import datetime as dt

import pytest
from sqlalchemy import select

from tests.conftest import SUBSCRIBER
from ucc1909.adapters.store.schema import texts

SECOND, MINUTE = dt.timedelta(seconds=1), dt.timedelta(minutes=1)


@pytest.fixture
async def rtn_unanswered(rig, phone):
    await phone.text("Loan offer, 9000000001")
    await phone.text("yesterday")
    rig.clock.advance(10 * MINUTE)


async def status(rig):
    return await rig.gateway.database.read(lambda connection: connection.scalar(select(texts.c.status)))


async def report(rig, status, sent=-1, **more):
    await rig.line.post(rig.carrier.texts[sent].status_callback, {"MessageStatus": status, **more})


@pytest.mark.parametrize(
    ("fault", "sent_after"),
    [
        ((429, 20429), [0, 1, 1]),
        ((400, 21611), [0, 1, 1]),
        ((500, None), [0, 1, 1]),
        ((401, 20003), [0, 0, 1]),
        ((400, 21608), [0, 0, 1]),
        ((400, 21610), [0, 0, 0]),
        ((400, 21614), [0, 0, 0]),
    ],
)
async def test_the_carriers_errors_are_sorted(rig, rtn_unanswered, fault, sent_after):
    rig.carrier.faults.append(fault)
    counts = []
    for pause in (0 * SECOND, SECOND, 5 * MINUTE):
        await rig.wait(pause)
        counts.append(len(rig.carrier.texts))
    assert (counts, await status(rig)) == (sent_after, "sent" if sent_after[-1] else "failed")


async def test_a_texted_urn_is_acknowledged_when_the_carrier_takes_it(rig, rtn_unanswered):
    rig.carrier.faults.append((429, 20429))
    await rig.wait()
    assert (await rig.api("/complaints"))["complaints"][0]["acknowledged_at"] is None
    await rig.wait(MINUTE)
    assert (await rig.api("/complaints"))["complaints"][0]["acknowledged_at"] == "2026-12-21T10:11:00+05:30"


async def test_a_final_delivery_status_is_never_overwritten(rig, rtn_unanswered):
    await rig.wait()
    await report(rig, "delivered")
    await report(rig, "sent")
    assert await status(rig) == "delivered"


@pytest.mark.parametrize(("code", "sendings"), [("30003", 4), ("30007", 1)])
async def test_only_a_passing_delivery_failure_is_resent_and_not_for_ever(rig, rtn_unanswered, code, sendings):
    await rig.wait()
    for _ in range(6):
        await report(rig, "undelivered", ErrorCode=code)
        await report(rig, "undelivered", sent=0, ErrorCode=code)
        await rig.wait(dt.timedelta(hours=5))
    assert (len(rig.carrier.texts), await status(rig)) == (sendings, "undelivered")


async def test_whatsapp_is_used_only_while_it_would_deliver(rig, phone):
    await phone.text("Loan offer, 9000000001", whatsapp=True)
    await phone.text("yesterday", whatsapp=True)
    await rig.wait(10 * MINUTE)
    await rig.wait(dt.timedelta(days=1))
    [complaint] = (await rig.api("/complaints"))["complaints"]
    await rig.api(
        f"/complaints/{complaint['urn']}/updates", {"id": "1", "status": "resolved", "action_taken": "Warned"}
    )
    await rig.wait()
    assert [text.address for text in rig.carrier.texts] == [f"whatsapp:{SUBSCRIBER}", SUBSCRIBER]
