"""Turns share a commit on PostgreSQL too, where other nodes hold locks and a connection can be lost."""

import asyncio
from contextlib import contextmanager
from random import Random

import pytest
from sqlalchemy import exc, select, text

from tests.conftest import NOW
from tests.drills.nodes import until
from tests.gateway.waves import COMPLAINT, A, B, C, prompts, together
from ucc1909.adapters.store import schema, writers
from ucc1909.adapters.store.database import lock
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.urns import neighbouring_urns
from ucc1909.gateway import foresight

pytestmark = pytest.mark.databases("postgresql")


def complainants(rig):
    query = select(schema.complaints.c.complainant).order_by("complainant")
    return rig.gateway.database.read(lambda connection: connection.scalars(query).all())


async def until_a_lock_is_awaited(other_node):
    await until(lambda: other_node.scalar(text("SELECT count(*) FROM pg_locks WHERE NOT granted")))


async def test_a_subscriber_whom_another_node_holds_keeps_no_neighbour_waiting(rig, monkeypatch):
    # Less than a lone turn waits for a lock.
    monkeypatch.setattr(writers, "WRITE_SECONDS", 6)
    with rig.gateway.database.transaction() as other_node:
        lock(other_node, B)
        held, first, last = (together(rig, (who, COMPLAINT)) for who in (B, A, C))
        assert prompts(await first + await last) == ["registered", "registered"]
        assert not held.done()
    assert prompts(await held) == ["registered"]
    assert await complainants(rig) == [A, B, C]


async def test_a_turn_that_waits_for_a_lock_is_overtaken(rig):
    with rig.gateway.database.transaction() as other_node:
        lock(other_node, A)
        held = together(rig, (A, COMPLAINT))
        await until_a_lock_is_awaited(other_node)
        assert prompts(await together(rig, (B, COMPLAINT))) == ["registered"]
        assert not held.done()
    assert prompts(await held) == ["registered"]


async def test_more_waiting_turns_than_threads_leave_room_for_others(rig, monkeypatch):
    monkeypatch.setattr(writers, "WRITE_SECONDS", 6)
    held_up = [f"+9198000001{n:02}" for n in range(writers.WRITING_THREADS + 1)]
    with rig.gateway.database.transaction() as other_node:
        lock(other_node, *held_up)
        *held, last = (together(rig, (who, COMPLAINT)) for who in (*held_up, A))
        assert prompts(await last) == ["registered"]
    assert [prompts(await each) for each in held] == [["registered"]] * len(held_up)


@pytest.mark.parametrize("names", [(A, B), (B, A)])
async def test_locks_are_taken_in_one_order_however_they_are_named(database, names):
    with database.transaction() as other_node:
        lock(other_node, A, B)
        waiting = asyncio.create_task(database.write(lambda connection: lock(connection, *names)))
        await until_a_lock_is_awaited(other_node)
        awaited = other_node.scalar(text("SELECT objid::bigint FROM pg_locks WHERE NOT granted"))
        assert awaited == other_node.scalar(text("SELECT min(objid::bigint) FROM pg_locks WHERE locktype = 'advisory'"))
    await waiting


async def test_turns_whose_commit_was_never_confirmed_get_their_answers_and_file_once(rig, monkeypatch):
    begun = writers.begun

    @contextmanager
    def unconfirmed(engine):
        monkeypatch.setattr(writers, "begun", begun)
        with begun(engine) as connection:
            yield connection
        raise exc.OperationalError("COMMIT", None, OSError("the connection was lost"))

    monkeypatch.setattr(writers, "begun", unconfirmed)
    turns = await together(rig, (A, COMPLAINT), (B, COMPLAINT))
    assert prompts(turns) == ["registered", "registered"]
    assert await complainants(rig) == [A, B]


async def test_a_urn_that_another_node_took_meanwhile_is_not_given_twice(rig, monkeypatch):
    run = neighbouring_urns(india_date(NOW), Random(2), 2)
    monkeypatch.setattr(foresight.complaints, "unused", lambda connection, urns: run)
    other = COMPLAINT.replace("9000000001", "9000000002")
    turns = await together(rig, (A, COMPLAINT), (B, COMPLAINT))
    turns += await together(rig, (A, other, "a"), (B, other, "b"))
    assert prompts(turns) == ["registered"] * 4
    assert len({turn.reply.urn for turn in turns}) == 4


async def test_turns_that_run_out_of_time_together_are_not_tried_again(rig, monkeypatch):
    monkeypatch.setattr(writers, "WRITE_SECONDS", 0.1)
    with rig.gateway.database.transaction() as connection:
        connection.execute(text("LOCK TABLE dialogs"))
        turns = await together(rig, (A, COMPLAINT), (B, COMPLAINT))
    assert [type(each) for each in turns] == [exc.TimeoutError] * 2
    assert turns[0] is turns[1]
