"""`ucc1909 chat`."""

from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail
from ucc1909.sandbox.commands.common import run_on_rig


def chat(
    voice: Annotated[bool, typer.Option("--voice", help="Make a call, not an SMS thread.")] = False,
    number: Annotated[str, typer.Option(help="The subscriber's number.")] = "+919800000001",
) -> None:
    """Talk to 1909 in the terminal. Complaints go to the configured database and ledger."""
    from ucc1909.complaints.numbers import subscriber_number
    from ucc1909.sandbox.chat import chat

    subscriber = subscriber_number(number) or fail(f"--number: {number} is not a telephone number")
    run_on_rig(lambda rig: chat(rig, subscriber, voice=voice))
