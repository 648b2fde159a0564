"""Answers from the imported registers. Any of them may be empty."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, bindparam, literal_column, select, union_all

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


_HEADER = Prepared(select(entries.c.fields).where(in_register("headers"), entries.c.key == bindparam("header")))
_KEYED = select(entries.c.key).where(in_register("headers"), entries.c.alias == bindparam("digits"))
_ALL_HEADERS = select(entries.c.key).where(in_register("headers"))
_HEADERS_VERSION = _live("headers").add_columns(generations.c.started_at)
_NUMBER = Prepared(
    union_all(
        *(
            select(_constant(kind), entries.c.key, entries.c.fields).where(in_register(kind), matches)
            for kind, matches in {
                "ported": entries.c.key == bindparam("number"),
                "preferences": entries.c.key == bindparam("number"),
                "series": entries.c.key.in_([bindparam(f"first_{length}") for length in SERIES_LENGTHS]),
            }.items()
        )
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
        self._by_header: dict[str, _Found] = {}
        self._by_number: dict[str, dict[str, _Found]] = {}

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
        found = self._number(sender.id)
        # A disputed field of a ported number is None, and so hides the series: that operator is the one it left.
        listed = found.get("series", {}) | found.get("ported", {})
        return Network(listed.get("operator"), listed.get("service_area"))

    def preferences(self, number: str) -> Preferences | None:
        """What the imported register holds for an E.164 number, or None if it doesn't know the number."""
        listed = self._number(number).get("preferences")
        return None if listed is None else Preferences().applying(listed["codes"])

    def _header(self, header: str) -> _Found:
        if header not in self._by_header:
            self._by_header[header] = next((row[0] for row in _HEADER(self._connection, header=header)), {})
        return self._by_header[header]

    def _number(self, number: str) -> dict[str, _Found]:
        """Each register's entry for the number; of several series, the longest."""
        if not number.startswith("+91"):
            return {}
        if number not in self._by_number:
            national = number.removeprefix("+91")
            prefixes = {f"first_{length}": national[:length] for length in SERIES_LENGTHS}
            rows = _NUMBER(self._connection, number=number, **prefixes)
            self._by_number[number] = {kind: fields for kind, _, fields in sorted(rows, key=lambda row: len(row[1]))}
        return self._by_number[number]
