"""A copy of a live SQLite store."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

from ucc1909.adapters.files import creating

_EXISTS = "it already exists, and a backup never overwrites"


class BackupError(Exception):
    """Nothing was left at the target."""


def back_up(source: Path, target: Path) -> int:
    """Returns the number of complaints in the copy. Nothing is migrated, so a new release can back up an old store."""
    try:
        if os.path.lexists(target):
            raise BackupError("it is a folder; name a new file" if target.is_dir() else _EXISTS)
        if str(target.resolve()) in (f"{source.resolve()}-{suffix}" for suffix in ("wal", "shm", "journal")):
            raise BackupError("SQLite needs that name for the live database")
        with creating(target) as draft:
            with closing(sqlite3.connect(f"{source.resolve().as_uri()}?mode=rw", uri=True)) as live:
                # A damaged store is reported here as such. The next statement would blame the copy.
                live.execute("SELECT 1 FROM complaints LIMIT 1").fetchall()
                # One read transaction, which holds up no writer and takes in what is still in the write-ahead log.
                live.execute("VACUUM INTO ?", [str(draft.resolve())])
            complaints = _checked(draft)
    except FileExistsError:
        raise BackupError(_EXISTS) from None
    except OSError as error:
        raise BackupError(error.strerror) from None
    except sqlite3.Error as error:
        raise BackupError(f"copying {source} failed: {error}") from None
    return complaints


def _checked(file: Path) -> int:
    with closing(sqlite3.connect(file)) as copy:
        [verdict] = copy.execute("PRAGMA integrity_check(1)").fetchone()
        if verdict != "ok":
            raise BackupError(f"the copy is damaged: {verdict}")
        return int(copy.execute("SELECT count(*) FROM complaints").fetchone()[0])
