import datetime as dt
import secrets
from dataclasses import replace
from pathlib import Path

import pytest

from tests.conftest import SUBSCRIBER
from ucc1909.dialogs.charts import CallChart, TextChart
from ucc1909.sandbox.browser import handset, switchboard, tape
from ucc1909.sandbox.browser.diagram import lay_out
from ucc1909.sandbox.phone import Phone
from ucc1909.sandbox.rig import Rig
from ucc1909.sandbox.transcripts import script
from ucc1909.sandbox.transcripts.player import play

WHOLE = "Loan offer, 9000000001, 20/12/26"
OTHER = "+919800000777"


async def replays(transcript):
    result = await play(script.parse(Path("saved.dialog"), transcript.encode()))
    assert (result.failure, result.error) == (None, None), transcript


async def test_each_sample_does_what_its_label_says(visitor):
    seen = {}
    for place, sample in enumerate((await visitor.view())["samples"]):
        number = f"+91981000000{place}"
        await visitor.do("text", number=number, text=sample["text"])
        view = await visitor.view(number)
        filed = view["complaint"]
        seen[sample["shows"]] = (filed["kind"], filed["sender"]) if filed else view["dialogs"]["sms"]["state"]
    assert seen == {
        "In the prescribed format": ("complaint", "+919000000001"),
        "Text alone, so 1909 asks": "ask_sender",
        "From a header": ("complaint", "TARVIK"),
        "In your own words": ("complaint", "+919000000004"),
        "In Hindi": ("complaint", "+919000000005"),
        "Too old for a complaint": ("report", "+919000000006"),
    }


async def test_keys_are_gathered_as_the_twiml_asks(visitor):
    async def stands():
        view = await visitor.view()
        return view["dialogs"]["call"]["state"], view["call"]["keys"]

    await visitor.do("call")
    await visitor.press("1")
    await visitor.press("9000000001")
    assert await stands() == ("ask_sender", "9000000001")
    await visitor.press("#20122")
    assert await stands() == ("ask_date", "20122")
    await visitor.press("6")
    assert await stands() == ("ask_description", "")
    await visitor.press("1" + "9000000002")
    await visitor.do("pause")
    assert await stands() == ("confirm", "")
    assert (await visitor.view())["dialogs"]["call"]["draft"]["rtns"] == ["+919000000002"]


async def test_a_call_that_the_gateway_gives_up_ends_on_the_phone(visitor):
    await visitor.do("call")
    await visitor.do("call", expect=409)
    await visitor.do("wait", minutes=10)
    assert (await visitor.view())["call"]["status"] == "none"
    assert "the call has ended" in await visitor.do("press", key="1", expect=409)
    await visitor.do("call")
    assert (await visitor.view())["call"]["status"] == "listening"


async def test_a_transfer_waits_for_the_agent(start_rig, visit):
    visitor = await visit(await start_rig(agent="+919811111111"))
    await visitor.do("call")
    await visitor.do("say", text="agent")
    assert (await visitor.view())["call"]["status"] == "transferring"
    await visitor.do("transfer", answered=True)
    assert (await visitor.view())["call"]["status"] == "none"
    await replays(await visitor.transcript())


async def test_a_timer_fires_at_its_own_time_within_a_long_wait(visitor):
    for text in ("Loan offer, 9000000001", "today"):
        await visitor.do("text", text=text)
    await visitor.do("wait", minutes=120)
    view = await visitor.view()
    assert view["now"] == "2026-12-21T12:00:00+05:30"
    assert view["thread"][-1]["at"] == view["complaint"]["acknowledged_at"] == "2026-12-21T10:10:00+05:30"
    assert view["complaint"]["received_at"] == "2026-12-21T10:00:00+05:30"
    assert view["complaint"]["urn"] in view["thread"][-1]["text"]


async def test_turns_from_elsewhere_show_once(rig, visitor):
    phone = rig.phone(OTHER)
    heard = await phone.text(WHOLE)
    await phone.retry()
    await phone.call()
    assert (await visitor.view())["others"] == [OTHER]
    assert await visitor.thread(OTHER) == [("sent", WHOLE), ("received", heard.words)]
    assert (await visitor.view(OTHER))["call"]["status"] == "elsewhere"
    await visitor.do("press", number=OTHER, key="1", expect=409)


async def test_a_reply_that_a_trial_would_not_deliver_shows(start_rig, visit):
    secret = secrets.token_urlsafe(32)
    rig = await start_rig(twilio_trial_secret=secret)
    visitor = await visit(rig)
    heard = await Phone(replace(rig.line, trial_secret=secret), OTHER).text(WHOLE)
    await rig.wait()
    view = await visitor.view("")
    assert (heard.words, view["number"]) == ("", OTHER)
    assert [bubble["kind"] for bubble in view["thread"]] == ["sent", "received"]
    assert view["complaint"]["urn"] in view["thread"][1]["text"]


async def test_a_real_carriers_subscribers_are_left_alone(rig, visitor):
    rig.carrier.shares_outbox = True
    await visitor.view(OTHER)
    assert OTHER not in rig.carrier.phones
    assert "real complaints" in await visitor.do("wait", minutes=1, expect=409)
    assert not rig.clock.ahead


async def test_a_long_conversation_replays(visitor):
    await visitor.do("text", text=WHOLE)
    first = (await visitor.view())["complaint"]["urn"]
    await visitor.do("ledger", down=True)
    await visitor.do("call")
    await visitor.press("1" + "9000000002#")
    await visitor.do("say", text="yesterday")
    await visitor.do("hang-up")
    await visitor.do("text", text='"Flats" for sale\n# cheap')
    await visitor.do("wait", minutes=120)
    await visitor.do("ledger", down=False)
    await visitor.do("answer", urn=first, status="resolved", action_taken="Sender's line barred", cdr_matched=True)
    await visitor.do("text", text=f"REOPEN {first} it goes on")
    await visitor.do("call")
    await visitor.do("pause")
    transcript = await visitor.transcript()
    assert first not in transcript
    assert {"ledger down", "> hang up", "> silence", "text [registered]"} <= set(transcript.splitlines())
    await replays(transcript)


async def test_memory_is_bounded(rig, visitor, monkeypatch):
    monkeypatch.setattr(handset, "MOST_BUBBLES", 4)
    monkeypatch.setattr(tape, "MOST_STEPS", 2)
    monkeypatch.setattr(switchboard, "MOST_HANDSETS", 2)
    for day in (17, 18, 19):
        await visitor.do("text", text=f"Loan offer, 9000000001, {day}/12/26")
    await visitor.do("answer", urn=(await visitor.view())["complaint"]["urn"], status="closed")
    assert len(await visitor.thread()) == 4
    assert (rig.carrier.texts, rig.ledger.events) == ([], [])
    transcript = await visitor.transcript()
    assert "19/12/26" not in transcript
    assert "Only the first 2 steps" in transcript
    await replays(transcript)

    for number in ("+919800000002", "+919800000003"):
        await visitor.do("text", number=number, text="HELP")
    assert rig.carrier.phones == {"+919800000002", "+919800000003"}
    assert await visitor.thread() == []


async def test_a_second_run_goes_on_from_the_moved_time_with_a_new_subscriber(database_url, visit):
    async with Rig(database_url=database_url) as first:
        first.ledger.is_down = True
        await first.wait(dt.timedelta(days=2))
        await first.phone(SUBSCRIBER).text("Loan offer, 9000000001, today")
    async with Rig(database_url=database_url) as second:
        await second.wait()
        visitor = await visit(second)
        assert (await visitor.view())["complaint"]["ledger_ref"].startswith("local:1:")
        assert (await visitor.view(""))["number"] == "+919800000002"


@pytest.mark.parametrize("chart", [TextChart, CallChart])
def test_every_state_has_a_place_of_its_own(chart):
    nodes = lay_out(chart)
    assert {node.id for node in nodes} == {state.id for state in chart.states}
    for node in nodes:
        assert all(abs(node.row - each.row) >= 1 for each in nodes if each.column == node.column and each is not node)
