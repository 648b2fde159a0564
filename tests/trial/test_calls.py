import asyncio
import datetime as dt
from random import Random

import pytest
from sqlalchemy import func, select
from structlog.testing import capture_logs

from tests.conftest import SUBSCRIBER
from tests.drills.nodes import until
from tests.trial.account import SECRET
from ucc1909.adapters.store.schema import outbox, texts
from ucc1909.gateway.channels import twilio
from ucc1909.sandbox.phone import TRIAL_HOPS, LineError, Phone

SENDER, DATE = "9000000001#", "201226"


async def dial(phone, *inputs):
    heard = await phone.call()
    for keys in inputs:
        heard = await (phone.press(keys) if keys else phone.stay_silent())
    return heard


async def filed(rig):
    return [(each["sender"], each["ucc_date"]) for each in (await rig.api("/complaints"))["complaints"]]


@pytest.mark.parametrize(
    "inputs",
    [
        pytest.param(["1", SENDER, DATE, "1", "#", "1"], id="no mistake"),
        pytest.param(["1", "90#", SENDER, "999999", DATE, "1", "#", "1"], id="two mistakes"),
        pytest.param([None, "1", "90#", SENDER, "999999", DATE, "1", "1"], id="three, so no RTN is asked for"),
    ],
)
async def test_a_complaint_is_filed_within_the_limits(rig, phone, inputs):
    heard = await dial(phone, *inputs)
    assert "registered" in heard.prompts
    assert not phone.on_call
    assert await filed(rig) == [("+919000000001", "2026-12-20")]


async def test_a_call_that_runs_out_ends_politely_and_goes_on_by_text(rig, phone):
    rig.carrier.on_trial = False
    heard = await dial(phone, None, "1", "90#", None, SENDER, None, "999999", DATE)
    assert "use_sms" in heard.prompts
    assert not phone.on_call
    await rig.wait()
    [text] = rig.carrier.texts
    assert "not filed yet" in text.body
    assert f"/twilio/trial/{SECRET}/texts/" in text.status_callback
    await phone.text("Loan offer, call 9000000002")
    assert await filed(rig) == [("+919000000001", "2026-12-20")]


async def test_no_caller_reaches_the_tenth_hop(phone):
    random, longest = Random(3), 0
    for _ in range(25):
        await phone.call()
        while phone.on_call:
            await phone.press(random.choice(["1", "1", "1", "2", "3", "4", "*", "*", "#", SENDER, DATE]))
        longest = max(longest, phone.hops)
    assert longest == TRIAL_HOPS - 1


async def test_asking_for_an_agent_is_no_transfer(phone):
    heard = await dial(phone, "0")
    assert heard.dial is None
    assert "use_sms" in heard.prompts


async def test_hanging_up_is_heard_at_the_secret_address(rig, phone):
    rig.carrier.on_trial = False
    await dial(phone, "1", SENDER)
    await phone.hang_up()
    await rig.wait()
    assert [text.number for text in rig.carrier.texts] == [SUBSCRIBER]


async def test_a_slow_store_gets_an_apology_in_time_and_the_input_is_kept(rig, phone, monkeypatch):
    await dial(phone, "1", SENDER, DATE, "1", "#")
    monkeypatch.setattr(twilio, "_TRIAL_PATIENCE_SECONDS", 0.2)
    done = asyncio.Event()
    rig.observers.append(lambda *_: done.set())
    with rig.gateway.database.transaction():
        assert (await phone.press("1")).prompts == ("apology",)
    await asyncio.wait_for(done.wait(), 10)
    assert await filed(rig) == [("+919000000001", "2026-12-20")]


async def test_a_turn_that_fails_after_the_apology_is_logged_with_its_cause(rig, phone, monkeypatch):
    apologised = asyncio.Event()

    async def failing_late(inbound):
        await apologised.wait()
        raise LookupError

    monkeypatch.setattr(twilio, "_TRIAL_PATIENCE_SECONDS", 0.01)
    monkeypatch.setattr(rig.gateway, "turn", failing_late)
    with capture_logs() as logs:
        assert (await phone.call()).prompts == ("apology",)
        apologised.set()
        await until(lambda: any(entry["event"] == "a call's turn failed" for entry in logs))
    assert [entry["event"] for entry in logs if entry["log_level"] != "info"] == [
        "a call's turn is late",
        "a call's turn failed",
    ]


async def test_a_text_is_filed_and_its_refused_reply_is_tried_once(rig, phone):
    heard = await phone.text("Loan offer, call 9000000002, 9000000001, 20/12/26")
    assert "registered" in heard.prompts
    assert "<Message" not in heard.twiml
    await rig.wait(dt.timedelta(seconds=1))
    [complaint] = (await rig.api("/complaints"))["complaints"]
    assert complaint["acknowledged_at"] is None
    with rig.gateway.database.engine.connect() as connection:
        assert connection.scalar(select(func.count()).select_from(outbox)) == 0
        assert connection.scalars(select(texts.c.status)).all() == ["failed"]


async def test_the_line_enforces_a_trials_limits(start_rig):
    """Against a gateway that keeps none of them."""
    rig = await start_rig(agent="+919800000099")

    class Signed(type(rig.line)):
        def path(self, webhook):
            return f"/twilio/{webhook}"

        async def _fetch(self, target, form, headers):
            assert not headers
            return await rig.line.post(str(target), form)

    line = Signed(session=None, url=rig.line.url, public_url=rig.line.url, auth_token="x", trial_secret=SECRET)
    phone = Phone(line, SUBSCRIBER)
    assert (await phone.text("hello")).words == ""
    with pytest.raises(LineError, match="transfer"):
        await dial(phone, "0")
    with pytest.raises(LineError, match="10 hops"):
        await dial(phone, *["1", "*"] * 5)
