"""Subscribers who complain in every way, and who note each URN that they are given."""

import asyncio
import re
from contextlib import asynccontextmanager
from random import Random

from tests.drills.nodes import until
from ucc1909.sandbox.phone import Phone

_AT_ONCE = 8
_SPAMS = ("Loan offer", "Cheap flats for sale", "Win cash playing rummy")


def urn_in(words):
    """On a call it is spelt out digit by digit."""
    written = re.search(r"\b\d{12}\b", words)
    return written[0] if written else re.sub(r"\D", "", words)[:12]


class Crowd:
    def __init__(self, line, seed):
        self._line, self._seed = line, seed
        self._subscribers = 0
        # Each URN's subscriber.
        self.told = {}
        self.withdrawn, self.told_on_a_call, self.apologised_to = set(), set(), set()

    def phone(self, line=None):
        """A new subscriber's."""
        self._subscribers += 1
        return Phone(line or self._line, f"+9198{self._subscribers:08}")

    @asynccontextmanager
    async def complaining(self):
        """Keeps up the load until the block ends, then lets each subscriber finish."""
        stopping = asyncio.Event()

        async def one_after_another():
            while not stopping.is_set():
                await self._complain(self.phone())

        async with asyncio.TaskGroup() as group:
            for _ in range(_AT_ONCE):
                group.create_task(one_after_another())
            yield
            stopping.set()

    async def files(self, more):
        """Under load, wait until so many more URNs are given out."""
        goal = len(self.told) + more
        await until(lambda: len(self.told) >= goal)

    async def text(self, phone, spam=_SPAMS[0]):
        return self.note(phone, await phone.text(f"{spam}, 9000000001, yesterday"))

    async def withdraw(self, phone, urn):
        assert (await phone.text(f"WITHDRAW {urn}")).prompts == ("withdrawn",)
        self.withdrawn.add(urn)

    async def call(self, phone):
        """None after an apology."""
        heard = await phone.call()
        steps = [(phone.press, "1"), (phone.press, "9000000001#"), (phone.say, "yesterday")]
        for step, input in [*steps, (phone.press, "1"), (phone.press, "#"), (phone.press, "1")]:
            if heard.prompts != ("apology",):
                heard = await step(input)
        if heard.prompts == ("apology",):
            self.apologised_to.add(phone.number)
            return None
        self.told_on_a_call.add(urn := self.note(phone, heard))
        return urn

    def note(self, phone, heard):
        assert "registered" in heard.prompts, heard
        urn = urn_in(heard.words)
        assert urn not in self.told
        self.told[urn] = phone.number
        return urn

    async def _complain(self, phone):
        random = Random(f"{self._seed}{phone.number}")
        way, spam = random.choice(["text", "text", "dialog", "call"]), random.choice(_SPAMS)
        if way == "text":
            urn = await self.text(phone, spam)
        elif way == "dialog":
            await phone.text("Loan offer, 9000000001")
            await phone.text("yesterday")
            urn = self.note(phone, await phone.text("none"))
        else:
            urn = await self.call(phone)
        # A second event, which must reach the ledger after the first.
        if urn and random.random() < 0.5:
            await self.withdraw(phone, urn)
