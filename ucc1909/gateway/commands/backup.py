"""`ucc1909 backup`."""

from pathlib import Path
from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail, load_settings


def backup(
    file: Annotated[Path, typer.Argument(help="A new file, which only its owner will be able to read.")],
) -> None:
    """Copy a SQLite store, even while the gateway runs, and check the copy."""
    from ucc1909.adapters.store.backup import BackupError, back_up

    settings = load_settings()
    if settings.sqlite_file is None:
        fail("This store is PostgreSQL. Back it up with: pg_dump --format=custom --file=FILE DATABASE_URL")
    if not settings.sqlite_file.exists():
        fail(f"UCC1909_DATABASE_URL: there is no database at {settings.sqlite_file}")
    try:
        complaints = back_up(settings.sqlite_file, file)
    except BackupError as error:
        fail(f"Cannot back up to {file}: {error}")
    typer.echo(f"Wrote and checked {file}.\ncomplaints: {complaints}")
    if settings.dlt == "local":
        typer.echo(
            f"The ledger's key, {settings.ledger_key_path}, is not in it. A restore needs it too. "
            "Keep a copy apart from the backups, since whoever has both can rewrite the ledger."
        )
