"""Answers from the imported registers. Any of them may be empty."""

import threading
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, bindparam, literal_column, select

from ucc1909.adapters.registers.tables import State, entries, generations
from ucc1909.adapters.store.prepared import Prepared, among
from ucc1909.complaints.preferences import Preferences
from ucc1909.complaints.senders import Network, Sender

SERIES_LENGTHS = range(3, 8)

_Found = dict[str, Any]
_UNKNOWN = Network()


def _constant(word: str) -> ColumnElement[str]:
    """Written into the SQL, which is cheaper than binding it on every call."""
    return literal_column(f"'{word}'")


def _live(kind: str) -> Select[Any]:
    return select(generations.c.id).where(
        generations.c.kind == _constant(kind), generations.c.state == _constant(State.LIVE)
    )


def in_register(kind: str) -> ColumnElement[bool]:
    """Finding the generation in the same statement as the entries means that no import can come between the two."""
    return entries.c.generation == _live(kind).scalar_subquery()


_ENTRY = {
    kind: Prepared(select(entries.c.fields).where(in_register(kind), entries.c.key == bindparam("key")))
    for kind in ("headers", "preferences")
}
_KEYED = select(entries.c.key).where(in_register("headers"), entries.c.alias == bindparam("digits"))
_ALL_HEADERS = select(entries.c.key).where(in_register("headers"))
_HEADERS_VERSION = _live("headers").add_columns(generations.c.started_at)
# A series is a few digits and a ported number starts with "+", so their keys never clash.
_CARRIAGE = among(
    select(entries.c.key, entries.c.fields).where(
        entries.c.generation.in_([_live("series").scalar_subquery(), _live("ported").scalar_subquery()])
    ),
    entries.c.key,
)


class RegisterCache:
    """The list of headers, shared by a process's threads until the register is replaced."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._version: object = None
        self._headers: Sequence[str] = ()

    def headers(self, version: object, load: Callable[[], Sequence[str]]) -> Sequence[str]:
        with self._lock:
            if version != self._version:
                self._headers, self._version = load(), version
            return self._headers


class Registers:
    """The registers for one transaction. It asks once about each header or number, and remembers the answer."""

    def __init__(self, connection: Connection, cache: RegisterCache) -> None:
        self._connection = connection
        self._cache = cache
        self._all_headers: Sequence[str] | None = None
        self._entries: dict[tuple[str, str], _Found | None] = {}
        self._networks: dict[str, Network] = {}

    def owner(self, header: str) -> str | None:
        return self._header(header).get("owner")

    def headers(self) -> Sequence[str]:
        if self._all_headers is None:
            version = self._connection.execute(_HEADERS_VERSION).first()
            self._all_headers = self._cache.headers(
                version, lambda: tuple(sorted(self._connection.scalars(_ALL_HEADERS)))
            )
        return self._all_headers

    def keyed(self, digits: str) -> Sequence[str]:
        return tuple(sorted(self._connection.scalars(_KEYED, {"digits": digits})))

    def network(self, sender: Sender) -> Network:
        """Where a sender's traffic starts: by portability and then series, or by prefix and then header register."""
        if sender.is_header:
            shown = sender.network
            if shown.operator:
                return shown
            listed = self._header(sender.id)
            return Network(listed.get("operator"), shown.service_area or listed.get("service_area"))
        if sender.id not in self._networks:
            self.learn_networks([sender])
        return self._networks.get(sender.id, _UNKNOWN)

    def learn_networks(self, senders: Iterable[Sender]) -> None:
        """Ask in one statement what `network` will need for these."""
        series = {
            sender.id: [sender.id[3 : 3 + length] for length in reversed(SERIES_LENGTHS)]
            for sender in senders
            if sender.id.startswith("+91")
        }
        if not series:
            return
        found = {row[0]: row[1] for row in _CARRIAGE(self._connection, listed=list(chain(series, *series.values())))}
        for number, prefixes in series.items():
            # A disputed field of a ported number is None, and so hides the series: that operator is the one it left.
            listed = next((found[prefix] for prefix in prefixes if prefix in found), {}) | found.get(number, {})
            self._networks[number] = Network(listed.get("operator"), listed.get("service_area"))

    def preferences(self, number: str) -> Preferences | None:
        """What the imported register holds for an E.164 number, or None if it doesn't know the number."""
        listed = self._entry("preferences", number) if number.startswith("+91") else None
        return None if listed is None else Preferences().applying(listed["codes"])

    def _header(self, header: str) -> _Found:
        return self._entry("headers", header) or {}

    def _entry(self, kind: str, key: str) -> _Found | None:
        if (kind, key) not in self._entries:
            rows = _ENTRY[kind](self._connection, key=key)
            self._entries[kind, key] = rows[0][0] if rows else None
        return self._entries[kind, key]
