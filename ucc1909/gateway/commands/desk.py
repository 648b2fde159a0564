"""`ucc1909 desk`."""

import datetime as dt
from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail, load_settings, open_database

commands = typer.Typer(help="The operator's desk.", no_args_is_help=True)


@commands.command()
def due(
    overdue: Annotated[bool, typer.Option("--overdue", help="Only what is late.")] = False,
    limit: Annotated[int, typer.Option(min=1, max=1_000_000, help="The most lines to show.")] = 200,
) -> None:
    """List what the desk has to do, soonest first, in India's time. Exits 1 if anything is overdue."""
    from ucc1909.complaints.calendar import INDIA
    from ucc1909.gateway.desk.views import due_list

    settings = load_settings()
    if not (rules := settings.rule_book.desk):
        fail(f"UCC1909_RULES: {settings.rules} has no [desk] section")
    with open_database(settings, create=False) as database, database.engine.connect() as connection:
        lines = due_list(connection, rules, dt.datetime.now(dt.UTC), only_overdue=overdue, limit=limit + 1)
    for line in lines[:limit]:
        when = f"{line.due_at.astimezone(INDIA):%Y-%m-%d %H:%M}  {'OVERDUE' if line.overdue else 'due':7}"
        # Another operator wrote the last two, and they must not steer the terminal.
        case = "".join(filter(str.isprintable, f"case {line.case_id}  {line.urn} {line.tap}")) if line.case_id else ""
        typer.echo(f"{when}  {line.task:12}  {line.sender:13}  {case}".rstrip())
    if len(lines) > limit:
        typer.echo("There is more; raise --limit to see it.", err=True)
    if not lines:
        typer.echo(f"Nothing is {'overdue' if overdue else 'due'}.")
    raise typer.Exit(any(line.overdue for line in lines))
