"""No page may read a whole table, or its time would grow with the years of complaints."""

import datetime as dt
import re

import pytest

from tests.desk.office import SPAMMER
from tests.plans import plans_of, statements_matching
from ucc1909.adapters.store.console_mentions import mentions
from ucc1909.adapters.store.desk_tables import cases
from ucc1909.adapters.store.schema import complaints

ROWS = 5000
GROWING = "complaints|desk_cases|console_mentions"


def multiply(database):
    """Enough rows, over enough days, for PostgreSQL to plan as it does for millions."""
    with database.transaction() as connection:
        for table in (complaints, cases, mentions):
            model = connection.execute(table.select()).first()._asdict() | {"due_at": None, "wake_at": None}
            rows = [
                model
                | {"urn": str(n), "sender": f"S{n // 3}", "complainant": f"C{n}", "term": f"brand:{n // 3}"}
                | {"received_at": model["received_at"] - dt.timedelta(hours=5 * n)}
                for n in range(ROWS)
            ]
            connection.execute(
                table.insert(), [{c.name: row[c.name] for c in table.c if c.name != "id"} for row in rows]
            )
            if not database.is_sqlite:
                connection.exec_driver_sql(f"ANALYZE {table.name}")


@pytest.mark.databases("sqlite", "postgresql")
async def test_every_page_reads_by_index(office, clerk):
    await office.rig.phone("+919811111111").text(f"Loan offer. Call 9000000002 now, {SPAMMER}, 21/12/26")
    case, database = await office.complain(recorded=False), office.rig.gateway.database
    multiply(database)

    later = "received_at=2026-06-01T00:00:00Z&urn=5"
    paths = ["", "volume", "search", f"search?{later}", "search?q=9000000001", f"search?q=9000000001&{later}"]
    paths += [f"complaints/{case['urn']}", f"cases/{case['id']}", f"senders/{SPAMMER}", f"senders/{SPAMMER}?{later}"]
    with statements_matching(f"SELECT.*FROM ({GROWING})") as statements:
        assert {(await clerk.get(path)).status for path in paths} == {200}

    plans = plans_of(database, statements, tables_are_small=False)
    assert len(plans) > 25
    for statement, plan in plans.items():
        # The latest complaints are read from the end of an index, up to a limit.
        assert not re.search(rf"(SCAN|Seq Scan on) ({GROWING})\b(?! USING INDEX \w+_by_receipt)", plan), statement
        assert "SCAN" not in plan or "WHERE" not in statement, statement
        if narrowed := re.search(r"(complaints|desk_cases)\.(sender|complainant|urn) = [?%]", statement):
            assert f"{narrowed[1]}_by_{narrowed[2]}" in plan, statement
        if "FROM console_mentions" in statement:
            assert re.search("console_mentions_by_(sender|term)", plan), statement
