"""The sandbox's commands, which join `ucc1909` through an entry point."""

import typer

from ucc1909.sandbox.commands import bench, chat, replay, sandbox

commands = typer.Typer()
commands.command()(sandbox.sandbox)
commands.command()(chat.chat)
commands.command()(bench.bench)
commands.add_typer(replay.commands)
