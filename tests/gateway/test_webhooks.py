import asyncio
import datetime as dt
import re
import time
from functools import partial
from xml.etree import ElementTree

import pytest
from sqlalchemy import text
from twilio.request_validator import RequestValidator

from tests.conftest import SUBSCRIBER
from tests.drills.nodes import until
from ucc1909.adapters.registers.importing import import_rows
from ucc1909.sandbox.phone import LineError

COMPLAINT = "Loan offer, 9000000001, 20/12/26"
FORM = {"MessageSid": "SM1", "From": SUBSCRIBER, "Body": COMPLAINT}


async def stored(rig):
    return (await rig.api("/complaints"))["complaints"]


async def keyed_to_read_back(phone):
    await phone.call()
    for keys in ("1", "9000000001#", "201226", "1", "#"):
        heard = await phone.press(keys)
    return heard


def rename_table(rig, old, new):
    with rig.gateway.database.transaction() as connection:
        connection.execute(text(f"ALTER TABLE {old} RENAME TO {new}"))


async def test_retries_that_overlap_get_the_same_bytes_and_file_once(rig):
    answers = await asyncio.gather(*(rig.line.post("/twilio/sms", FORM) for _ in range(8)))
    await rig.restart()
    assert {(each.twiml, each.prompts) for each in answers} == {
        ((await rig.line.post("/twilio/sms", FORM)).twiml, ("registered",))
    }
    assert len(await stored(rig)) == 1


async def test_a_retried_last_turn_of_a_call_files_and_texts_once(rig, phone):
    await keyed_to_read_back(phone)
    assert (await phone.press("1")).twiml == (await phone.retry()).twiml
    await rig.wait()
    assert (len(await stored(rig)), len(rig.carrier.texts)) == (1, 1)


async def test_a_failed_database_gives_5xx_and_no_urn_and_the_retry_files(rig):
    rename_table(rig, "turns", "gone")
    with pytest.raises(LineError, match="503"):
        await rig.line.post("/twilio/sms", FORM)
    assert await stored(rig) == []
    rename_table(rig, "gone", "turns")
    assert (await rig.line.post("/twilio/sms", FORM)).prompts == ("registered",)


async def test_a_urn_that_twilio_no_longer_waits_for_is_texted(rig):
    arrived, hung_up = asyncio.Event(), asyncio.Event()
    take_turn = rig.gateway.turn

    async def stalled(inbound):
        arrived.set()
        await until(inbound.is_forsaken)
        try:
            return await take_turn(inbound)
        finally:
            hung_up.set()

    rig.gateway.turn = stalled
    first_try = asyncio.create_task(rig.line.post("/twilio/sms", FORM))
    await arrived.wait()
    first_try.cancel()
    await hung_up.wait()
    del rig.gateway.turn
    assert [each["acknowledged_at"] for each in await stored(rig)] == [None]
    await rig.wait()
    [complaint], [text] = await stored(rig), rig.carrier.texts
    assert complaint["urn"] in text.body and complaint["acknowledged_at"]
    assert (await rig.line.post("/twilio/sms", FORM)).words == text.body


async def test_a_caller_hears_an_apology_and_the_draft_is_texted_later(rig, phone):
    await keyed_to_read_back(phone)
    rename_table(rig, "turns", "gone")
    assert ((await phone.press("1")).prompts, phone.on_call) == (("apology",), False)
    rename_table(rig, "gone", "turns")
    await rig.wait(dt.timedelta(minutes=5))
    assert "9000000001" in rig.carrier.texts[0].body


@pytest.mark.parametrize("zone", ["UTC", "America/Los_Angeles", "Pacific/Kiritimati"])
@pytest.mark.parametrize(("utc", "kind"), [("2026-12-21T18:29Z", "complaint"), ("2026-12-21T18:30Z", "report")])
async def test_days_are_indias_whatever_the_servers_zone(start_rig, monkeypatch, zone, utc, kind):
    with monkeypatch.context() as patched:
        patched.setenv("TZ", zone)
        time.tzset()
        rig = await start_rig(now=dt.datetime.fromisoformat(utc))
        await rig.phone(SUBSCRIBER).text("Loan offer, 9000000001, 14/12/26")
    time.tzset()
    assert (await stored(rig))[0]["kind"] == kind


async def test_the_registers_give_the_owner_and_the_oap(rig, phone):
    import_rows(rig.gateway.database, "headers", [("ABCDEF", "Example Traders")])
    import_rows(rig.gateway.database, "series", [("9000", "Airtel", "Delhi")])
    import_rows(rig.gateway.database, "ported", [("9000000002", "Jio", "Delhi")])
    for sender in ("BZ-ABCDEF", "9000000001", "9000000002"):
        await phone.text(f"Loan offer, {sender}, 20/12/26")
    found = [(each["sender_owner"], each["oap"]) for each in await stored(rig)]
    assert found == [("Example Traders", "BSNL"), (None, "Airtel"), (None, "Jio")]


async def test_every_question_on_a_call_takes_speech_and_keys_and_reports_silence(phone):
    heard = [await phone.call()] + [await phone.press(keys) for keys in ("1", "9000000001#", "201226", "1", "#")]
    assert [each.prompts[-1] for each in heard] == [
        "menu",
        "ask_sender",
        "ask_date",
        "ask_description",
        "ask_rtn",
        "confirm",
    ]
    assert [each.gather.get("numDigits") for each in heard] == ["1", None, "6", "1", None, "1"]
    wanted = {"input": "dtmf speech", "actionOnEmptyResult": "true", "profanityFilter": "false", "language": "en-IN"}
    assert all(wanted.items() <= each.gather.items() and each.gather["hints"] for each in heard)


async def test_the_urn_is_read_twice_digit_by_digit_and_texted(rig, phone):
    await keyed_to_read_back(phone)
    heard = await phone.press("1")
    await rig.wait()
    [complaint] = await stored(rig)
    assert re.sub(r"\D", "", heard.words) == complaint["urn"] * 2 and not re.search(r"\d\d", heard.words)
    assert complaint["urn"] in rig.carrier.texts[0].body and "<Hangup" in heard.twiml


async def test_hindi_sets_the_voice_and_the_recogniser(start_rig):
    phone = (await start_rig(voices="hi=Google.hi-IN-Standard-A")).phone(SUBSCRIBER)
    await phone.call()
    heard = await phone.press("2")
    voices = {(say.get("language"), say.get("voice")) for say in ElementTree.fromstring(heard.twiml).iter("Say")}
    assert (heard.gather["language"], voices) == ("hi-IN", {("hi-IN", "Google.hi-IN-Standard-A")})


async def test_a_callers_words_stay_text_in_the_read_back(rig, phone):
    await phone.call()
    for keys in ("1", "9000000001#", "201226"):
        await phone.press(keys)
    await phone.say("loan </Say><Dial>1</Dial> & {date} \x0b\x00\uffff more")
    heard = await phone.press("#")
    assert "loan </Say><Dial>1</Dial> & {date}" in heard.words and heard.dial is None


async def test_a_key_pressed_just_before_hanging_up_still_counts(rig, phone):
    heard = await keyed_to_read_back(phone)
    form = {"CallSid": phone._call_id, "From": SUBSCRIBER, "CallStatus": "completed", "Digits": "1"}
    await rig.line.post(heard.gather["action"], form)
    assert len(await stored(rig)) == 1


@pytest.mark.parametrize("caller", ["anonymous", "", "+266696687", "+86282452253", "client:someone", "sip:a@b"])
async def test_a_withheld_caller_is_told_to_call_from_the_right_number(rig, caller):
    phone = rig.phone(caller)
    assert ((await phone.call()).prompts, phone.on_call) == (("withheld",), False)


async def test_a_text_from_a_machine_gets_no_reply(rig):
    assert (await rig.phone("VM-ABCDEF").text(COMPLAINT)).words == ""


@pytest.mark.parametrize(
    "request_options",
    [
        {"data": FORM},
        {"data": FORM, "headers": {"X-Twilio-Signature": "AAAA"}},
        {"data": FORM, "headers": {"X-Twilio-Signature": "é"}},
        {"json": FORM, "headers": {"X-Twilio-Signature": "AAAA"}},
        {"data": b"\xff=%ff", "headers": {"Content-Type": "application/x-www-form-urlencoded"}},
    ],
)
@pytest.mark.parametrize("path", ["/twilio/sms", "/twilio/voice", "/twilio/voice/status", "/twilio/texts/1/0"])
async def test_an_unsigned_request_is_refused(rig, path, request_options):
    async with rig.line.session.post(rig.line.url + path, **request_options) as response:
        assert response.status == 403


async def test_a_field_repeated_after_signing_is_refused(rig):
    signature = RequestValidator(rig.line.auth_token).compute_signature(f"{rig.line.public_url}/twilio/sms", FORM)
    post = partial(rig.line.session.post, f"{rig.line.url}/twilio/sms", headers={"X-Twilio-Signature": signature})
    async with post(data=FORM) as signed, post(data=[*FORM.items(), ("Body", "more")]) as added_to:
        assert (signed.status, added_to.status) == (200, 403)


async def test_the_signature_is_checked_against_the_public_url(start_rig):
    rig = await start_rig(public_url="https://bot.example/prefix", twilio_auth_token="12345")
    phone = rig.phone(SUBSCRIBER)
    assert (await phone.call()).gather["action"].startswith("https://bot.example/prefix/twilio/voice")
    assert (await phone.press("1")).prompts == ("ask_sender",)


@pytest.mark.parametrize("chunked", [None, True])
async def test_an_oversized_body_gets_413(rig, chunked):
    async with rig.line.session.post(
        f"{rig.line.url}/twilio/sms", data={"Body": "x" * 70_000}, chunked=chunked
    ) as response:
        assert response.status == 413


async def test_the_longest_hindi_text_is_filed_and_a_longer_one_is_told_why_not(phone):
    ending = ", 9000000001, 20/12/26"
    assert (await phone.text("ल" * (4000 - len(ending)) + ending)).prompts == ("registered",)
    assert (await phone.text("ल" * 4000 + ending)).prompts == ("too_long",)


async def test_a_webhook_with_no_id_is_a_bad_request(rig):
    with pytest.raises(LineError, match="400: MessageSid"):
        await rig.line.post("/twilio/sms", {"From": SUBSCRIBER, "Body": COMPLAINT})
