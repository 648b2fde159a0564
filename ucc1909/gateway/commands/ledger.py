"""`ucc1909 ledger`."""

import re
from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail, load_settings, open_database

commands = typer.Typer(help="The local ledger.", no_args_is_help=True)


@commands.command()
def verify(
    trust: Annotated[list[str] | None, typer.Option(help="Another public key to accept, in hex. Repeatable.")] = None,
    head: Annotated[str | None, typer.Option(help="A head hash noted earlier, which must still be there.")] = None,
) -> None:
    """Check the local ledger's chain and signatures. Exits 1 if an entry was changed, removed or moved."""
    from ucc1909.adapters.dlt import LedgerError, keys
    from ucc1909.adapters.dlt.verify import TamperedError, verify

    settings = load_settings()
    trusted = [key.lower() for key in trust or []]
    if not all(re.fullmatch("[0-9a-f]{64}", key) for key in trusted):
        fail("--trust: a public key is 64 hex digits")
    if settings.dlt != "local" and not trusted and not settings.ledger_key_path.exists():
        fail(f"UCC1909_DLT: the ledger is {settings.dlt}, and only the local one can be verified here")
    with open_database(settings, create=False) as database, database.engine.connect() as connection:
        try:
            if settings.ledger_key_path.exists() or not trusted:
                trusted.append(keys.public_hex(keys.read_key(settings.ledger_key_path)))
            found = verify(connection, trusted, head)
        except LedgerError as error:
            fail(f"UCC1909_LEDGER_KEY_FILE: {error}")
        except TamperedError as error:
            typer.echo(f"The ledger is NOT intact: {error}", err=True)
            raise typer.Exit(1) from None
    typer.echo(f"The ledger is intact.\nentries: {found.entries}\nhead: {found.hash}\nkeys: {' '.join(trusted)}")
