import asyncio
import datetime as dt
import re
from pathlib import Path

import pytest
import yaml
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import event

from tests.operations.scenes import MINUTE, file_by_call, get
from tests.plans import plans_of, statements_matching
from ucc1909.adapters.store import vitals
from ucc1909.dialogs.messages import Act, Input
from ucc1909.gateway.turn import Inbound

on_both = pytest.mark.databases("sqlite", "postgresql")


async def scrape(rig):
    """Each sample by its name and its labels' values."""
    status, text = await get(rig, "/metrics")
    assert status == 200
    samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
    return {" ".join([each.name.removeprefix("ucc1909_"), *each.labels.values()]): each.value for each in samples}


async def file_with_a_text_owed(rig):
    """As by SMPP, where the reply goes through the outbox."""
    input = Input(Act.TEXT, "Loan offer, 9000000001, 20/12/26")
    await rig.gateway.turn(Inbound(subscriber="+919800000001", input=input))


async def acknowledgements(rig):
    seen = await scrape(rig)
    states = {state.value: seen[f"acknowledgements_last_day {state}"] for state in vitals.Acknowledgement}
    return {state: count for state, count in states.items() if count}, seen["acknowledgements_overdue"]


@on_both
async def test_turns_filings_and_the_outbox_are_counted_and_name_nobody(rig, phone):
    rig.ledger.is_down = True
    await phone.text("Zebra loan, 9000000001, 20/12/26")
    await phone.retry()
    await phone.text("Zebra flats, 9000000002, 01/12/26", whatsapp=True)
    await rig.wait(2 * MINUTE)
    await get(rig, "/api/v1/preferences/9800000001")
    seen = await scrape(rig)
    assert (seen["turn_seconds_count sms"], seen["turn_seconds_count whatsapp"]) == (2, 1)
    filings = {name: count for name, count in seen.items() if name.startswith("filings") and count}
    assert filings == {"filings_last_day sms complaint": 1, "filings_last_day whatsapp report": 1}
    assert [seen[f"outbox_{what} ledger"] for what in ("depth", "age_seconds")] == [2, 120]
    assert [seen[f"outbox_{what} carrier"] for what in ("depth", "age_seconds")] == [0, 0]
    assert seen["http_errors_total 401"] == 1
    assert not re.search(r"\d{5}|Zebra", " ".join(seen))


@on_both
@pytest.mark.parametrize(("seconds", "state"), [(900, "in_time"), (901, "late")])
async def test_an_acknowledgement_has_fifteen_minutes(rig, seconds, state):
    await file_with_a_text_owed(rig)
    assert await acknowledgements(rig) == ({"pending": 1}, 0)
    await rig.wait(dt.timedelta(seconds=seconds))
    assert await acknowledgements(rig) == ({state: 1}, 0)


@on_both
async def test_an_unsent_urn_stays_overdue_on_every_node_and_after_a_restart(rig, start_rig):
    await file_with_a_text_owed(rig)
    rig.carrier.faults.append((400, 21610))
    await rig.wait(16 * MINUTE)
    await rig.restart()
    other = await start_rig(now=rig.clock())
    assert await acknowledgements(rig) == await acknowledgements(other) == ({"overdue": 1}, 1)
    await rig.wait(dt.timedelta(days=2))
    assert await acknowledgements(rig) == ({}, 1)


@on_both
async def test_texts_are_counted_by_what_became_of_them(rig):
    async def states():
        seen = await scrape(rig)
        return [seen[f"texts_last_hour {state}"] for state in ("waiting", "unconfirmed", "delivered", "failed")]

    for n in range(4):
        await rig.gateway.turn(Inbound(subscriber=f"+91980000000{n}", input=Input(Act.TEXT, "STATUS")))
    assert await states() == [4, 0, 0, 0]
    await rig.wait()
    reports = [("delivered", ""), ("failed", "30007"), ("undelivered", "30003")]
    for text, (status, error) in zip(rig.carrier.texts, reports, strict=False):
        await rig.line.post(text.status_callback, {"MessageStatus": status, "ErrorCode": error})
    assert await states() == [0, 1, 1, 2]
    rig.clock.advance(61 * MINUTE)
    assert await states() == [0, 0, 0, 0]


async def test_abandoned_dialogs_are_counted_by_question(rig, phone):
    await phone.text("Loan offer, 9000000001")
    await rig.wait(dt.timedelta(hours=3))
    caller = rig.phone("+919800000002")
    await caller.call()
    await caller.press("1")
    await caller.hang_up()
    await caller.retry()
    seen = await scrape(rig)
    assert [seen[f"dialogs_abandoned_total ask_{slot}"] for slot in ("sender", "date", "description")] == [1, 1, 0]
    assert seen["turn_seconds_count sms"] == 1


async def test_a_store_that_can_only_be_read_is_unready_and_its_apologies_are_counted(rig, phone):
    names = ("database_up", "ready", "apologies_total")
    await rig.phone("+919800000002").call()
    assert [*map((await scrape(rig)).get, names)] == [1, 1, 0]
    with rig.gateway.database.transaction() as connection:
        for table, write in (("alembic_version", "UPDATE"), ("turns", "INSERT")):
            connection.exec_driver_sql(
                f"CREATE TRIGGER full_{table} BEFORE {write} ON {table} BEGIN SELECT RAISE(FAIL, 'disk is full'); END"
            )
    assert (await phone.call()).prompts == ("apology",)
    assert [*map((await scrape(rig)).get, names)] == [1, 0, 1]


async def test_a_scrape_never_reads_every_complaint(rig):
    with statements_matching("") as statements:
        await scrape(rig)
    plans = plans_of(rig.gateway.database, statements).values()
    steps = [step for plan in plans for step in plan.splitlines() if "complaints" in step]
    assert len(steps) == 2 and all(step.startswith("SEARCH") for step in steps)
    assert "complaints_unacknowledged" in steps[1]


async def test_every_metric_in_the_alerts_and_the_manual_exists(rig):
    root = Path(__file__).parents[2]
    [group] = yaml.safe_load((root / "deploy/alerts.yml").read_text())["groups"]
    expressions = " ".join(rule["expr"] for rule in group["rules"])
    _, served = await get(rig, "/metrics")
    named = set(re.findall(r"ucc1909_\w+", expressions + (root / "docs/deployment.md").read_text()))
    assert len(named) > 5 and named <= set(re.findall(r"ucc1909_\w+", served))
    labels = set(re.findall(r'\w+="\w+"', expressions)) - {'job="ucc1909"'}
    assert labels and all(label in served for label in labels)


@on_both
async def test_a_ledger_or_carrier_that_is_down_leaves_a_node_ready(rig, phone):
    rig.ledger.is_down = True
    rig.carrier.faults.append((500, None))
    await file_by_call(phone)
    await rig.wait()
    assert (await scrape(rig))["outbox_depth carrier"] == 1
    assert {status for status, _ in await asyncio.gather(*(get(rig, "/readyz") for _ in range(20)))} == {200}


@pytest.mark.databases("postgresql")
async def test_without_its_database_a_node_is_unready_but_alive_and_measured(rig, phone, postgresql):
    await phone.text("Loan offer, 9000000001, 20/12/26")
    await scrape(rig)
    with postgresql.down():
        assert [(await get(rig, path))[0] for path in ("/readyz", "/healthz")] == [503, 200]
        seen = await scrape(rig)
        assert (seen["database_up"], seen["ready"], seen["turn_seconds_count sms"]) == (0, 0, 1)
        assert "outbox_depth ledger" not in seen
    assert ((await get(rig, "/readyz"))[0], (await scrape(rig))["database_up"]) == (200, 1)


async def test_a_store_that_cannot_be_written_is_unready_before_its_own_wait_ends(rig, database):
    failures = []
    event.listen(rig.gateway.database.engine, "handle_error", failures.append)
    with database.transaction():
        assert ((await get(rig, "/readyz"))[0], failures) == (503, [])
    assert (await get(rig, "/readyz"))[0] == 200


async def test_the_readiness_check_really_writes(rig, database):
    with database.engine.connect() as watcher:
        before = watcher.exec_driver_sql("PRAGMA data_version").scalar()
        await get(rig, "/readyz")
        assert watcher.exec_driver_sql("PRAGMA data_version").scalar() != before
