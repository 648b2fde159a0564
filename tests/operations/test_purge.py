import asyncio
import datetime as dt
import re

import pytest

from tests.operations.scenes import command, file_by_call, rows
from ucc1909.adapters.store import intake, schema, upkeep
from ucc1909.gateway import retention

on_both = pytest.mark.databases("sqlite", "postgresql")
DAY = dt.timedelta(days=1)
THREE_YEARS = 1096 * DAY
NOTHING = {"complaints": 0, "turns": 0, "texts": 0, "mails": 0, "api requests": 0, "dialogs": 0, "desk cases": 0}


async def purge(rig, after=dt.timedelta(), **options):
    """No timer or worker runs in the time that passes."""
    rig.clock.advance(after)
    return await asyncio.to_thread(retention.purge, rig.gateway.database, rig.clock(), 90, **options)


async def file(phone, sender=9000000001):
    return re.search(r"\d{12}", (await phone.text(f"Zebra loan, {sender}, yesterday")).words)[0]


@on_both
async def test_conversations_go_first_and_complaints_after_three_years(rig, phone, monkeypatch):
    monkeypatch.setattr(upkeep, "BATCH", 2)
    monkeypatch.setattr(upkeep, "_PAUSE_SECONDS", 0)
    await file_by_call(phone)
    for number in range(4):
        urn = await file(caller := rig.phone(f"+91980000010{number}"))
    await rig.wait()
    assert await purge(rig, 90 * DAY) == NOTHING
    expected = NOTHING | {"turns": 11, "texts": 1, "dialogs": 5}
    assert await purge(rig, DAY, dry_run=True) == await purge(rig) == expected
    assert await rows(rig, schema.turns) == await rows(rig, schema.texts) == []
    assert {row.snapshot for row in await rows(rig, schema.dialogs)} == {'{"version":1,"carrier":"twilio"}'}
    assert await purge(rig, THREE_YEARS - 91 * DAY) == NOTHING
    assert urn in (await caller.text("STATUS")).words
    assert (await purge(rig, DAY, dry_run=True))["complaints"] == 5
    assert await purge(rig) == NOTHING | {"complaints": 5, "dialogs": 4}
    assert await rows(rig, schema.complaints) == await rows(rig, schema.events) == []


async def test_mails_and_apps_requests_are_conversations_too(rig):
    def keep(connection):
        intake.keep_response(connection, "1", intake.Response("", 201, "Zebra"), rig.clock())
        words = dict.fromkeys(("key", "address", "subject", "text", "outcome"), "Zebra")
        intake.keep_mail(connection, at=rig.clock(), draft={}, answered=True, **words)

    await rig.gateway.database.write(keep)
    assert await purge(rig, 90 * DAY) == NOTHING
    assert await purge(rig, DAY) == NOTHING | {"mails": 1, "api requests": 1}


@on_both
async def test_three_years_run_from_the_last_thing_that_happened(rig, phone):
    urn = await file(phone)
    await rig.wait(30 * DAY)
    await rig.api(f"/complaints/{urn}/updates", {"id": "1", "status": "closed", "action_taken": "Warned"})
    await rig.wait()
    assert [(await purge(rig, after))["complaints"] for after in (THREE_YEARS, DAY)] == [0, 1]


@on_both
async def test_what_is_still_to_be_handed_over_stays(rig, phone):
    await file_by_call(phone)
    rig.carrier.faults.append((500, None))
    await rig.wait()
    await file(rig.phone("+919800000002"))
    removed = await purge(rig, THREE_YEARS + DAY)
    assert (removed["complaints"], removed["texts"]) == (0, 0)
    await rig.wait()
    assert (len(rig.ledger.events), len(rig.carrier.texts)) == (2, 1)


@on_both
async def test_a_dialog_in_progress_stays(rig, phone):
    await file(phone)
    await rig.wait()
    await phone.text("Flats, 9000000002")
    await phone.text("yesterday")
    removed = await purge(rig, THREE_YEARS + DAY)
    assert (removed["complaints"], removed["dialogs"]) == (0, 0)
    await rig.wait()
    assert [row.sender for row in await rows(rig, schema.complaints)] == ["+919000000001", "+919000000002"]


@on_both
async def test_a_language_and_a_preference_stay(rig, phone):
    await phone.text("HINDI")
    await phone.text("BLOCK 1")
    await rig.wait()
    await purge(rig, 2 * THREE_YEARS)
    assert (await rig.api(f"/preferences/{phone.number}"))["blocked_categories"] == [1]
    assert [event.type for event in await rows(rig, schema.events)] == ["preference"]
    assert re.search("[\u0904-\u0939]", (await phone.text("Loan offer, 9000000001")).words)


@on_both
async def test_a_dialog_that_wakes_during_the_purge_is_left(rig, phone):
    await phone.text("hello")
    rig.clock.advance(100 * DAY)
    loop = asyncio.get_running_loop()

    def wake_first(snapshot, has_complaints):
        asyncio.run_coroutine_threadsafe(phone.text("Loan offer, 9000000001"), loop).result()

    assert await asyncio.to_thread(upkeep.Purge(rig.gateway.database).dialogs, rig.clock() - 90 * DAY, wake_first) == 0
    assert (await phone.text("yesterday")).prompts == ("ask_rtn",)


async def test_the_command_follows_the_setting_and_leaves_the_ledger_intact(start_rig):
    rig = await start_rig(now=dt.datetime.now(dt.UTC) - THREE_YEARS - DAY)
    phone = rig.phone("+919800000001")
    await file(phone)
    await rig.wait(THREE_YEARS - 10 * DAY)
    await file(phone)
    await rig.wait()
    assert "Would remove:\ncomplaints: 1\nturns: 1\n" in (await command(rig, "purge", "--dry-run")).stdout
    assert "Removed:\ncomplaints: 1\nturns: 2\n" in (await command(rig, "purge", conversation_days=7)).stdout
    assert "intact.\nentries: 2" in (await command(rig, "ledger", "verify")).stdout
