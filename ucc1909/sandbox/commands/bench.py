"""`ucc1909 bench`."""

from pathlib import Path
from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail


def bench(
    complaints: Annotated[int, typer.Option(min=10, max=100_000, help="Complete complaints in each round.")] = 3000,
    rounds: Annotated[int, typer.Option(min=1, help="Many rounds show whether memory is flat.")] = 5,
    stored: Annotated[int, typer.Option(min=0, help="Also compare with a store of this many complaints.")] = 0,
    postgresql: Annotated[str | None, typer.Option(help="An empty database's URL, to use in place of SQLite.")] = None,
    nodes: Annotated[int, typer.Option(min=1, max=16, help="Gateway processes, on PostgreSQL.")] = 1,
    folder: Annotated[Path, typer.Option(exists=True, file_okay=False, help="The disk to measure.")] = Path(),
) -> None:
    """Measure complaints a second against a bare durable webhook. Uses databases and settings of its own."""
    import json
    import tempfile

    from sqlalchemy.exc import SQLAlchemyError

    from ucc1909.sandbox.bench.run import measure
    from ucc1909.sandbox.bench.servers import BenchError

    if postgresql and (stored or not postgresql.startswith("postgres")):
        fail("--postgresql takes a postgresql:// URL, and --stored is for SQLite only")
    if nodes > 1 and not postgresql:
        fail("--nodes needs --postgresql")
    # Not in the system's temporary folder, which is often memory, where a synced commit costs nothing.
    with tempfile.TemporaryDirectory(prefix="ucc1909-bench-", dir=folder) as scratch:
        try:
            figures = measure(
                Path(scratch).resolve(),
                complaints=complaints,
                rounds=rounds,
                stored=stored,
                postgresql=postgresql,
                nodes=nodes,
                tell=lambda line: typer.echo(line, err=True),
            )
        except (BenchError, SQLAlchemyError) as error:
            fail(f"The benchmark stopped: {getattr(error, 'orig', error)}")
    typer.echo(json.dumps({name: round(value, 3) for name, value in figures.items()}, indent=2))
