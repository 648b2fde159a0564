"""`ucc1909 registry`."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from ucc1909.complaints.registers import HeaderRegister, NoHeaders
from ucc1909.gateway.commands.common import fail, load_settings, open_database

commands = typer.Typer(
    help="The registers of headers, number series, ported numbers, preferences, holidays and call records.",
    no_args_is_help=True,
)

_MOST_WARNINGS = 100


@commands.command("import")
def import_(
    kind: Annotated[str, typer.Argument(help="headers, series, ported, preferences, holidays or cdrs.")],
    file: Annotated[Path, typer.Argument(help="A CSV or XLSX file.")],
    strict: Annotated[bool, typer.Option("--strict", help="Change nothing if any row is bad.")] = False,
    encoding: Annotated[str | None, typer.Option(help="A CSV file's encoding, if not Unicode or Windows-1252.")] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet to read; by default, all that fit.")] = None,
    covers: Annotated[
        str | None, typer.Option(metavar="FIRST..LAST", help="For cdrs: the days of which no record is now missing.")
    ] = None,
    all_warnings: Annotated[
        bool, typer.Option("--all-warnings", help=f"Name every bad row, not only the first {_MOST_WARNINGS}.")
    ] = False,
) -> None:
    """Replace a register with a file's rows, or add to the cdrs. Bad rows are named and skipped."""
    from rich.console import Console
    from rich.progress import Progress
    from sqlalchemy.exc import DBAPIError

    from ucc1909.adapters.registers import moments
    from ucc1909.adapters.registers.errors import BadValueError, RegisterError
    from ucc1909.adapters.registers.importing import import_file

    try:
        period = None if covers is None else moments.period(covers)
    except BadValueError as error:
        fail(f"--covers: {covers!r} {error}")
    except RegisterError as error:
        fail(f"--covers: {error}")
    if period and period.end > dt.datetime.now(dt.UTC):
        fail(f"--covers: {covers!r} is not over yet; end it with a time, as in '2026-12-20..2026-12-21 06:00'")
    console = Console(stderr=True)
    progress = Progress(console=console)
    task = progress.add_task("Importing")
    warnings = 0

    def warn(message: str) -> None:
        nonlocal warnings
        warnings += 1
        if all_warnings or warnings <= _MOST_WARNINGS:
            console.out(f"{file}: {message}", highlight=False)
        elif warnings == _MOST_WARNINGS + 1:
            console.out(f"{file}: there are more; --all-warnings names them all", highlight=False)

    def show(share: float) -> None:
        progress.update(task, completed=100 * share)

    with open_database(load_settings()) as database:
        try:
            with progress:
                done = import_file(
                    database,
                    kind,
                    file,
                    strict=strict,
                    encoding=encoding,
                    sheet=sheet,
                    covers=period,
                    warn=warn,
                    progress=show,
                )
        except RegisterError as error:
            fail(f"{file}: {error}. Nothing was changed.")
        except DBAPIError as error:
            fail(f"UCC1909_DATABASE_URL: the import stopped: {error.orig}")
    counts = {"imported": done.entries, "repeated": done.repeats, "conflicting": done.conflicts, "bad": done.bad}
    typer.echo(f"{kind}: " + ", ".join(f"{count} {name}" for name, count in counts.items() if count))


@contextmanager
def open_headers() -> Iterator[HeaderRegister]:
    """The imported headers, for a command that must work without a database and leave none behind."""
    settings = load_settings()
    if settings.sqlite_file and not settings.sqlite_file.exists():
        yield NoHeaders()
        return

    from ucc1909.adapters.registers.lookup import RegisterCache, Registers

    with open_database(settings) as database, database.engine.connect() as connection:
        yield Registers(connection.execution_options(isolation_level="AUTOCOMMIT"), RegisterCache())
