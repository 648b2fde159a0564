"""`ucc1909 outbox`."""

import datetime as dt
import json
from typing import Annotated, Any

import typer

from ucc1909.complaints.numbers import masked
from ucc1909.gateway.commands.common import fail, load_settings, open_database

# How far two nodes' clocks may differ before a retry could take a claim for a pause.
_CLOCK_SLACK = dt.timedelta(seconds=5)
_COLUMNS = "{:<9} {:<8} {:<26} {:>7} {:>5}  {:<9} {}"

commands = typer.Typer()


@commands.callback(invoke_without_command=True)
def outbox(
    context: typer.Context, limit: Annotated[int, typer.Option(min=0, max=10**9, help="The most rows to list.")] = 50
) -> None:
    """List what is still to be handed to the ledger, a carrier or the mail relay, failing rows first."""
    if context.invoked_subcommand:
        return
    from ucc1909.adapters.store import vitals

    with open_database(load_settings(), create=False) as database, database.engine.connect() as connection:
        backlogs, rows = vitals.backlogs(connection), vitals.waiting(connection, limit)
    now = dt.datetime.now(dt.UTC)
    for destination, backlog in backlogs.items():
        detail = f", {backlog.failing} failing, the oldest for {_span(now - backlog.oldest)}" if backlog.oldest else ""
        typer.echo(f"{destination}: {backlog.rows} waiting{detail}")
    if rows:
        typer.echo("\n" + _COLUMNS.format("ROW", "TO", "WHAT", "WAITED", "TRIES", "NEXT", "LAST ERROR"))
    for row in rows:
        due = "in turn" if row.behind else "now" if row.due_at <= now else f"in {_span(row.due_at - now)}"
        # An error may be a plug-in's or another system's words.
        error = masked(row.last_error or "")
        what, waited = _what(row.destination, json.loads(row.payload)), _span(now - row.created_at)
        typer.echo(_COLUMNS.format(row.id, row.destination, what, waited, row.attempts, due, error).rstrip())
    if rows and (unlisted := sum(backlog.rows for backlog in backlogs.values()) - len(rows)) > 0:
        typer.echo(f"and {unlisted} more; see --limit")


@commands.command()
def retry(
    rows: Annotated[
        list[int] | None, typer.Argument(min=1, max=2**63 - 1, help="All of them if none is named.")
    ] = None,
) -> None:
    """End the pause of rows that are waiting to be tried again. A running gateway then sends them, in order."""
    from sqlalchemy.exc import DBAPIError

    from ucc1909.adapters.store import upkeep
    from ucc1909.gateway.couriers import LEASE

    soon = LEASE + _CLOCK_SLACK
    with open_database(load_settings(), create=False) as database:
        try:
            with database.transaction() as connection:
                if absent := upkeep.absent_from_outbox(connection, rows or ()):
                    fail(f"Not in the outbox, and perhaps already handed over: {', '.join(map(str, absent))}")
                now = dt.datetime.now(dt.UTC)
                count = upkeep.make_due(connection, now, now + soon, rows or ())
        except DBAPIError as error:
            fail(f"Nothing was changed: {error.orig}")
    typer.echo(
        f"Made due now: {count}. A row that is under way, or due within {soon.seconds} seconds, is left as it is."
    )


def _what(destination: str, payload: dict[str, Any]) -> str:
    if destination == "carrier":
        return f"text to {masked(payload['text']['recipient'])}"
    return f"{payload['type']} {payload['urn']}" if destination == "ledger" else "a reply"


def _span(time: dt.timedelta) -> str:
    seconds = max(round(time.total_seconds()), 0)
    units = (("d", 86_400), ("h", 3600), ("m", 60))
    return next((f"{seconds // size}{unit}" for unit, size in units if seconds >= 2 * size), f"{seconds}s")
