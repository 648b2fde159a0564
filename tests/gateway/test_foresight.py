"""What is asked ahead for complaints that share a commit must be what each would have been told alone."""

import datetime as dt
from random import Random

import pytest

from tests.conftest import NOW
from tests.gateway.waves import COMPLAINT, A, B, C, prompts, together
from ucc1909.adapters.registers.importing import import_rows
from ucc1909.adapters.store.prepared import writing_together
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Channel, Grievance
from ucc1909.complaints.senders import Sender
from ucc1909.complaints.urns import is_urn, neighbouring_urns
from ucc1909.gateway import foresight
from ucc1909.gateway.records import Spam

SENDERS = ("VM-ZEBRAS", "ZEBRAS", "9000000001", "9000000002", "1401234567", "+447700900123")
OTHER_TEXTS = ("complain", "9000000001", "20/12/26", "gold loan", "STATUS", "WITHDRAW", "BLOCK 1", "UNBLOCK ALL")


def any_text(random):
    if random.random() < 0.5:
        return random.choice(OTHER_TEXTS)
    return f"Loan offer, {random.choice(SENDERS)}, {random.choice(['20/12/26', '19/12/26', '01/12/26', '01/01/26'])}"


async def filed(rig):
    complaints = (await rig.api("/complaints?limit=500"))["complaints"]
    assert all(is_urn(each["urn"]) for each in complaints)
    return sorted(({**each, "urn": None} for each in complaints), key=lambda each: each["complainant"])


@pytest.mark.databases("sqlite", "postgresql")
@pytest.mark.parametrize("rules", ["trai-2025", "vi-2024"])
async def test_any_traffic_ends_the_same_together_as_one_by_one(start_rig, tmp_path, rules):
    shared = await start_rig(rules=rules, preferences_complete=True)
    alone = await start_rig(rules=rules, preferences_complete=True, database_url=f"sqlite:///{tmp_path}/alone.db")
    for rig in (shared, alone):
        import_rows(rig.gateway.database, "headers", [("ZEBRAS", "Zebra")])
        import_rows(rig.gateway.database, "series", [("9000", "Airtel", "Delhi"), ("140123", "Tata", "Delhi")])
        import_rows(rig.gateway.database, "ported", [("9000000002", "Jio", "Delhi")])
        import_rows(rig.gateway.database, "preferences", [(A, "1")])
    random = Random(6)
    for wave in range(30):
        texts = [(f"+91980000000{n}", any_text(random), f"SM{wave}-{n}") for n in range(1, 7)]
        one_by_one = [turn for text in texts for turn in await together(alone, text)]
        assert prompts(await together(shared, *texts)) == prompts(one_by_one)
    assert await filed(shared) == await filed(alone) != []


async def test_what_was_foreseen_is_forgotten_once_the_turn_has_filed_something(rig):
    sender, date = Sender("+919000000001"), india_date(NOW)
    grievance = Grievance(sender=sender, ucc_date=date, description="gold loan")

    def file_twice(records):
        foresight.foresee([(records, Spam(A, sender, date))])
        with writing_together(records.connection):
            return [records.file(A, grievance, Channel.SMS, date) for _ in range(2)]

    first, second = await rig.gateway.transact(file_twice)
    assert (first.is_new, second.is_new, second.complaint.urn) == (True, False, first.complaint.urn)


async def test_complaints_of_one_commit_get_neighbouring_urns_but_never_a_used_one(rig, monkeypatch):
    run = neighbouring_urns(india_date(NOW), Random(2), 4)
    starts = iter((0, 1))
    monkeypatch.setattr(foresight, "neighbouring_urns", lambda day, random, count: run[next(starts) :][:count])
    first = await together(rig, (A, COMPLAINT), (B, COMPLAINT))
    other = COMPLAINT.replace("9000000001", "9000000002")
    second = await together(rig, (A, other, "a"), (B, other, "b"), (C, other, "c"))
    urns = [turn.reply.urn for turn in first + second]
    assert urns[:4] == run and is_urn(urns[4]) and urns[4] not in run


def test_a_run_of_urns_wraps_round_within_its_day():
    class Last(Random):
        def randrange(self, stop):
            return stop - 1

    assert [urn[:11] for urn in neighbouring_urns(dt.date(2020, 1, 1), Last(), 2)] == ["10009999999", "10000000000"]
