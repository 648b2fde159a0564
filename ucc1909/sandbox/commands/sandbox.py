"""`ucc1909 sandbox`."""

import os
import signal
import socket
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from ucc1909.gateway.commands.common import fail
from ucc1909.sandbox.commands.common import run_on_rig

if TYPE_CHECKING:
    from ucc1909.sandbox.rig import Rig

PAGE_PORT, GATEWAY_PORT = 1909, 8080


def sandbox(
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help=f"The page's port: {PAGE_PORT}, or a free one if that is taken."),
    ] = None,
    gateway_port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help=f"The gateway's port: {GATEWAY_PORT}, or a free one if that is taken."),
    ] = None,
) -> None:
    """Try 1909 from a phone in your browser. Runs on loopback, and needs no account or settings."""
    import asyncio

    from ucc1909.sandbox.browser.server import serve_page

    async def run(rig: "Rig") -> None:
        stop = asyncio.Event()
        # Windows has no such handlers, and there Ctrl-C cancels the wait.
        with suppress(NotImplementedError):
            for each in (signal.SIGINT, signal.SIGTERM):
                asyncio.get_running_loop().add_signal_handler(each, stop.set)
        async with serve_page(rig, page) as address:
            typer.echo(f"Open {address} in your browser. Ctrl-C stops the sandbox.")
            if rig.settings.twilio_trial_secret:
                typer.echo(f"Twilio trial: tunnel {rig.settings.public_url} to the gateway at {rig.line.url}")
            await stop.wait()

    with _listen(port, "--port", 0 if gateway_port == PAGE_PORT else PAGE_PORT) as page:
        with _listen(gateway_port, "--gateway-port", GATEWAY_PORT) as probe:
            free_port = probe.getsockname()[1]
        run_on_rig(run, plays_oap=True, port=free_port, workers=True)


def _listen(port: int | None, option: str, default: int) -> socket.socket:
    from ucc1909.sandbox.rig import LOOPBACK

    try:
        return socket.create_server((LOOPBACK, default if port is None else port))
    except OSError as error:
        if port is not None:
            fail(f"Cannot listen on port {port}: {os.strerror(error.errno or 0)}. Choose another {option}.")
        return socket.create_server((LOOPBACK, 0))
