"""The `ucc1909` command."""

from importlib.metadata import entry_points

import typer

from ucc1909.gateway.commands import (
    backup,
    console,
    desk,
    doctor,
    ledger,
    outbox,
    parse,
    purge,
    registry,
    report,
    serve,
)


def build() -> typer.Typer:
    # A traceback's local variables would show secrets and subscribers' words.
    cli = typer.Typer(
        help="India's 1909 spam-complaint line.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    cli.command()(serve.serve)
    cli.command()(doctor.doctor)
    cli.command()(parse.parse)
    cli.command()(backup.backup)
    cli.command()(purge.purge)
    cli.add_typer(registry.commands, name="registry")
    cli.add_typer(ledger.commands, name="ledger")
    cli.add_typer(desk.commands, name="desk")
    cli.add_typer(console.commands, name="console")
    cli.add_typer(report.commands, name="report")
    cli.add_typer(outbox.commands, name="outbox")
    for plug_in in entry_points(group="ucc1909.commands"):
        cli.add_typer(plug_in.load())
    return cli


def main() -> None:
    build()()
