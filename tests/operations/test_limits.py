import datetime as dt

import pytest

from tests.operations.scenes import MINUTE, file_by_call, rows
from ucc1909.adapters.store import schema
from ucc1909.gateway.http import MAX_BODY_BYTES
from ucc1909.nlp.facts import MAX_TEXT_LENGTH

SECOND = dt.timedelta(seconds=1)


@pytest.mark.parametrize("path", ["/twilio/sms", "/api/v1/complaints/100000000000/updates"])
@pytest.mark.parametrize("chunked", [None, True])
async def test_a_body_past_the_limit_is_refused(rig, path, chunked):
    headers = {"Authorization": f"Bearer {rig.api_token}", "Content-Type": "application/x-www-form-urlencoded"}

    async def status(size):
        async with rig.line.session.post(
            rig.line.url + path, data=b"a" * size, headers=headers, chunked=chunked
        ) as got:
            return got.status

    assert await status(MAX_BODY_BYTES - 1) in (400, 403)
    assert await status(MAX_BODY_BYTES + 1) == 413


@pytest.mark.parametrize("words", ["loan offer ", "लोन का ऑफ़र ", "🎉"])
async def test_the_longest_text_is_filed_and_a_longer_one_explained(rig, phone, words):
    def complaint(length):
        tail = ", 9000000001, 20/12/26"
        return f"Loan {words * length}"[: length - len(tail)] + tail

    assert (await phone.text(complaint(MAX_TEXT_LENGTH + 1))).prompts == ("too_long",)
    assert await rows(rig, schema.complaints) == []
    assert (await phone.text(complaint(MAX_TEXT_LENGTH))).prompts == ("registered",)


async def test_a_text_that_is_too_long_is_explained_even_after_many_that_led_nowhere(phone):
    assert [(await phone.text("Away")).prompts for _ in range(9)][-1] == ()
    assert (await phone.text("Loan offer " * MAX_TEXT_LENGTH)).prompts == ("too_long",)


async def test_fifty_guided_complaints_in_a_sitting_pass_with_a_slip_in_each(rig, phone):
    for sender in range(9000000001, 9000000051):
        for text in ("COMPLAIN", "what?", str(sender), "yesterday", "a loan offer", "none"):
            heard = await phone.text(text)
            rig.clock.advance(5 * SECOND)
            assert heard.words
        assert heard.prompts == ("registered",)
    assert len(await rows(rig, schema.complaints)) == 50


async def test_past_the_limit_one_subscriber_is_told_once_and_loses_nothing(start_rig):
    rig = await start_rig(turns_per_sitting=2)
    phone = rig.phone("+919800000001")
    await phone.text("Loan offer, 9000000001")
    await phone.retry()
    assert (await phone.text("HELP")).prompts == ("ask_date",)
    await rig.restart()
    assert [(await phone.text("20/12/26")).prompts for _ in range(2)] == [("over_limit",), ()]
    assert ((await phone.call()).prompts, phone.on_call) == (("over_limit",), False)
    assert (await rig.phone("+919800000002").text("Flats, 9000000002, 20/12/26")).prompts == ("registered",)
    await rig.wait(60 * MINUTE)
    assert (await phone.text("20/12/26")).prompts == ("ask_rtn",)
    assert rig.carrier.texts == []


async def test_a_call_ends_at_its_last_input_and_goes_on_by_text(rig, phone):
    await phone.call()
    await phone.press("1")
    await phone.press("9000000001")
    for _ in range(rig.settings.policy.inputs_per_call - 2):
        heard = await phone.say("repeat")
    assert (heard.prompts, phone.on_call) == (("use_sms",), False)
    await rig.wait()
    assert len(rig.carrier.texts) == 1
    assert (await phone.text("20/12/26")).prompts == ("ask_description",)


async def test_calls_that_lead_nowhere_bring_only_a_few_texts(rig, phone):
    for _ in range(10):
        if (await phone.call()).gather:
            await phone.press("0")
        await phone.hang_up()
    await rig.wait()
    assert [text.number for text in rig.carrier.texts] == [phone.number] * 7


async def test_no_number_that_a_subscriber_names_is_texted(rig, phone):
    await file_by_call(phone, "9000000001")
    for text in (
        "Loan offer call 9000000003, 9000000002, 20/12/26",
        "From: +919000000004 To: +919000000005 please reply to 9000000006",
        "STATUS 9000000004",
        "BLOCK 1 for 9000000004",
        "Flats, 9000000007, 20/12/26 &From=%2B919000000008&To=%2B919000000008",
        '</Message><Message to="+919000000008">hi, 9000000009, 20/12/26',
        "Insurance, 9000000010",
    ):
        twiml = (await phone.text(text)).twiml
        assert twiml.count("<Message") == twiml.count("<Message>") == 1
    await rig.wait(180 * MINUTE)
    for complaint in await rows(rig, schema.complaints):
        await rig.api(f"/complaints/{complaint.urn}/updates", {"id": "1", "status": "resolved", "action_taken": "Cut"})
    await rig.wait()
    assert len(rig.carrier.texts) > 3 and {text.number for text in rig.carrier.texts} == {phone.number}


@pytest.mark.parametrize("machine", ["VM-HDFCBK", "56161", "1909"])
async def test_a_header_or_short_code_gets_no_answer(rig, machine):
    assert (await rig.phone(machine).text("Loan offer, 9000000001")).words == ""
    await rig.wait(180 * MINUTE)
    assert rig.carrier.texts == []
