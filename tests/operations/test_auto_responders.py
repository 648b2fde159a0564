"""A phone that answers every text by itself. The exchange must end, and accuse nobody."""

import datetime as dt
from collections import deque

import pytest

from tests.operations.scenes import file_by_call, rows
from ucc1909.adapters.store import schema

MOST_ANSWERS = 40
PROMPTLY, SLOWLY = dt.timedelta(seconds=5), dt.timedelta(minutes=31)
RESPONDERS = {
    "echo": lambda ours, count: ours,
    "quote": lambda ours, count: f"Auto-reply to '{ours[:60]}': I am away",
    "fixed": lambda ours, count: "I am driving. I will call you later.",
    "shop": lambda ours, count: "Thanks for contacting Zebra Loans. For a personal loan call 9000000007 today",
    "thanks": lambda ours, count: "Thank you",
    "stop": lambda ours, count: "STOP",
    "ticket": lambda ours, count: f"Thank you for your message. Your ticket number is {48210 + count}.",
    "two texts": lambda ours, count: ["Thanks", "Sorry, I did not understand. Reply HELP for help"][count % 2],
    "commands": lambda ours, count: ["HELP", "MENU", "STATUS"][count % 3],
    "time stamp": lambda ours, count: f"Message received on 21/12/26 at 09:{count:02}. If urgent call 9000000007",
    "reference": lambda ours, count: f"Your request is registered, reference {9100000000 + count}, 21/12/26",
}


async def answers_given(rig, phone, responder, pause):
    """To replies and notices alike, until the gateway has been quiet for two days."""
    inbox, seen = deque(), 0
    for count in range(MOST_ANSWERS):
        for wait in (pause, dt.timedelta(minutes=11), dt.timedelta(days=2)):
            await rig.wait(wait)
            inbox.extend(text.body for text in rig.carrier.texts[seen:])
            seen = len(rig.carrier.texts)
            if inbox:
                break
        else:
            return count
        if words := (await phone.text(responder(inbox.popleft(), count))).words:
            inbox.append(words)
    return MOST_ANSWERS


@pytest.mark.parametrize(
    ("kind", "pause"),
    [*((kind, PROMPTLY) for kind in RESPONDERS), *((kind, SLOWLY) for kind in ("echo", "fixed", "shop", "ticket"))],
    ids=str,
)
async def test_an_exchange_that_a_notice_starts_ends(rig, phone, kind, pause):
    await file_by_call(phone)
    assert 0 < await answers_given(rig, phone, RESPONDERS[kind], pause) < MOST_ANSWERS
    assert [row.sender for row in await rows(rig, schema.complaints)] == ["+919000000001"]


async def test_a_machine_that_answers_only_notices_wakes_no_more_of_them(rig, phone):
    await file_by_call(phone)
    seen = 0
    for _ in range(12):
        await rig.wait(dt.timedelta(hours=3))
        for notice in rig.carrier.texts[seen:]:
            await phone.text(RESPONDERS["shop"](notice.body, seen))
            seen += 1
    assert seen == len(rig.carrier.texts) == 1
