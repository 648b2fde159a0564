import datetime as dt

import pytest

from tests.desk.office import SPAMMER
from ucc1909.adapters.store import complaints
from ucc1909.gateway.retention import COMPLAINTS_KEPT, purge


@pytest.mark.databases("sqlite", "postgresql")
async def test_cases_go_after_three_years_and_the_senders_violations_stay(office):
    old, *_ = await office.crowd(5)
    await office.act(SPAMMER, "conclude", violation=True, reasons="Admitted")
    await office.rig.wait(COMPLAINTS_KEPT + dt.timedelta(days=1))
    recent, database = await office.complain(), office.rig.gateway.database
    assert purge(database, office.rig.clock(), 90)["desk cases"] == 5
    assert await database.read(lambda connection: complaints.history(connection, f"case:{old['id']}")) == []
    sender = await office.rig.api(f"/desk/senders/{SPAMMER}")
    assert [each["instance"] for each in sender["investigations"]] == [1] and (await office.case(recent))["history"]
