"""Turns that arrive together are taken stage by stage, and must end as if each had been taken alone."""

import pytest
from sqlalchemy import func, select

from tests.gateway.waves import COMPLAINT, A, B, C, prompts, together
from ucc1909.adapters.store import schema
from ucc1909.gateway import turn


def count(rig, table):
    return rig.gateway.database.read(lambda connection: connection.scalar(select(func.count()).select_from(table)))


async def test_one_subscribers_turns_keep_their_order_among_others(rig):
    turns = await together(
        rig, (A, "complain"), (B, COMPLAINT), (A, "9000000002"), (B, COMPLAINT), (A, "yesterday"), (B, "STATUS")
    )
    assert prompts(turns) == ["ask_sender", "registered", "ask_date", "duplicate", "ask_description", "status"]
    await rig.wait()
    entries = select(schema.ledger_entries.c.event_id)
    assert await rig.gateway.database.read(lambda each: each.scalars(entries).all()) == [f"{turns[1].reply.urn}-1"]


async def test_a_retry_that_shares_the_commit_gets_the_same_answer(rig):
    first, retry = await together(rig, (A, COMPLAINT, "same"), (A, COMPLAINT, "same"))
    assert (retry.answer, retry.reply) == (first.answer, None)
    assert [await count(rig, table) for table in (schema.complaints, schema.turns, schema.outbox)] == [1, 1, 1]


async def test_a_key_is_known_only_for_the_subscriber_who_sent_it(rig):
    odd = 'kannel:"\\{1}'
    first = await together(rig, (A, COMPLAINT, odd), (B, COMPLAINT, "2"))
    again = await together(rig, (A, "STATUS", odd), (B, "STATUS", odd), (C, "STATUS", "2"))
    assert again[0].answer == first[0].answer
    assert [turn.reply is None for turn in again] == [True, False, False]


async def test_the_same_words_mean_what_they_do_for_each_subscriber(rig):
    turns = await together(rig, (A, COMPLAINT), (B, COMPLAINT), ("+919000000001", COMPLAINT), (C, "STATUS"))
    assert prompts(turns)[:3] == ["registered", "registered", "own_number,ask_sender"]
    filed = (await rig.api("/complaints"))["complaints"]
    assert [(each["complainant"], each["brand"]) for each in filed] == [(A, "Zuvira Finance"), (B, "Zuvira Finance")]


@pytest.mark.parametrize("stage", ["step", "put_into_words", "store"])
async def test_a_turn_that_fails_at_any_stage_leaves_nothing_and_costs_no_other(rig, monkeypatch, stage):
    sound = getattr(turn._Taking, stage)

    def faulty(taking, *arguments):
        sound(taking, *arguments)
        if taking.inbound.subscriber == B:
            raise ValueError

    monkeypatch.setattr(turn._Taking, stage, faulty)
    first, failed, last = await together(rig, (A, COMPLAINT), (B, COMPLAINT), (C, COMPLAINT))
    assert (prompts([first, last]), type(failed)) == (["registered", "registered"], ValueError)
    tables = (schema.complaints, schema.events, schema.outbox, schema.turns, schema.dialogs)
    assert [await count(rig, table) for table in tables] == [2] * len(tables)
