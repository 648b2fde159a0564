"""`ucc1909 replay` and `ucc1909 transcript`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ucc1909.gateway.commands.common import fail, load_settings, open_database

if TYPE_CHECKING:
    from ucc1909.sandbox.transcripts.player import Deployment, Result

commands = typer.Typer()
transcript = typer.Typer(help="Transcripts of real conversations.", no_args_is_help=True)
commands.add_typer(transcript, name="transcript")


@commands.command()
def replay(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Transcripts, or folders of *.dialog files.")],
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a JUnit XML report.")] = None,
    update: Annotated[bool, typer.Option("--update", help="Write the replies that came into the files.")] = False,
    coverage: Annotated[bool, typer.Option("--coverage", help="List the chart transitions that none took.")] = False,
    url: Annotated[str | None, typer.Option(help="Run against this deployed gateway, filing real complaints.")] = None,
) -> None:
    """Run transcripts through the whole gateway. Exits 0 if all pass, 1 if some fail, 2 for unusable input."""
    import asyncio

    from ucc1909.gateway import logs
    from ucc1909.sandbox.transcripts import reports

    if url is not None and coverage:
        fail("--coverage cannot see inside the gateway at --url")
    logs.configure("error")
    results = asyncio.run(_play_all(paths, None if url is None else _deployment(url), update))
    if coverage:
        untaken, total = reports.untaken(results), len(reports.all_transitions())
        typer.echo(f"{total - len(untaken)} of {total} transitions taken" + (". Not taken:" if untaken else ""))
        for transition in untaken:
            typer.echo(f"  {transition}")
    failed, unusable = sum(bool(each.failure) for each in results), sum(bool(each.error) for each in results)
    counts = {"failed": failed, "unusable": unusable}
    others = "".join(f", {count} {what}" for what, count in counts.items() if count)
    typer.echo(f"{len(results) - failed - unusable} passed{others}")
    if junit:
        _write(junit, reports.junit(results))
    raise typer.Exit(2 if unusable else 1 if failed else 0)


@transcript.command()
def export(urn: Annotated[str, typer.Argument(metavar="URN")]) -> None:
    """Print the conversation behind a complaint as a transcript, with its telephone numbers replaced."""
    import asyncio

    from ucc1909.gateway import logs
    from ucc1909.sandbox.transcripts import exporting

    settings = load_settings()
    logs.configure("error")
    with open_database(settings, create=False) as database, database.engine.connect() as connection:
        try:
            exported = asyncio.run(exporting.export(connection, settings, "".join(urn.split())))
        except exporting.ExportError as error:
            fail(str(error))
    # As bytes, so that it is UTF-8 whatever the terminal's code page.
    typer.echo(exported.text.encode(), nl=False)
    if exported.difference:
        typer.echo(f"A replay goes another way than the real conversation did:\n{exported.difference}", err=True)


async def _play_all(paths: list[Path], deployment: "Deployment | None", update: bool) -> list["Result"]:
    from ucc1909.sandbox.transcripts import script, updating
    from ucc1909.sandbox.transcripts.player import Result, play

    results: dict[Path, Result] = {}

    def keep(result: Result) -> None:
        results[result.path] = result
        if fault := result.error or result.failure:
            typer.echo(fault, err=bool(result.error))

    files: list[Path] = []
    for path in paths:
        try:
            files += script.find(path)
        except script.UnusableError as error:
            keep(Result(path, error=str(error)))
    for file in dict.fromkeys(files):
        try:
            read = script.read(file, deployed=deployment is not None)
            result = await play(read, deployment=deployment, update=update)
            if changes := len(result.replaced) + len(result.added):
                updating.accept(read, result)
                typer.echo(f"{file}: updated {changes} line{'s' * (changes > 1)}")
        except script.UnusableError as error:
            result = Result(file, error=str(error))
        keep(result)
    return list(results.values())


def _deployment(url: str) -> "Deployment":
    from pydantic import TypeAdapter

    from ucc1909.gateway.setting_types import HttpUrl
    from ucc1909.sandbox.transcripts.player import Deployment

    try:
        url = TypeAdapter(HttpUrl).validate_python(url)
    except ValueError:
        fail("--url: must be an http:// or https:// address with no query")
    settings = load_settings()
    if not (settings.twilio_auth_token and settings.public_url):
        fail("--url signs as Twilio does, so it needs the gateway's UCC1909_TWILIO_AUTH_TOKEN and UCC1909_PUBLIC_URL")
    return Deployment(
        url=url,
        public_url=settings.public_url,
        auth_token=settings.twilio_auth_token.get_secret_value(),
        api_token=settings.api_token.get_secret_value() if settings.api_token else None,
    )


def _write(file: Path, data: bytes) -> None:
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(data)
    except OSError as error:
        fail(f"{file}: cannot be written: {error.strerror}")
