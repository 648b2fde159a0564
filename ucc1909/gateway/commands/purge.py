"""`ucc1909 purge`."""

from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail, load_settings, open_database


def purge(dry_run: Annotated[bool, typer.Option("--dry-run", help="Count, and remove nothing.")] = False) -> None:
    """Remove complaints after three years, and conversations after UCC1909_CONVERSATION_DAYS."""
    settings = load_settings()

    import datetime as dt

    from sqlalchemy.exc import DBAPIError

    from ucc1909.gateway.retention import purge

    with open_database(settings, create=False) as database:
        try:
            counts = purge(database, dt.datetime.now(dt.UTC), settings.conversation_days, dry_run=dry_run)
        except DBAPIError as error:
            fail(f"The purge stopped, and can safely be run again: {error.orig}")
    typer.echo("Would remove:" if dry_run else "Removed:")
    for name, count in counts.items():
        typer.echo(f"{name}: {count}")
    if settings.dlt == "local" and counts["complaints"]:
        typer.echo("The local ledger is append-only, and keeps its entries for these complaints.")
