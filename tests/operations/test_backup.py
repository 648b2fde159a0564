import asyncio
import errno
import itertools
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from tests.command import run
from tests.operations.scenes import MINUTE, command
from ucc1909.adapters.store.backup import BackupError, back_up


async def test_a_backup_taken_under_load_can_be_served(rig, phone, start_rig, tmp_path):
    async def file():
        await phone.text(f"Loan offer, {next(senders)}, 20/12/26")
        await rig.wait()

    senders, copy = itertools.count(9000000001), tmp_path / "प्रति #1?.db"
    await file()
    backing_up = asyncio.create_task(command(rig, "backup", copy.name))
    while not backing_up.done():
        await file()
    assert "ledger.key, is not in it" in backing_up.result().stdout
    assert copy.stat().st_mode & 0o777 == 0o600
    restored = await start_rig(database_url=f"sqlite:///{copy.rename(tmp_path / 'restored.db')}")
    await restored.wait(MINUTE)
    complaints = (await restored.api("/complaints?limit=1000"))["complaints"]
    assert complaints and complaints == (await rig.api("/complaints?limit=1000"))["complaints"][: len(complaints)]
    assert f"entries: {len(complaints)}\n" in (await command(restored, "ledger", "verify")).stdout


def test_the_manuals_restore_can_be_repeated_and_keeps_what_it_replaces(tmp_path):
    manual = (Path(__file__).parents[2] / "docs/deployment.md").read_text()
    steps = manual.partition("To restore,")[2].partition("```sh")[2].partition("ucc1909 ledger")[0]
    (tmp_path / "BACKUP").write_text("backup")
    for crash in ("first", "second"):
        for name in ("ucc1909.db", "ucc1909.db-wal"):
            (tmp_path / name).write_text(crash)
        subprocess.run(["sh", "-ec", steps], cwd=tmp_path, check=True)
        assert [file.read_text() for file in tmp_path.glob("ucc1909.db*")] == ["backup"]
    assert sorted(file.read_text() for file in tmp_path.glob("*/*")) == ["first", "first", "second", "second"]


@pytest.fixture
def store(database, tmp_path):
    return tmp_path / "test.db"


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("yesterday.db", "already exists"),
        ("test.db", "already exists"),
        ("test.db-journal", "SQLite needs that name"),
        (".", "is a folder"),
        ("missing/copy.db", "No such file"),
    ],
)
def test_a_bad_target_is_refused_and_nothing_changes(store, tmp_path, target, cause):
    (tmp_path / "yesterday.db").write_text("precious")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(BackupError, match=cause):
        back_up(store, tmp_path / target)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_a_damaged_store_leaves_no_backup(database, store, tmp_path):
    database.close()
    store.write_bytes(store.read_bytes()[:20_000])
    with pytest.raises(BackupError, match="malformed"):
        back_up(store, tmp_path / "copy.db")
    assert not [file for file in tmp_path.iterdir() if not file.name.startswith("test.db")]


def test_a_file_system_without_links_will_do(store, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr("os.link", refuse)
    assert (back_up(store, tmp_path / "copy.db"), (tmp_path / "copy.db").exists()) == (0, True)


def test_a_store_of_another_release_is_copied_as_it_is(database, database_url, tmp_path):
    with database.transaction() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    assert run(tmp_path, "backup", "copy.db", database_url=database_url).returncode == 0
    with closing(sqlite3.connect(tmp_path / "copy.db")) as copy:
        assert copy.execute("SELECT * FROM alembic_version").fetchall() == [("9999",)]


def test_postgresql_is_left_to_pg_dump(tmp_path):
    done = run(tmp_path, "backup", "copy.db", database_url="postgresql://me:hush@127.0.0.1/ucc")
    assert (done.returncode, "pg_dump" in done.stderr, "hush" in done.stderr) == (2, True, False)
