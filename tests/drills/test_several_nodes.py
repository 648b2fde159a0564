import asyncio
import datetime as dt
from collections import Counter

import pytest
from sqlalchemy import select

from tests.drills.crowd import urn_in
from tests.drills.nodes import until
from ucc1909.adapters.store.schema import dialogs, outbox, turns
from ucc1909.sandbox.clock import MovableClock
from ucc1909.sandbox.rig import Rig

pytestmark = pytest.mark.databases("postgresql")


async def test_two_nodes_act_as_one(drill):
    """One test, since starting the nodes costs more than all of its parts."""
    await drill.start(2)
    for _ in drill.rounds:
        await every_webhook_goes_to_both(drill)
        await one_subscriber_writes_to_both_at_once(drill)
        await timers_come_due_on_both(drill)
    await drill.nothing_is_lost()
    # No node failed, so nothing has reason to go twice.
    assert max(Counter(text.status_callback for text in drill.carrier.texts).values()) == 1


async def every_webhook_goes_to_both(drill):
    drill.balancer.sends_twice = True
    async with drill.crowd.complaining():
        await drill.crowd.files(20)
    drill.balancer.sends_twice = False


async def one_subscriber_writes_to_both_at_once(drill):
    """Turns that overlapped would each find no earlier complaint, and file one."""
    phone = drill.crowd.phone()
    answers = await asyncio.gather(*(phone.text("Loan offer, 9000000001, yesterday") for _ in range(4)))
    [first] = [heard for heard in answers if heard.prompts == ("registered",)]
    urn = drill.crowd.note(phone, first)
    assert {urn_in(heard.words) for heard in answers} == {urn}
    assert len(drill.rows(select(turns).where(turns.c.subscriber == phone.number))) == len(answers)


async def timers_come_due_on_both(drill):
    """Dialogs that were left at the last question some minutes ago are filed, and their URNs texted."""
    numbers = [drill.crowd.phone().number for _ in range(10)]
    now = dt.datetime.now(dt.UTC)
    shared = {name: drill.settings[name] for name in ("database_url", "ledger_key_file")}
    # Each timer must come due only after its dialog is in place, so the last message alone is dated back.
    for at, words in ((now, "Loan offer, 9000000001"), (now - dt.timedelta(minutes=11), "yesterday")):
        async with Rig(clock=MovableClock(at), **shared) as rig:
            answers = await asyncio.gather(*(rig.phone(number).text(words) for number in numbers))
    assert {heard.prompts for heard in answers} == {("ask_rtn",)}
    pending = select(dialogs).where(dialogs.c.due_at <= now)
    await until(lambda: not drill.rows(pending) and not drill.waiting(outbox.c.destination == "carrier"))
    for number in numbers:
        [text] = [text for text in drill.carrier.texts if text.number == number]
        drill.crowd.told[urn_in(text.body)] = number
