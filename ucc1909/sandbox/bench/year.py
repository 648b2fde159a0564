"""A SQLite store filled with a past year's complaints, by SQL, since filing millions would take an hour."""

from sqlalchemy import Connection

from ucc1909.adapters.store.database import Database

# Spread over the whole range of mobile numbers, so that new rows land all over each index, as they would.
_SUBSCRIBER = "'+91' || (6000000000 + n * 2654435761 % 4000000000)"
_SENDER = "'+91' || (6000000000 + n / 3 * 40503 % 4000000000)"
_AGO = "printf('-%d seconds', 86400 + 31536000 - n * 31536000 / :count)"
_AT = f"strftime('%Y-%m-%d %H:%M:%S.000000', 'now', {_AGO})"
# As a real URN does: the day, and then digits in no order.
_URN = f"printf('%d%08d', julianday('now', {_AGO}) - julianday('2020-01-01') + 1000, n * 48271 % 100000000)"
_CACHE_KB = 500_000
_WORDS = "printf('%.140c', 'x')"
_ROWS = {
    "complaints": {
        **{"urn": _URN, "kind": "'complaint'", "status": "'closed'", "complainant": _SUBSCRIBER, "sender": _SENDER},
        **{"sender_type": "'UTM'", "ucc_date": f"date('now', {_AGO})", "description": _WORDS, "rtns": "'[]'"},
        **{"channel": "'sms'", "rule_book": "'trai-2025'", "received_at": _AT, "acknowledged_at": _AT, "revision": "1"},
    },
    "events": {
        "urn": _URN,
        "number": "1",
        "type": "'registered'",
        "at": _AT,
        "actor": "'subscriber'",
        "detail": "'{}'",
    },
    "dialogs": {"subscriber": _SUBSCRIBER, "snapshot": """'{"version":1}'""", "updated_at": _AT},
    "turns": {
        **{"key": "'SM' || lower(hex(randomblob(16)))", "subscriber": _SUBSCRIBER, "at": _AT, "channel": "'sms'"},
        **{"kind": "'text'", "said": "''", "prompts": "'registered'", "response": "''"},
    },
    "ledger_entries": {
        **{"position": "n", "event_id": f"{_URN} || '-1'", "event": "'{}'", "previous_hash": "''"},
        **{"hash": "hex(randomblob(32))", "public_key": "''", "signature": "''"},
    },
}


def fill(database: Database, count: int) -> None:
    """Every table that a filing writes to gets `count` rows. Texts are short, since only the indexes are searched."""
    for table, columns in _ROWS.items():
        with database.transaction() as connection:
            _fill_table(connection, table, columns, count)


def _fill_table(connection: Connection, table: str, columns: dict[str, str], count: int) -> None:
    """The indexes grow row by row, as a real store's have. Built afterwards, they would have no room in any page."""
    run = connection.exec_driver_sql
    usual_cache = run("PRAGMA cache_size").scalar()
    run(f"PRAGMA cache_size = -{_CACHE_KB}")
    run(
        "WITH RECURSIVE numbers(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM numbers WHERE n < :count) "
        f"INSERT INTO {table} ({', '.join(columns)}) SELECT {', '.join(columns.values())} FROM numbers",
        {"count": count},
    )
    run(f"PRAGMA cache_size = {usual_cache}")
