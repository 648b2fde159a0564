"""Connections to a SQLite file."""

import sqlite3
import time
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event

_WAIT_SECONDS = 4  # Under the five that a carrier may allow for the whole answer.
_WRITER_CACHE_KB = 8000
# Under steady load `checkpoint` never quite catches up. At this length the writer copies the rest and starts anew.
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


def checkpoint(engine: Engine) -> None:
    """Copy the log into the file while commits go on.

    Before SQLite 3.51.3, a commit that restarts the log just as a checkpoint begins can corrupt the file (the
    "WAL-reset bug"). An open read rules that out: if it uses the log, the log cannot restart, and if it does not, the
    checkpoint may not write.
    """
    with engine.connect() as reader, engine.connect() as copier:
        reader.exec_driver_sql("BEGIN")
        reader.exec_driver_sql("SELECT 1 FROM sqlite_master LIMIT 1").all()
        copier.exec_driver_sql("PRAGMA wal_checkpoint(PASSIVE)").all()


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
