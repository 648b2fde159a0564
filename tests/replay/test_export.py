import datetime as dt
import re

import pytest

from tests.conftest import NOW, SUBSCRIBER
from ucc1909.adapters.registers.importing import import_rows
from ucc1909.complaints.complaint import Channel
from ucc1909.dialogs.messages import Act
from ucc1909.sandbox.transcripts.exporting import export
from ucc1909.sandbox.transcripts.masking import Mask
from ucc1909.sandbox.transcripts.recording import Recorder


@pytest.mark.parametrize(
    ("written", "masked"),
    [
        ("+91 98123 45670", "+91 95555 55001"),
        ("098123-45670.", "095555-55001."),
        ("call9812345670now", "call9555555001now"),
        ("wa.me/919812345670", "wa.me/919555555001"),
        ("9 8 1 2 3 4 5 6 7 0", "9 5 5 5 5 5 5 0 0 1"),
        ("98.12.34.56.70", "95.55.55.50.01"),
        ("९८१२३४५६७०", "9555555001"),
        ("98123\u200b45670", "9555555001"),
        ("98123, 45670", "9555555001"),
        ("nine eight one two three four five six seven zero", "9555555001"),
        ("98123 four five six seven zero", "9555555001"),
        ("9812345670 9812345671/9812345670", "9555555001 9555555002/9555555001"),
        ("20-12-2026 10:30 9812345670 20/12/26", "20-12-2026 10:30 9555555001 20/12/26"),
        ("9812345670, 201226", "9555555001, 201226"),
        ("9812345670 20122026", "9555555001 20122026"),
        ("1401234567", "1405555002"),
        ("1800 123 4567", "1800 555 5002"),
        ("011-23456789", "011-55555002"),
        ("+44 7700 900123", "+44 7755 555002"),
        ("981234567", "955555002"),
        ("Rs 5,00,000 from 56767 on 201226", "Rs 5,00,000 from 56767 on 201226"),
    ],
)
def test_a_number_gets_one_stand_in_however_it_is_written(written, masked):
    mask = Mask()
    assert mask("9812345670") == "9555555001"
    assert mask(written) == masked


def test_a_number_is_never_its_own_stand_in():
    assert Mask()("9555555001") == "9555555002"


@pytest.fixture
def exported(fault_of):
    """The transcript of the subscriber's latest complaint, once it is seen to replay."""

    async def exported(rig):
        urn = (await rig.api("/complaints"))["complaints"][-1]["urn"]
        with rig.gateway.database.engine.connect() as connection:
            done = await export(connection, rig.settings, urn)
        assert done.difference is None
        assert await fault_of(done.text) is None
        assert not re.search(f"9800000001|98123|45670|76543|{urn}", done.text)
        return done.text

    return exported


async def test_a_complaint_that_the_timer_filed_is_exported_with_the_wait(rig, phone, exported):
    await phone.text("Loan offer, 9812345670")
    assert (await phone.text("today")).prompts == ("ask_rtn",)
    await rig.wait(dt.timedelta(minutes=10))
    assert "wait 10m" in await exported(rig)


async def test_a_complaint_is_exported_with_its_later_life(rig, phone, exported):
    await phone.text("Loan offer, call +91 76543 21098 for low rates")
    await phone.text("98123 45670")
    await rig.wait(dt.timedelta(seconds=75))
    await phone.text("today")
    [complaint] = (await rig.api("/complaints"))["complaints"]
    await rig.wait(dt.timedelta(days=1))
    update = {"id": "a", "status": "resolved", "action_taken": "9812345670 was warned"}
    await rig.api(f"/complaints/{complaint['urn']}/updates", update)
    await rig.wait(dt.timedelta(hours=2))
    await phone.text(f"reopen {complaint['urn']} it goes on from 9812345670")
    text = await exported(rig)
    assert "wait 1m15s\n> today\n" in text and "> reopen {urn} it" in text and "< [reopened]" in text


async def test_a_dropped_call_that_a_timer_files_is_exported(rig, phone, exported):
    await phone.call()
    await phone.press("1")
    await phone.press("9812345670#")
    await phone.say("yesterday")
    await phone.say("a loan")
    await phone.hang_up()
    await phone.text("1")
    await rig.wait(dt.timedelta(minutes=11))
    assert "> hang up\nsms " in await exported(rig)


async def test_a_call_takes_the_register_rows_that_it_used(rig, phone, exported):
    import_rows(rig.gateway.database, "headers", [("ACMEIN", 'Acme "A", Ltd'), ("OTHERS", "Other")])
    await phone.call()
    for keys in ("1", "226346#", "1", "201226", "1"):
        await phone.press(keys)
    await phone.say("nine eight one two three four five six seven zero")
    await phone.press("1")
    text = await exported(rig)
    assert "register headers ACMEIN" in text and "OTHERS" not in text and "eight" not in text


@pytest.mark.parametrize(("opening", "is_needed"), [("thanks", False), ("status", True)])
async def test_earlier_conversations_come_along_only_if_it_rests_on_them(rig, phone, exported, opening, is_needed):
    await phone.text("Flats for sale, 7654321098, today")
    await rig.wait(dt.timedelta(hours=3))
    await phone.text(opening)
    await phone.text("Loan offer, 9812345670, today")
    assert ("Flats" in await exported(rig)) is is_needed


async def test_a_conversation_that_no_longer_replays_is_exported_with_the_difference(start_rig):
    rig = await start_rig()
    await rig.phone(SUBSCRIBER).text("Loan offer, 9812345670, today")
    [complaint] = (await rig.api("/complaints"))["complaints"]
    with rig.gateway.database.transaction() as connection:
        connection.exec_driver_sql("UPDATE turns SET prompts = 'menu'")
        done = await export(connection, rig.settings, complaint["urn"])
    assert "< [menu]" in done.text and "actual:   [registered]" in done.difference


async def test_a_recording_of_two_phones_replays(fault_of):
    caller, recorder = "+919800000002", Recorder(NOW, rules="vi-2024", agent=None)
    recorder.input(caller, Act.CALL)
    recorder.reply(["welcome", "menu"])
    recorder.ledger(is_down=True)
    recorder.input(SUBSCRIBER, Act.TEXT, ' "Loan" {urn}\n9000000001, today', Channel.WHATSAPP)
    recorder.reply(["registered"])
    recorder.filed(SUBSCRIBER, "354600000001")
    recorder.input(caller, Act.SPEECH, "silence")
    recorder.reply(["not_understood", "menu"])
    recorder.wait_until(NOW + dt.timedelta(seconds=90))
    recorder.update("354600000001", {"status": "resolved", "action_taken": 'Told "stop"', "remarks": None})
    recorder.complaint("354600000001", {"action_taken": 'Told "stop"', "channel": "whatsapp", "rule_book": "vi-2024"})
    recorder.input(SUBSCRIBER, Act.TEXT, "withdraw 354600000001")
    recorder.reply(["withdrawn"])
    assert await fault_of(recorder.text()) is None
