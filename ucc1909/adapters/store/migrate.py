"""Bring a database, new or old, to this release's schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError

from ucc1909.adapters.store.database import Database, lock

SCRIPTS = Path(__file__).with_name("migrations")


class NewerDatabaseError(Exception):
    """The database was migrated by a release that this one doesn't know."""


def migrate(database: Database, revision: str = "head") -> None:
    """All in one locked transaction, so nodes that start together migrate once and a failure changes nothing."""
    config = Config()
    config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
    with database.transaction() as connection:
        lock(connection, "migrations")
        config.attributes["connection"] = connection
        try:
            command.upgrade(config, revision)
        except CommandError as error:
            raise NewerDatabaseError(f"the database belongs to a later release of ucc1909 ({error})") from None
