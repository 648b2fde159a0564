"""The sandbox's commands, which join `ucc1909` through an entry point."""

from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ucc1909.gateway.commands.common import fail, load_settings, open_database

if TYPE_CHECKING:
    from ucc1909.sandbox.rig import Rig

commands = typer.Typer()

# The settings that the stand-ins leave as they are. A real carrier is never reached from here.
_KEPT = {
    "database_url",
    "api_token",
    "rules",
    "operator",
    "service_area",
    "agent",
    "dlt",
    "dlt_url",
    "dlt_token",
    "preference_register",
    "preferences_complete",
    "ledger_key_file",
}


@commands.command()
def sandbox(port: Annotated[int, typer.Option(min=0, max=65535, help="The gateway's port.")] = 8080) -> None:
    """Run the gateway on loopback with a stand-in carrier. Needs no account or settings."""
    import asyncio

    async def run(rig: "Rig") -> None:
        typer.echo(f"The gateway is at {rig.line.url}, and its API token is {rig.api_token}. Ctrl-C stops it.")
        await asyncio.Event().wait()

    run_on_rig(run, port=port, workers=True)


@commands.command()
def chat(
    voice: Annotated[bool, typer.Option("--voice", help="Make a call, not an SMS thread.")] = False,
    number: Annotated[str, typer.Option(help="The subscriber's number.")] = "+919800000001",
) -> None:
    """Talk to 1909 in the terminal. Complaints go to the configured database and ledger."""
    from ucc1909.complaints.numbers import subscriber_number
    from ucc1909.sandbox.chat import chat

    subscriber = subscriber_number(number) or fail(f"--number: {number} is not a telephone number")
    run_on_rig(lambda rig: chat(rig, subscriber, voice=voice))


def run_on_rig(use: Callable[["Rig"], Awaitable[None]], **options: Any) -> None:
    import asyncio
    from contextlib import suppress

    from ucc1909.adapters.dlt import LedgerError
    from ucc1909.gateway import logs
    from ucc1909.sandbox.rig import Rig

    settings = load_settings()
    logs.configure("error")
    with open_database(settings):
        pass

    async def run() -> None:
        async with Rig(**settings.model_dump(include=_KEPT, exclude_none=True), **options) as rig:
            rig.carrier.shares_outbox = settings.twilio_auth_token is not None
            await use(rig)

    try:
        with suppress(KeyboardInterrupt):
            asyncio.run(run())
    except LedgerError as error:
        fail(f"UCC1909_LEDGER_KEY_FILE: {error}")
    except OSError as error:
        fail(f"Cannot listen: {error.strerror}. Choose another --port.")
