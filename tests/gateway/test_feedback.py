import datetime as dt

import aiohttp
import pytest

from tests.conftest import SUBSCRIBER
from ucc1909.complaints.complaint import Channel, Grievance
from ucc1909.complaints.senders import Sender
from ucc1909.gateway.offers import offer

SUSPECT = "+919000000009"
MINUTE = dt.timedelta(minutes=1)


@pytest.fixture
async def rig(start_rig):
    return await start_rig(desk=True, operator="Jio")


async def ask(rig, recipients=(SUBSCRIBER,), **more):
    answer = await rig.api("/feedback", {"sender": SUSPECT, "recipients": list(recipients)} | more)
    await rig.wait()
    return answer["asked"]


async def accused(rig):
    return [each["sender"] for each in (await rig.api("/complaints"))["complaints"]]


@pytest.mark.parametrize(("recipients", "sample"), [(4, 4), (60, 10), (201, 11), (1000, 50)])
async def test_five_percent_are_asked_and_at_least_ten(rig, recipients, sample):
    numbers = [f"+9198{n:08}" for n in range(recipients)]
    assert await ask(rig, numbers + numbers[:2]) == sample
    texted = {text.number for text in rig.carrier.texts}
    assert len(texted) == sample and (recipients < 10 or texted != set(numbers[:sample]))


async def test_nobody_is_asked_twice_about_one_sender(rig):
    numbers = [f"+9198{n:08}" for n in range(25)]
    counts = [await ask(rig, numbers), await ask(rig, numbers)]
    for _ in range(3):
        await rig.wait(dt.timedelta(days=1))
        counts.append(await ask(rig, numbers))
    assert counts == [10, 0, 10, 5, 0]
    assert sorted(text.number for text in rig.carrier.texts) == numbers


@pytest.mark.parametrize(("word", "prompt"), [("Y", "registered"), ("yes", "registered"), ("n.", "offer_declined")])
async def test_only_a_y_files_and_only_once(rig, phone, word, prompt):
    await ask(rig, ucc_type="sms", ucc_date="2026-12-20")
    assert "9000000009 sent unusually many SMS on 20/12/26" in rig.carrier.texts[0].body
    assert (await phone.text(word)).prompts == (prompt,)
    assert (await phone.text("Y")).prompts == ("format",)
    assert await accused(rig) == [SUSPECT] * (prompt == "registered")


async def test_the_question_waits_for_a_dialog_and_takes_no_answer_meant_for_it(rig, phone):
    await phone.text("Loan offer, 9000000001")
    await ask(rig)
    assert (await phone.text("yesterday")).prompts == ("ask_rtn",)
    await rig.wait()
    assert rig.carrier.texts == []
    await rig.wait(10 * MINUTE)
    assert ["promotional call" in text.body for text in rig.carrier.texts] == [False, True]
    assert (await phone.text("yes")).prompts == ("ask_feedback",)
    await phone.text("Y")
    assert await accused(rig) == ["+919000000001", SUSPECT]


async def test_a_y_in_a_later_dialog_is_taken_and_the_dialog_goes_on(rig, phone):
    await ask(rig)
    await phone.text("Loan offer, 9000000001")
    assert (await phone.text("Y")).prompts == ("registered", "ask_date")


async def test_a_y_after_a_day_accuses_nobody(rig, phone):
    await ask(rig)
    rig.clock.advance(dt.timedelta(hours=24))
    await phone.text("Y")
    assert await accused(rig) == []


async def test_an_ignored_question_gives_way_to_the_subscribers_own_mail(rig, phone):
    await ask(rig)
    mailed = Grievance(sender=Sender("ABCDEF"), ucc_date=dt.date(2026, 12, 20), description="Loan")
    await rig.gateway.transact(lambda records: offer(records, SUBSCRIBER, mailed, Channel.EMAIL))
    await rig.wait(9 * MINUTE)
    assert len(rig.carrier.texts) == 1
    await rig.wait(MINUTE)
    await phone.text("Y")
    assert await accused(rig) == ["ABCDEF"]


@pytest.mark.parametrize("fault", [{"recipients": ["12"]}, {"recipients": []}, {"ucc_date": "2026-12-22"}])
async def test_a_bad_request_asks_nobody(rig, fault):
    with pytest.raises(aiohttp.ClientResponseError, match="422"):
        await ask(rig, **fault)
    assert rig.carrier.texts == []
