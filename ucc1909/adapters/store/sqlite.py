"""Connections to a SQLite file."""

import sqlite3
import time
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event

_WAIT_SECONDS = 4  # Under the five that a carrier may allow for the whole answer.
_WRITER_CACHE_KB = 8000
# A long log makes checkpoints rare. They are not moved to a thread of their own, since before SQLite 3.51.3 one that
# runs beside a commit can corrupt the file (the "WAL-reset bug").
_WAL_PAGES = 32_000


def engine(url: URL, *, for_writer: bool = False, **options: Any) -> Engine:
    """The writer needs its own, since a connection drops its cache of pages whenever another has written."""
    engine = create_engine(url, connect_args={"timeout": _WAIT_SECONDS, "isolation_level": None}, **options)

    @event.listens_for(engine, "connect")
    def make_durable(connection: Any, _: object) -> None:
        _switch_to_wal(connection)
        connection.execute("PRAGMA synchronous = FULL")
        if for_writer:
            connection.execute(f"PRAGMA cache_size = -{_WRITER_CACHE_KB}")
            # Or a statement that changes many rows would keep its own journal in a temporary file.
            connection.execute("PRAGMA temp_store = MEMORY")
            connection.execute(f"PRAGMA wal_autocheckpoint = {_WAL_PAGES}")

    return engine


def is_lock_timeout(error: Exception) -> bool:
    return getattr(getattr(error, "orig", None), "sqlite_errorname", None) == "SQLITE_BUSY"


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    """When two processes do this to a new file together, SQLite refuses one of them without waiting."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname != "SQLITE_BUSY" or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
        else:
            return
