"""`ucc1909 sandbox`."""

from typing import TYPE_CHECKING, Annotated

import typer

from ucc1909.sandbox.commands.common import run_on_rig

if TYPE_CHECKING:
    from ucc1909.sandbox.rig import Rig


def sandbox(port: Annotated[int, typer.Option(min=0, max=65535, help="The gateway's port.")] = 8080) -> None:
    """Run the gateway on loopback with a stand-in carrier. Needs no account or settings."""
    import asyncio

    async def run(rig: "Rig") -> None:
        typer.echo(f"The gateway is at {rig.line.url}, and its API token is {rig.api_token}. Ctrl-C stops it.")
        await asyncio.Event().wait()

    run_on_rig(run, port=port, workers=True)
