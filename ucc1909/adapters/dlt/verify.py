"""Check the local ledger's chain and signatures."""

import json
from collections.abc import Collection
from dataclasses import dataclass

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from sqlalchemy import Connection, Text, cast, exists, select

from ucc1909.adapters.dlt.local import GENESIS, entry_hash, signed_words
from ucc1909.adapters.store.schema import events, ledger_entries


class TamperedError(Exception):
    """The message names the first entry at fault."""


@dataclass(frozen=True, slots=True)
class Head:
    entries: int
    hash: str


def verify(connection: Connection, trusted_keys: Collection[str], earlier_head: str | None = None) -> Head:
    """`earlier_head` is a hash noted elsewhere: the only proof against a ledger and a store cut back together."""
    keys = {key: Ed25519PublicKey.from_public_bytes(bytes.fromhex(key)) for key in trusted_keys}
    head = Head(0, GENESIS)
    signed_up_to = 0
    head_seen = earlier_head in (None, GENESIS)
    in_order = select(ledger_entries).order_by(ledger_entries.c.position).execution_options(yield_per=1000)
    with connection.execute(in_order) as entries:
        for entry in entries:
            place = head.entries + 1
            if entry.position != place:
                raise TamperedError(f"entry {place} is missing")
            if entry.previous_hash != head.hash:
                raise TamperedError(f"entry {place} does not follow entry {head.entries}: one was moved or removed")
            if entry.hash != entry_hash(place, head.hash, entry.event):
                raise TamperedError(f"entry {place} was changed")
            if entry.public_key not in keys:
                raise TamperedError(f"entry {place} is signed by a key that is not trusted: {entry.public_key}")
            if entry.signature:
                if not _is_signed(
                    signed_words(entry.hash, place - signed_up_to), entry.signature, keys[entry.public_key]
                ):
                    covering = f" for the entries from {signed_up_to + 1}" if place > signed_up_to + 1 else ""
                    raise TamperedError(f"entry {place} has a bad signature{covering}")
                signed_up_to = place
            if entry.event_id != json.loads(entry.event)["id"]:
                raise TamperedError(f"entry {place} was changed")
            head = Head(place, entry.hash)
            head_seen = head_seen or entry.hash == earlier_head
    if signed_up_to < head.entries:
        raise TamperedError(f"entry {signed_up_to + 1} has no signature, and nor has any after it")
    if not head_seen:
        raise TamperedError(f"no entry has the hash {earlier_head}: the ledger was cut back or replaced")
    _check_nothing_cut_off(connection)
    return head


def _is_signed(words: bytes, signature: str, key: Ed25519PublicKey) -> bool:
    try:
        key.verify(bytes.fromhex(signature), words)
    except (InvalidSignature, ValueError):
        return False
    return True


def _check_nothing_cut_off(connection: Connection) -> None:
    """A chain that lost its end is still a chain, but the store remembers the references that it was given."""
    entry = exists().where(ledger_entries.c.event_id == events.c.urn + "-" + cast(events.c.number, Text))
    lost = select(events.c.ledger_ref).where(events.c.ledger_ref.like("local:%"), ~entry).limit(1)
    if ref := connection.scalar(lost):
        raise TamperedError(f"entry {ref.split(':')[1]} is missing")
