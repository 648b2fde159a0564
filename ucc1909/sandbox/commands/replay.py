"""`ucc1909 replay` and `ucc1909 transcript`."""

import typer

commands = typer.Typer()
