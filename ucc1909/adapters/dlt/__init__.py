"""The operators' ledger (DLT): the protocol that an adapter implements."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from ucc1909.adapters.store.database import Database

LedgerEvent = Mapping[str, Any]
"""A JSON object with `id`, `urn`, `type`, `at`, `complaint` and `detail`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class LedgerConfig:
    """What an entry point in `ucc1909.ledgers` is called with, inside the running event loop."""

    url: str | None = None
    token: str | None = None
    # These two serve the built-in `local` adapter and are no part of the plug-in interface.
    database: Database | None = None
    key_file: Path | None = None


class Ledger(Protocol):
    async def submit(self, event: LedgerEvent) -> str:
        """Record the event durably and return the ledger's reference; raise if that is not certain.

        An event may come again with the same `id`, and must then get the same reference and no second entry.
        Calls overlap, but never for one URN.
        """

    async def close(self) -> None: ...


@runtime_checkable
class BatchLedger(Ledger, Protocol):
    """A ledger that is quicker given many events at once. Those of a call that fails are then submitted singly."""

    async def submit_all(self, events: Mapping[str, str]) -> Sequence[str]:
        """As `submit`, for events as JSON by their ids, with a reference for each in order. No two are of one URN."""


class LedgerError(Exception):
    """A failure whose message is safe to log and to show the operator."""
