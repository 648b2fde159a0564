"""Statements for the busy path. On SQLite, SQLAlchemy's work for each call costs several times the query itself."""

import sqlite3
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Dialect, Table
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DBAPIError

Row = Sequence[Any]
_Convert = Callable[[Any], Any] | None


@dataclass(frozen=True, slots=True)
class _Compiled:
    sql: str
    # Each placeholder's name, its value where the statement has one, and its conversion.
    parameters: list[tuple[str, Any, _Convert]]
    results: list[_Convert]

    def bind(self, values: Mapping[str, Any]) -> list[Any]:
        return [
            convert(values.get(name, default)) if convert else values.get(name, default)
            for name, default, convert in self.parameters
        ]


class Prepared:
    """A Core statement, compiled once and run on SQLite's own cursor. Every call must name the same values."""

    def __init__(self, statement: Any, *, on_postgresql: Any = None) -> None:
        self._statement = statement
        self._on_postgresql = statement if on_postgresql is None else on_postgresql
        self._compiled: _Compiled | None = None

    def __call__(self, connection: Connection, /, **values: Any) -> Sequence[Row]:
        if connection.dialect.name != "sqlite":
            result = connection.execute(self._on_postgresql, values)
            return result.all() if result.returns_rows else []
        compiled = self._compiled or self._compile(connection.dialect, values)
        try:
            rows: list[Row] = _driver(connection).execute(compiled.sql, compiled.bind(values)).fetchall()
        except sqlite3.Error as error:
            raise _wrapped(error, compiled.sql) from error
        if rows and any(compiled.results):
            return [
                [to(value) if to else value for to, value in zip(compiled.results, row, strict=True)] for row in rows
            ]
        return rows

    def many(self, connection: Connection, rows: Sequence[Mapping[str, Any]]) -> None:
        if rows and connection.dialect.name != "sqlite":
            connection.execute(self._on_postgresql, rows)
        elif rows:
            compiled = self._compiled or self._compile(connection.dialect, rows[0])
            try:
                _driver(connection).executemany(compiled.sql, map(compiled.bind, rows))
            except sqlite3.Error as error:
                raise _wrapped(error, compiled.sql) from error

    def _compile(self, dialect: Dialect, names: Iterable[str]) -> _Compiled:
        compiled = self._statement.compile(dialect=dialect, column_keys=list(names))
        binds = [(name, compiled.binds[name]) for name in compiled.positiontup]
        self._compiled = _Compiled(
            str(compiled),
            [(name, bind.value, bind.type.dialect_impl(dialect).bind_processor(dialect)) for name, bind in binds],
            [
                each.type.dialect_impl(dialect).result_processor(dialect, None)
                for each in self._statement.exported_columns
            ],
        )
        return self._compiled


def insert_if_new(table: Table, *key: str) -> Prepared:
    """Returns a row only if it inserted one."""
    for_sqlite, for_postgresql = (
        dialect.insert(table).on_conflict_do_nothing(index_elements=key).returning(table.c[key[0]])
        for dialect in (sqlite, postgresql)
    )
    return Prepared(for_sqlite, on_postgresql=for_postgresql)


def insert_or_replace(table: Table) -> Prepared:
    others = [column.name for column in table.c if not column.primary_key]
    for_sqlite, for_postgresql = (
        insert.on_conflict_do_update(
            index_elements=list(table.primary_key), set_={name: insert.excluded[name] for name in others}
        )
        for insert in (sqlite.insert(table), postgresql.insert(table))
    )
    return Prepared(for_sqlite, on_postgresql=for_postgresql)


def _driver(connection: Connection) -> sqlite3.Connection:
    return connection.connection.dbapi_connection  # type: ignore[return-value]


def _wrapped(error: sqlite3.Error, sql: str) -> Exception:
    return DBAPIError.instance(sql, None, error, sqlite3.Error)
