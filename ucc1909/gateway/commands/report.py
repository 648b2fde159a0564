"""`ucc1909 report`."""

import datetime as dt
from pathlib import Path
from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail, load_settings, open_database

commands = typer.Typer(help="Reports for TRAI.", no_args_is_help=True)


@commands.command()
def pmr(
    month: Annotated[str, typer.Option(metavar="YYYY-MM", help="A month of India's calendar.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="An .xlsx or .csv file. One that exists is replaced.")],
) -> None:
    """Write the periodic monthly report, by day and service area."""
    from sqlalchemy.exc import DBAPIError

    from ucc1909.adapters import pmr_files
    from ucc1909.adapters.files import replacing
    from ucc1909.adapters.store.pmr import read
    from ucc1909.complaints.pmr import Month

    try:
        asked = Month.parse(month)
    except ValueError as error:
        fail(f"--month: {error}")
    settings = load_settings()
    ours = {"operator": settings.operator, "area": settings.service_area}
    try:
        _check(out)
        with (
            replacing(out) as draft,
            open_database(settings, create=False) as database,
            read(database, asked, desk=bool(settings.desk), **ours) as report,
        ):
            if out.suffix.lower() == ".csv":
                pmr_files.write_csv(draft, report)
            else:
                pmr_files.write_xlsx(draft, report, settings.operator, dt.datetime.now(dt.UTC))
    except OSError as error:
        fail(f"--out: cannot write {out}: {error.strerror or error}")
    except DBAPIError as error:
        fail(f"UCC1909_DATABASE_URL: cannot read the database: {error.orig}")
    typer.echo(f"Wrote {out}.")
    if gap := report.desk_gap():
        typer.echo(f"The OAP's totals and the disincentive are blank: {gap.reason}.")


def _check(out: Path) -> None:
    if out.exists() and not out.is_file():
        fail(f"--out: {out} is {'a folder' if out.is_dir() else 'not an ordinary file'}; name a file")
    if out.suffix.lower() not in (".xlsx", ".csv"):
        fail(f"--out: {out} must end in .xlsx or .csv")
    if not out.parent.is_dir():
        fail(f"--out: there is no folder {out.parent}")
