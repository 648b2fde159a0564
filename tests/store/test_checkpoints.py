"""SQLite's log is copied into the file beside the writer."""

import asyncio
from contextlib import closing

import pytest
from sqlalchemy import event

from tests.conftest import NOW
from ucc1909.adapters.store import dialogs, sqlite, writers
from ucc1909.adapters.store.database import Database

pytestmark = pytest.mark.databases("sqlite")


def save(name):
    return lambda connection: dialogs.save(connection, name, "{}", None, NOW)


async def test_checkpoints_go_on_beside_commits_even_after_one_has_failed(database, database_url, monkeypatch):
    checkpoint, tries = sqlite.checkpoint, []

    def failing_at_first(engine):
        tries.append(engine)
        if len(tries) == 1:
            raise OSError
        checkpoint(engine)

    monkeypatch.setattr(writers, "CHECKPOINT_PAUSE_SECONDS", 0)
    monkeypatch.setattr(sqlite, "checkpoint", failing_at_first)
    names = []
    with closing(Database(database_url)) as busy:
        async with asyncio.timeout(60):
            while len(tries) < 50:
                names.append(str(len(names)))
                await busy.write(save(names[-1]))
    with database.engine.connect() as connection:
        assert connection.exec_driver_sql("PRAGMA integrity_check").scalar() == "ok"
        assert set(dialogs.load_all(connection, names)) == set(names)


@pytest.mark.parametrize("log_is_copied", [False, True])
def test_a_commit_as_a_checkpoint_begins_is_left_in_the_log(database, tmp_path, log_is_copied):
    """With the log copied already, that commit restarts it, and a checkpoint that wrote could corrupt the file."""

    def commit(name):
        with database.transaction() as connection:
            save(name)(connection)

    file = tmp_path / "test.db"
    commit("before")
    if log_is_copied:
        sqlite.checkpoint(database.engine)

    @event.listens_for(database.engine, "before_cursor_execute")
    def race(connection, cursor, statement, *_):
        if "wal_checkpoint" in statement:
            commit("meanwhile")

    sqlite.checkpoint(database.engine)
    assert b"meanwhile" not in file.read_bytes()
    event.remove(database.engine, "before_cursor_execute", race)
    sqlite.checkpoint(database.engine)
    assert b"meanwhile" in file.read_bytes()
