"""`ucc1909 console`."""

import sys
from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail, load_settings, open_database

commands = typer.Typer(help="Who may use the desk's console.", no_args_is_help=True)
Name = Annotated[str, typer.Argument(help="What the person signs in as, and histories call them.")]


@commands.command()
def add(name: Name) -> None:
    """Add a person, or give them a new password. It is asked for, or read from a pipe."""
    from ucc1909.adapters.store import console_people
    from ucc1909.gateway.console import passwords

    settings = load_settings()
    try:
        name = passwords.checked_name(name)
        passwords.check_new(password := _read_password(), name)
    except ValueError as error:
        fail(f"Nothing was changed: {error}.")
    hashed = passwords.hashed(password)
    with open_database(settings) as database, database.transaction() as connection:
        is_new = console_people.save(connection, name, hashed)
    typer.echo(f"Added {name}." if is_new else f"Changed the password of {name}, who is now signed out.")
    if not settings.desk:
        typer.echo("The console is off: UCC1909_DESK is not set.", err=True)


@commands.command()
def remove(name: Name) -> None:
    """Remove a person, and sign them out at once. Histories keep their name."""
    from ucc1909.adapters.store import console_people
    from ucc1909.gateway.turn import storable

    name = storable(name).strip().lower()
    with open_database(load_settings(), create=False) as database, database.transaction() as connection:
        was_known = console_people.remove(connection, name)
    if not was_known:
        fail(f"Nobody is called {name}.")
    typer.echo(f"Removed {name}.")


@commands.command()
def people() -> None:
    """List who may sign in."""
    from ucc1909.adapters.store import console_people

    with open_database(load_settings(), create=False) as database, database.engine.connect() as connection:
        typer.echo("\n".join(console_people.names(connection)) or "Nobody has been added.")


def _read_password() -> str:
    from ucc1909.adapters.textfiles import decode

    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True))
    return decode(sys.stdin.buffer.read()).strip()
