"""Answers from the imported registers. Any of them may be empty."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, Text, bindparam, func, literal_column, select, union_all

from ucc1909.adapters.registers.tables import State, entries, generations
from ucc1909.adapters.store.prepared import Prepared
from ucc1909.complaints.preferences import Preferences
from ucc1909.complaints.senders import Network, Sender

SERIES_LENGTHS = range(3, 8)

_Found = dict[str, Any]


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
_number = bindparam("number", type_=Text)
_series = (func.substr(_number, literal_column("4"), literal_column(str(length))) for length in SERIES_LENGTHS)
_CARRIAGE = Prepared(
    union_all(
        select(entries.c.key, entries.c.fields).where(in_register("series"), entries.c.key.in_(_series)),
        select(entries.c.key, entries.c.fields).where(in_register("ported"), entries.c.key == _number),
    )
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
            self._networks[sender.id] = Network() if sender.is_foreign else self._carriage(sender.id)
        return self._networks[sender.id]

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

    def _carriage(self, number: str) -> Network:
        found = {row[0]: row[1] for row in _CARRIAGE(self._connection, number=number)}
        ported = found.pop(number, {})
        # A disputed field of a ported number is None, and so hides the series: that operator is the one it left.
        listed = (found[max(found, key=len)] if found else {}) | ported
        return Network(listed.get("operator"), listed.get("service_area"))
