import datetime as dt
import re

import pytest

from tests.command import run
from tests.operations.scenes import MINUTE, command, file_by_call, rows
from ucc1909.adapters.store import outbox, schema
from ucc1909.adapters.store.outbox import Destination
from ucc1909.gateway.couriers import LEASE


@pytest.fixture
async def rig(start_rig):
    """The command goes by the real time."""
    return await start_rig(now=dt.datetime.now(dt.UTC))


@pytest.mark.databases("sqlite", "postgresql")
async def test_the_list_says_what_waits_and_why_with_no_number_or_text(rig, phone):
    rig.ledger.is_down = True
    rig.carrier.faults.append((500, None))
    await file_by_call(phone)
    [complaint] = await rows(rig, schema.complaints)
    await phone.text(f"WITHDRAW {complaint.urn}")
    await phone.text("BLOCK 1")
    await rig.wait()
    quoting = schema.outbox.update().where(schema.outbox.c.destination == "carrier")
    await rig.gateway.database.write(lambda store: store.execute(quoting.values(last_error="no +91 98000 00001")))
    mail = {"to": "zebra@example.org", "text": "zebra"}
    await rig.gateway.database.write(lambda store: outbox.add(store, Destination.MAIL, "mail", mail, rig.clock()))
    listed = (await command(rig, "outbox")).stdout
    assert "ledger: 3 waiting, 2 failing" in listed and "carrier: 1 waiting, 1 failing" in listed
    assert re.search(f"registered {complaint.urn} .* the ledger is down", listed)
    assert re.search(f"withdrawn {complaint.urn} .* in turn", listed)
    assert re.search(r"text to \.\.\.001 .* no \.\.\.001", listed)
    assert re.search("mail +a reply", listed)
    assert not re.search("98000 ?00001|9000000001|zebra", listed)


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_retry_ends_pauses_and_leaves_order_and_claims_alone(rig, phone):
    urn = re.search(r"\d{12}", (await phone.text("Loan offer, 9000000001, yesterday")).words)[0]
    await phone.text(f"WITHDRAW {urn}")
    await phone.text("Flats, 9000000002, yesterday")
    now = rig.clock()

    def fail_one_and_hold_one(connection):
        failed, _ = outbox.claim(connection, Destination.LEDGER, now, dt.datetime.now(dt.UTC) + LEASE, 10)
        outbox.defer(connection, failed, now + 60 * MINUTE, "down")

    await rig.gateway.database.write(fail_one_and_hold_one)
    before = await rows(rig, schema.outbox)
    assert "Made due now: 1." in (await command(rig, "outbox", "retry")).stdout
    after = await rows(rig, schema.outbox)
    assert after[1:] == before[1:] and after[0].due_at <= dt.datetime.now(dt.UTC)
    await rig.wait(10 * MINUTE)
    assert [event["type"] for event in rig.ledger.events if event["urn"] == urn] == ["registered", "withdrawn"]


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_retry_takes_only_the_rows_named_and_refuses_an_unknown_one(rig):
    for lane in "ab":
        await rig.gateway.database.write(
            lambda store, lane=lane: outbox.add(store, Destination.LEDGER, lane, {}, rig.clock(), delay=60 * MINUTE)
        )
    refused = await command(rig, "outbox", "retry", "1", "7")
    assert (refused.returncode, refused.stderr.split()[-1]) == (2, "7")
    await command(rig, "outbox", "retry", "2")
    assert [row.due_at < rig.clock() + 30 * MINUTE for row in await rows(rig, schema.outbox)] == [False, True]


@pytest.mark.parametrize("arguments", [["outbox"], ["purge"], ["backup", "copy.db"]])
def test_in_the_wrong_folder_a_command_says_so_and_creates_nothing(tmp_path, arguments):
    done = run(tmp_path, *arguments)
    assert (done.returncode, "there is no database" in done.stderr, list(tmp_path.iterdir())) == (2, True, [])
