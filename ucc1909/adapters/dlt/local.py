"""One operator's own record, in its own database: append-only, hash-chained and signed. Not a shared ledger."""

import asyncio
import hashlib
import json
from collections.abc import Sequence

from sqlalchemy import Connection, bindparam, select

from ucc1909.adapters.dlt import LedgerConfig, LedgerEvent
from ucc1909.adapters.dlt.keys import public_hex, read_or_create_key
from ucc1909.adapters.store.database import lock
from ucc1909.adapters.store.prepared import Prepared
from ucc1909.adapters.store.schema import ledger_entries

GENESIS = "0" * 64

_JSON = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))
_APPEND = Prepared(ledger_entries.insert())
_entries = ledger_entries.c
_LAST = select(_entries.position, _entries.hash).order_by(_entries.position.desc()).limit(1)
_KNOWN = select(_entries.event_id, _entries.position, _entries.hash).where(
    _entries.event_id.in_(bindparam("ids", expanding=True))
)


def entry_hash(position: int, previous_hash: str, event: str) -> str:
    return hashlib.sha256(f"{position}\n{previous_hash}\n{event}".encode()).hexdigest()


def reference(position: int, digest: str) -> str:
    return f"local:{position}:{digest[:16]}"


class LocalLedger:
    def __init__(self, config: LedgerConfig) -> None:
        if config.database is None or config.key_file is None:
            raise ValueError("the local ledger needs a database and a key file")
        self._database = config.database
        self._key = read_or_create_key(config.key_file)
        self._public_key = public_hex(self._key)
        self._gathering: tuple[list[LedgerEvent], asyncio.Task[dict[str, str]]] | None = None

    async def submit(self, event: LedgerEvent) -> str:
        """Events submitted in one pass of the event loop are appended together."""
        if self._gathering is None:
            events: list[LedgerEvent] = []
            self._gathering = events, asyncio.create_task(self._write(events))
        events, written = self._gathering
        events.append(event)
        return (await asyncio.shield(written))[event["id"]]

    async def close(self) -> None:
        """The database belongs to the gateway."""

    async def _write(self, events: list[LedgerEvent]) -> dict[str, str]:
        self._gathering = None
        return await self._database.write(lambda connection: self._append(connection, events))

    def _append(self, connection: Connection, events: Sequence[LedgerEvent]) -> dict[str, str]:
        lock(connection, "ledger")
        known = connection.execute(_KNOWN, {"ids": [event["id"] for event in events]})
        references = {event_id: reference(position, digest) for event_id, position, digest in known}
        position, previous_hash = connection.execute(_LAST).first() or (0, GENESIS)
        rows = []
        for event in events:
            if event["id"] in references:
                continue
            position += 1
            text = _JSON.encode(event)
            digest = entry_hash(position, previous_hash, text)
            rows.append(
                {
                    "position": position,
                    "event_id": event["id"],
                    "event": text,
                    "previous_hash": previous_hash,
                    "hash": digest,
                    "public_key": self._public_key,
                    "signature": self._key.sign(digest.encode()).hex(),
                }
            )
            references[event["id"]] = reference(position, digest)
            previous_hash = digest
        _APPEND.many(connection, rows)
        return references
