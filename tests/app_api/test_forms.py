import datetime as dt

import pytest

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender, UccType
from ucc1909.gateway.forms import BadEntry, Entry, read_entry

WHOLE = {"sender": "90000 00001", "ucc_date": "2026-12-20", "description": "Loan offer"}


async def read(rig, **changes):
    return await rig.gateway.consult(lambda records: read_entry(records, Entry(**WHOLE | changes)))


async def test_the_description_gives_rtns_brand_and_category(rig):
    spam = "Get a personal loan from HDFC Bank.\nCall 9000000002"
    grievance = await read(rig, sender="ax-hdfcbk-p", description=f" {spam}\x00", rtns="9000000003, 9000000002")
    assert (grievance.sender, grievance.ucc_type) == (Sender("HDFCBK", "AX", "P"), UccType.SMS)
    assert (grievance.description, grievance.rtns) == (spam, ("+919000000003", "+919000000002"))
    assert (grievance.brand, grievance.category) == ("HDFC Bank", Category.FINANCE)


async def test_what_was_chosen_outranks_what_was_read(rig):
    grievance = await read(rig, category="7", ucc_type="Call", rtns="none")
    assert (grievance.category, grievance.ucc_type, grievance.rtns) == (Category.TOURISM, UccType.CALL, ())


async def test_dates_and_times_as_people_type_them(rig):
    for date in ("2026-12-20", "20/12/26", "20 Dec", "yesterday", "२०/१२/२०२६"):
        assert (await read(rig, ucc_date=date)).ucc_date == dt.date(2026, 12, 20), date
    for time in ("15:05", "15:05:59", "3:05 pm", "3.05pm"):
        assert (await read(rig, ucc_time=time)).ucc_time == dt.time(15, 5), time
    assert (await read(rig, ucc_date="20/12/26 3:05 pm")).ucc_time == dt.time(15, 5)


async def test_every_fault_is_named_by_its_field(rig):
    for changes, faults in [
        (dict.fromkeys(WHOLE, " "), dict.fromkeys(WHOLE, "missing")),
        ({"sender": "900000001", "ucc_date": "2026-02-30"}, {"sender": "invalid", "ucc_date": "invalid"}),
        ({"sender": "9000000001 or 9000000002"}, {"sender": "invalid"}),
        ({"ucc_date": "2026-12-22"}, {"ucc_date": "future"}),
        ({"ucc_time": "25:00", "rtns": "12345"}, {"ucc_time": "invalid", "rtns": "invalid"}),
        ({"category": "9", "ucc_type": "fax"}, {"category": "invalid", "ucc_type": "invalid"}),
        ({"description": "x" * 4001}, {"description": "too_long"}),
    ]:
        with pytest.raises(BadEntry) as raised:
            await read(rig, **changes)
        assert raised.value.faults == faults
