import datetime as dt
import re

import pytest

from tests.plans import plans_of, statements_matching
from ucc1909.adapters.store.pmr import read
from ucc1909.complaints.pmr import Month

pytestmark = pytest.mark.databases("sqlite", "postgresql")
TODAY = dt.date(2026, 12, 21)


def december(database):
    return read(database, Month.parse("2026-12"), operator="Airtel", area=None, desk=True)


def test_every_query_reads_one_range_of_an_index_and_returns_only_counts(database):
    with statements_matching("SELECT") as statements, december(database) as report:
        report.senders(TODAY)
    assert len(statements) == 7
    assert all("GROUP BY" in statement or "LIMIT" in statement for statement in statements)

    for plan in plans_of(database, statements).values():
        assert not re.search("SCAN (?!each_sender)|AUTOMATIC|Seq Scan", plan), plan
        assert re.search(r"(\(|Index Cond: \(\()(received_at|ucc_date)(>\?| >=).* AND .*\2 ?<", plan), plan


async def test_the_report_is_of_one_moment_while_the_desk_works_on(start_desk):
    office = await start_desk()
    case = await office.complain("AD-ZEBRAS")
    with december(office.rig.gateway.database) as report:
        await office.act(case, "prechecks", passed={"consent": False})
        assert (report.disincentive(), report.senders(TODAY)) == (0, {})
    with december(office.rig.gateway.database) as report:
        assert (report.disincentive(), report.senders(TODAY)) == (1000, {"Delhi": {"ZEBRAS": 1}})
