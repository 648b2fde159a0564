"""What every command needs: settings, the database, and a way to stop with a clear message."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NoReturn

import typer

if TYPE_CHECKING:
    from ucc1909.adapters.store.database import Database
    from ucc1909.gateway.settings import Settings


def fail(message: str) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(2)


def fail_for_ledger(settings: "Settings", error: Exception) -> NoReturn:
    fail(f"{'UCC1909_LEDGER_KEY_FILE' if settings.dlt == 'local' else 'UCC1909_DLT'}: {error}")


def load_settings(**overrides: Any) -> "Settings":
    from ucc1909.gateway.settings import Settings, SettingsError

    try:
        return Settings.from_environment(**overrides)
    except SettingsError as error:
        fail(str(error))


@contextmanager
def open_database(settings: "Settings", *, create: bool = True) -> Iterator["Database"]:
    """The migrated database. A command that only reads passes `create=False`, so that a wrong folder is noticed."""
    from sqlalchemy.exc import DBAPIError

    from ucc1909.adapters.store.database import Database
    from ucc1909.adapters.store.migrate import NewerDatabaseError, migrate

    if not create and settings.sqlite_file and not settings.sqlite_file.exists():
        fail(f"UCC1909_DATABASE_URL: there is no database at {settings.sqlite_file}")
    try:
        database = Database(settings.database_url)
    except ImportError:
        fail("UCC1909_DATABASE_URL: needs the postgresql extra: pip install 'ucc1909[postgresql]'")
    try:
        try:
            migrate(database)
        except DBAPIError as error:
            fail(f"UCC1909_DATABASE_URL: cannot open the database: {error.orig}")
        except NewerDatabaseError as error:
            fail(f"UCC1909_DATABASE_URL: {error}")
        yield database
    finally:
        database.close()
