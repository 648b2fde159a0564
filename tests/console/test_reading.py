import datetime as dt
import re

import pytest

from tests.console.clerk import hand_over
from tests.desk.office import JIOS_NUMBER, SPAMMER
from ucc1909.adapters.store import console_mentions
from ucc1909.adapters.store.schema import complaints
from ucc1909.gateway.console.lists import PAGE
from ucc1909.gateway.retention import purge

on_both = pytest.mark.databases("sqlite", "postgresql")


async def file(office, words, sender):
    number = office.new_number()
    await office.rig.phone(number).text(f"{words}, {sender}, 21/12/26")
    await office.wait()
    return (await office.rig.api(f"/complaints?complainant={number[1:]}"))["complaints"][0]


@on_both
async def test_search_finds_ours_and_theirs_however_a_number_is_written(office, clerk):
    ours, caseless = await office.complain(), await file(office, "Loan offer", JIOS_NUMBER)
    header = await office.complain("AD-ZEBRAS")
    await hand_over(office, "J/1 a")

    async def found(q, by="any"):
        return sorted((await clerk.get("search", q=q, by=by)).urns)

    assert await found("090000 00001") == await found(SPAMMER, "sender") == [ours["urn"], "J/1 a"]
    assert await found(SPAMMER, "complainant") == await found("%") == await found("' OR 1=1 --\0") == []
    assert await found(f" {ours['urn'][:6]} {ours['urn'][6:]}") == await found(ours["complainant"]) == [ours["urn"]]
    assert await found("J/1 a", "urn") == await found("7000000009") == ["J/1 a"]
    assert (await found("vm-zebras"), await found(JIOS_NUMBER)) == ([header["urn"]], [caseless["urn"]])
    assert "Call records Matched" in (await clerk.get(f"complaints/{ours['urn']}")).text
    assert "has no case" in (await clerk.get(f"complaints/{caseless['urn']}")).text
    assert "not a whole telephone number" in (await clerk.get("search", q="98000", by="complainant")).text


@on_both
async def test_pages_miss_and_repeat_nothing_though_complaints_share_a_moment(office, clerk):
    urns = [case["urn"] for case in await office.crowd(2)]
    for n in range(PAGE + 2):
        moment = f"2026-12-21T09:00:0{n // 20}.5+05:30"
        case = await hand_over(office, f"{'aB-'[n // 2 % 3]}{n // 2}", tap=("Jio", "Vi")[n % 2], received_at=moment)
        urns.append(case["urn"])
    for start in ("search", f"search?q={SPAMMER[3:]}", f"senders/{SPAMMER}"):
        first = await clerk.get(start)
        second = await clerk.get(first.older)
        assert (len(first.urns), second.older) == (PAGE, None)
        assert sorted(first.urns + second.urns) == sorted(urns)


async def test_a_senders_history_goes_back_three_years(office, clerk):
    for urn, day in (("inside", "2023-12-22"), ("outside", "2023-12-20")):
        await hand_over(office, urn, ucc_date=day, received_at=f"{day}T12:00:00+05:30")
    page = await clerk.get(f"senders/{SPAMMER}")
    assert (page.urns, "in three years 1 " in page.text) == (["inside"], True)


@on_both
async def test_shared_brands_and_rtns_leave_out_what_was_withdrawn_or_dismissed(office, clerk):
    spam = "Instant loan from Kuberika Finance. Call 9000000002 now"
    await file(office, spam, SPAMMER)
    withdrawn = await file(office, spam, JIOS_NUMBER)
    dismissed = await hand_over(office, "1", sender="9000000003", brand="KUBERIKA-finance", rtns=["90000 00002"])
    await hand_over(office, "2", sender="9000000004", brand="Kuberika Realty", rtns=["9000000001"])

    async def shared():
        page = await clerk.get(f"senders/{SPAMMER}")
        return re.search("Shared with (.*?) Complaints URN", page.text)[1]

    text = await shared()
    assert (text.count(f"{JIOS_NUMBER} ×1"), text.count("+919000000003 ×1")) == (2, 2)
    await office.text(withdrawn, "WITHDRAW {urn}")
    await office.act(dismissed, "close", remark="service")
    text = await shared()
    assert text.startswith(f"RTN {SPAMMER} Its own number +919000000004 ×1")
    assert (text.count("×"), text.count("1 No other sender")) == (1, 2)


async def test_mentions_are_purged_with_their_complaint(office):
    await file(office, "Loan offer. Call 9000000002 now", JIOS_NUMBER)
    database = office.rig.gateway.database

    def kept(connection):
        return len(connection.execute(console_mentions.mentions.select()).all())

    assert await database.read(kept) == 1
    purge(database, office.rig.clock() + dt.timedelta(days=1200), 90)
    assert await database.read(kept) == 0


@on_both
async def test_volume_is_counted_by_indias_days(office, clerk):
    now, minute = office.rig.clock(), dt.timedelta(minutes=1)
    midnight = now.replace(hour=0)
    timings = [(midnight - minute, 0), (midnight, 15), (midnight, 15.1), (midnight, None), (now - minute, None)]
    for case, (received, minutes) in zip(await office.crowd(5), timings, strict=True):
        acknowledged = None if minutes is None else received + minutes * minute
        with office.rig.gateway.database.transaction() as connection:
            change = complaints.update().values(received_at=received, acknowledged_at=acknowledged)
            connection.execute(change.where(complaints.c.urn == case["urn"]))
    text = (await clerk.get("volume")).text
    assert "21 Dec 2026 4 1 1 1 1 33.3% 20 Dec 2026 1 1 0 0 0 100% 19 Dec 2026 0 0 0 0 0 –" in text
    assert "Received 5 Acknowledged within 15 minutes 50%" in text
    assert "Received 1 " in (await clerk.get("volume", to="2026-12-20")).text


@on_both
async def test_a_wrong_address_gets_a_page_that_says_so(clerk):
    wrong = ("senders/not%20a%20sender!", "search?received_at=0001-01-01T00:00:00%2B05:30", "search?by=x", "?limit=0")
    for path in (*wrong, "volume?to=0001-01-01", f"senders/{SPAMMER}?before_event={10**30}"):
        page = await clerk.get(path)
        assert (page.status, "This address is wrong" in page.text) == (400, True), path
    assert [(await clerk.get(path)).status for path in (f"cases/{'9' * 18}", "complaints/1")] == [404, 404]
