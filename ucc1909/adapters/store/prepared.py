"""Statements for the busy path. On SQLite, SQLAlchemy's work for each call costs several times the query itself."""

import datetime as dt
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from types import NoneType
from typing import Any

from sqlalchemy import ARRAY, JSON, ColumnElement, Connection, Date, Dialect, Table, any_, bindparam, func, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DBAPIError

from ucc1909.adapters.store import quick_json
from ucc1909.adapters.store.columns import Moment

Row = Sequence[Any]
_Convert = Callable[[Any], Any]
_PUT_OFF = "put_off"  # a key of `Connection.info`

# This changes no value. Without it, the driver searches for an adapter at every NULL, and raises two errors inside.
# An empty dictionary's `get` gives None without running any Python.
sqlite3.register_adapter(NoneType, dict[None, None]().get)


@dataclass(frozen=True, slots=True)
class _Compiled:
    sql: str
    # For each placeholder in order: its name, and its value where the statement has one.
    names: list[str]
    defaults: list[Any]
    # By position, for the few columns that need one.
    to_database: list[tuple[int, _Convert]]
    from_database: list[tuple[int, _Convert]]

    def bind(self, values: Mapping[str, Any]) -> list[Any]:
        return _converted(map(values.get, self.names, self.defaults), self.to_database)


class Prepared:
    """A Core statement, compiled once and run on SQLite's own cursor. Every call must name the same values."""

    def __init__(self, statement: Any, *, on_postgresql: Any = None) -> None:
        self._statement = statement
        self._on_postgresql = statement if on_postgresql is None else on_postgresql
        self._compiled: _Compiled | None = None

    def __call__(self, connection: Connection, /, **values: Any) -> Sequence[Row]:
        _write_put_off(connection)
        if connection.dialect.name != "sqlite":
            result = connection.execute(self._on_postgresql, values)
            return result.all() if result.returns_rows else []
        compiled = self._compiled or self._compile(connection.dialect, values)
        try:
            rows: list[Row] = _driver(connection).execute(compiled.sql, compiled.bind(values)).fetchall()
        except sqlite3.Error as error:
            raise _wrapped(error, compiled.sql) from error
        return [_converted(row, compiled.from_database) for row in rows] if rows and compiled.from_database else rows

    def many(self, connection: Connection, rows: Sequence[Mapping[str, Any]]) -> int:
        """Returns how many rows were changed."""
        if not rows:
            return 0
        _write_put_off(connection)
        return self._many(connection, rows)

    def soon(self, connection: Connection, row: Mapping[str, Any]) -> None:
        """At once, unless in a `writing_together` block."""
        if (put_off := connection.info.get(_PUT_OFF)) is None:
            self._many(connection, [row])
        else:
            put_off[self].append(row)

    def _many(self, connection: Connection, rows: Sequence[Mapping[str, Any]]) -> int:
        if connection.dialect.name != "sqlite":
            return connection.execute(self._on_postgresql, rows, execution_options={"preserve_rowcount": True}).rowcount
        compiled = self._compiled or self._compile(connection.dialect, rows[0])
        try:
            return _driver(connection).executemany(compiled.sql, map(compiled.bind, rows)).rowcount
        except sqlite3.Error as error:
            raise _wrapped(error, compiled.sql) from error

    def _compile(self, dialect: Dialect, names: Iterable[str]) -> _Compiled:
        compiled = self._statement.compile(dialect=dialect, column_keys=list(names))
        binds = [compiled.binds[name] for name in compiled.positiontup]
        self._compiled = _Compiled(
            str(compiled),
            compiled.positiontup,
            [bind.value for bind in binds],
            _by_position(_writer(bind.type, dialect) for bind in binds),
            _by_position(_reader(each.type, dialect) for each in self._statement.exported_columns),
        )
        return self._compiled


@contextmanager
def writing_together(connection: Connection) -> Iterator[None]:
    """Run each statement once, for all the rows given to its `soon` in the block.

    They are written when the block ends or before any other `Prepared` runs, so only a plain `execute` can miss them.
    """
    info = connection.info
    info[_PUT_OFF] = defaultdict(list)
    try:
        yield
        _write_put_off(connection)
    finally:
        info.pop(_PUT_OFF, None)


def _write_put_off(connection: Connection) -> None:
    if put_off := connection.info.get(_PUT_OFF):
        for statement, rows in put_off.items():
            statement._many(connection, rows)
        put_off.clear()


def among(statement: Any, column: ColumnElement[Any]) -> Prepared:
    """`statement`, for the rows whose `column` is in the list given as `listed`."""
    each = func.json_each(bindparam("listed", type_=JSON)).table_valued("value")
    return Prepared(
        statement.where(column.in_(select(each.c.value))),
        on_postgresql=statement.where(column == any_(bindparam("listed", type_=ARRAY(column.type)))),
    )


def paired(statement: Any, first: ColumnElement[str], second: ColumnElement[str]) -> Prepared:
    """`statement`, for the rows whose `first` and `second` are an item of the dictionary given as `pairs`."""

    def joined(each: Any) -> Any:
        pairs = each(bindparam("pairs", type_=JSON)).table_valued("key", "value")
        return statement.join(pairs, (first == pairs.c.key) & (second == pairs.c.value))

    return Prepared(joined(func.json_each), on_postgresql=joined(func.json_each_text))


def insert_if_new(table: Table, *key: str) -> Prepared:
    for_sqlite, for_postgresql = (
        dialect.insert(table).inline().on_conflict_do_nothing(index_elements=key) for dialect in (sqlite, postgresql)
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


def _converted(row: Iterable[Any], conversions: list[tuple[int, _Convert]]) -> list[Any]:
    values = list(row)
    for position, convert in conversions:
        if (value := values[position]) is not None:
            values[position] = convert(value)
    return values


def _by_position(conversions: Iterable[_Convert | None]) -> list[tuple[int, _Convert]]:
    return [(position, convert) for position, convert in enumerate(conversions) if convert]


def _writer(column_type: Any, dialect: Dialect) -> _Convert | None:
    quick = _QUICK_WRITERS.get(type(column_type))
    return quick or column_type.dialect_impl(dialect).bind_processor(dialect)


def _reader(column_type: Any, dialect: Dialect) -> _Convert | None:
    quick = _read_moment if isinstance(column_type, Moment) else None
    return quick or column_type.dialect_impl(dialect).result_processor(dialect, None)


def _read_moment(stored: str) -> dt.datetime:
    return dt.datetime.fromisoformat(f"{stored}Z")


@lru_cache(maxsize=8)
def _write_moment(moment: dt.datetime) -> str:
    """As SQLAlchemy writes a `Moment` for SQLite. One turn writes the same one to many columns."""
    return moment.astimezone(dt.UTC).isoformat(" ", "microseconds").removesuffix("+00:00")


_QUICK_WRITERS: dict[type, _Convert] = {
    Moment: _write_moment,
    Date: lru_cache(maxsize=64)(dt.date.isoformat),
    JSON: quick_json.dumps,
}


def _driver(connection: Connection) -> sqlite3.Connection:
    return connection.connection.dbapi_connection  # type: ignore[return-value]


def _wrapped(error: sqlite3.Error, sql: str) -> Exception:
    return DBAPIError.instance(sql, None, error, sqlite3.Error)
