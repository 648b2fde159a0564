"""One operator's own record, in its own database: append-only, hash-chained and signed. Not a shared ledger."""

import asyncio
import hashlib
from collections.abc import Mapping, Sequence
from contextlib import nullcontext

from sqlalchemy import Connection, select

from ucc1909.adapters.dlt import LedgerConfig, LedgerEvent
from ucc1909.adapters.dlt.keys import public_hex, read_or_create_key
from ucc1909.adapters.store import quick_json
from ucc1909.adapters.store.database import lock
from ucc1909.adapters.store.prepared import Prepared, among
from ucc1909.adapters.store.schema import ledger_entries

GENESIS = "0" * 64

_APPEND = Prepared(ledger_entries.insert())
_entries = ledger_entries.c
_PLACE = select(_entries.position, _entries.hash)
_LAST = Prepared(_PLACE.order_by(_entries.position.desc()).limit(1))
_KNOWN = among(_PLACE.add_columns(_entries.event_id), _entries.event_id)


def entry_hash(position: int, previous_hash: str, event: str) -> str:
    return hashlib.sha256(f"{position}\n{previous_hash}\n{event}".encode()).hexdigest()


def signed_words(digest: str, entries: int) -> bytes:
    """The last of the entries appended together signs for them all, since its hash rests on theirs.

    Their number is signed too, or the signature would also vouch for unsigned entries slipped in before them.
    """
    return (digest if entries == 1 else f"{digest}\n{entries}").encode()


def reference(position: int, digest: str) -> str:
    return f"local:{position}:{digest[:16]}"


class LocalLedger:
    def __init__(self, config: LedgerConfig) -> None:
        if config.database is None or config.key_file is None:
            raise ValueError("the local ledger needs a database and a key file")
        self._database = config.database
        self._key = read_or_create_key(config.key_file)
        self._public_key = public_hex(self._key)
        # Appends on PostgreSQL would only queue for the chain's lock, each on a thread that turns need.
        self._one_at_a_time = nullcontext() if self._database.is_sqlite else asyncio.Lock()

    async def submit(self, event: LedgerEvent) -> str:
        return (await self.submit_all({event["id"]: quick_json.dumps(event)}))[0]

    async def submit_all(self, events: Mapping[str, str]) -> Sequence[str]:
        async with self._one_at_a_time:
            return await self._database.write(lambda connection: self._append(connection, events))

    async def close(self) -> None:
        """The database belongs to the gateway."""

    def _append(self, connection: Connection, events: Mapping[str, str]) -> list[str]:
        lock(connection, "ledger")
        known = _KNOWN(connection, listed=list(events))
        references = {event_id: reference(position, digest) for position, digest, event_id in known}
        position, previous_hash = next(iter(_LAST(connection)), (0, GENESIS))
        rows = []
        for event_id, text in events.items():
            if event_id in references:
                continue
            position += 1
            digest = entry_hash(position, previous_hash, text)
            rows.append(
                {
                    "position": position,
                    "event_id": event_id,
                    "event": text,
                    "previous_hash": previous_hash,
                    "hash": digest,
                    "public_key": self._public_key,
                    "signature": "",
                }
            )
            references[event_id] = reference(position, digest)
            previous_hash = digest
        if rows:
            rows[-1]["signature"] = self._key.sign(signed_words(previous_hash, len(rows))).hex()
        _APPEND.many(connection, rows)
        return [references[event_id] for event_id in events]
