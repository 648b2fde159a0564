from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from importlib import import_module
from pkgutil import iter_modules

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from tests.conftest import NOW
from ucc1909.adapters.store import dialogs
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import NewerDatabaseError, migrate
from ucc1909.adapters.store.schema import metadata

# A table joins the metadata when its module is imported.
for package in ("store", "registers"):
    for module in iter_modules(import_module(f"ucc1909.adapters.{package}").__path__):
        import_module(f"ucc1909.adapters.{package}.{module.name}")


def test_the_migrations_make_the_tables_that_the_code_sees(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_a_database_of_a_later_release_is_left_alone(database):
    with database.transaction() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(NewerDatabaseError):
        migrate(database)


@pytest.mark.databases("sqlite")
def test_sqlite_commits_are_synced(database):
    with database.engine.connect() as connection:
        assert [connection.scalar(text(f"PRAGMA {name}")) for name in ("journal_mode", "synchronous")] == ["wal", 2]


def test_nodes_that_start_together_migrate_once(unmigrated_url):
    with ExitStack() as stack:
        nodes = [stack.enter_context(closing(Database(unmigrated_url))) for _ in range(4)]
        with ThreadPoolExecutor(len(nodes)) as threads:
            list(threads.map(migrate, nodes))
        with nodes[0].engine.connect() as connection:
            assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_a_turn_stored_under_the_old_indexes_is_still_known_as_answered(unmigrated_url):
    with closing(Database(unmigrated_url)) as database:
        migrate(database, "0006")
        answer, turn = dialogs.Answer("menu", "<Response/>"), {"channel": "sms", "kind": "text", "said": "hi"}
        with database.transaction() as connection:
            dialogs.record_turn(connection, answer, key="SM1", subscriber="a", at=NOW, call_id=None, urn=None, **turn)
        migrate(database)
        with database.engine.connect() as connection:
            assert dialogs.answered(connection, {"a": "SM1", "b": "SM1"}) == {"a": answer}
