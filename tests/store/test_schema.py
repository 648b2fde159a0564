import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

import ucc1909.gateway.app  # noqa: F401  (brings every module's tables into the metadata)
from ucc1909.adapters.store.migrate import NewerDatabaseError, migrate
from ucc1909.adapters.store.schema import metadata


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
