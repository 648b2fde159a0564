"""The measurements. Rounds alternate between the things compared, and each figure is the median of its rounds."""

import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from statistics import median, quantiles

from sqlalchemy import Table, func, select

from ucc1909.adapters.store import schema
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate
from ucc1909.sandbox.bench import year
from ucc1909.sandbox.bench.servers import BenchError, Server, send, started
from ucc1909.sandbox.bench.traffic import Exchange, Traffic

AT_ONCE = 32
_DRAIN_SECONDS = 120


@dataclass(frozen=True, slots=True)
class Plant:
    """Nodes that share one database."""

    nodes: Sequence[Server]
    database: Database | None = None

    def count(self, table: Table) -> int:
        assert self.database
        with self.database.engine.connect() as connection:
            return connection.scalar(select(func.count()).select_from(table)) or 0

    def rate(self, visits: Sequence[Sequence[Exchange]]) -> tuple[float, list[float]]:
        """Visits a second, counted until the last has reached the ledger; and each exchange's seconds."""
        began = time.perf_counter()
        seconds = send(self.nodes, visits, AT_ONCE)
        deadline = time.perf_counter() + _DRAIN_SECONDS
        while self.database and self.count(schema.outbox):
            if time.perf_counter() > deadline:
                raise BenchError("the outbox did not drain")
            time.sleep(0.01)
        return len(visits) / (time.perf_counter() - began), seconds


def measure(
    folder: Path,
    *,
    complaints: int,
    rounds: int,
    stored: int,
    postgresql: str | None,
    nodes: int,
    tell: Callable[[str], None],
) -> dict[str, float]:
    with ExitStack() as stack:

        def plant(name: str, url: str | None = None, filled: int = 0) -> Plant:
            url = url or f"sqlite:///{folder / name}.db"
            database = stack.enter_context(closing(Database(url)))
            migrate(database)
            if Plant((), database).count(schema.complaints):
                raise BenchError("the database holds complaints already; give the benchmark an empty one of its own")
            if filled:
                tell(f"Storing {filled:,} complaints")
                year.fill(database, filled)
            return Plant(
                [stack.enter_context(started(["ucc1909", "serve"], folder, url)) for _ in range(nodes)], database
            )

        gateway, full = plant("empty", postgresql), plant("full", filled=stored) if stored else None
        floor = Plant([stack.enter_context(started(["ucc1909.sandbox.bench.floor"], folder))])
        traffic, figures = Traffic(), defaultdict[str, list[float]](list)
        # The first round only warms up.
        for number in range(rounds + 1):
            measured = _round(traffic, complaints, floor, gateway, full)
            tell(f"Round {number} of {rounds}: " + ", ".join(f"{name} {value:.4g}" for name, value in measured.items()))
            for name, value in measured.items():
                figures[name] += [value] if number else []
    memory = figures.pop("megabytes", [])
    ends = {"megabytes_first_round": memory[0], "megabytes_last_round": memory[-1]} if memory else {}
    return {name: median(values) for name, values in figures.items()} | ends


def _round(traffic: Traffic, complaints: int, floor: Plant, gateway: Plant, full: Plant | None) -> dict[str, float]:
    subscribers = [traffic.subscriber() for _ in range(complaints)]
    filings = [traffic.complaint(subscriber) for subscriber in subscribers]
    # Three times over, so that the floor too runs long enough to be timed.
    floor_rate, _ = floor.rate(filings * 3)
    rate, seconds = gateway.rate(filings)
    figures = {"floor_per_second": floor_rate, "complaints_per_second": rate, "share_of_floor": rate / floor_rate}
    figures |= {"reply_ms_median": 1000 * median(seconds), "reply_ms_p99": 1000 * quantiles(seconds, n=100)[-1]}
    if full:
        figures["filing_full_to_empty"] = rate / full.rate(filings)[0]
        statuses = [traffic.status(subscriber) for subscriber in dict.fromkeys(subscribers)]
        figures["status_full_to_empty"] = gateway.rate(statuses)[0] / full.rate(statuses)[0]
    dialogs = [traffic.dialog(traffic.subscriber()) for _ in range(complaints // 5)]
    turn_rate = gateway.rate(dialogs)[0] * len(dialogs[0])
    figures |= {"dialog_turns_per_second": turn_rate, "dialog_share_of_floor": turn_rate / floor_rate}
    megabytes = gateway.nodes[0].megabytes
    return figures | ({"megabytes": megabytes} if megabytes else {})
