"""Every handset that the page can show, fed from the rig, and the controls that change the world around them."""

import asyncio
import datetime as dt
import uuid
from collections import OrderedDict
from collections.abc import Mapping
from itertools import count

from sqlalchemy import Connection

from ucc1909.adapters.store import dialogs
from ucc1909.dialogs.messages import Act
from ucc1909.gateway.turn import Turn
from ucc1909.sandbox.browser.handset import Bubble, Handset
from ucc1909.sandbox.browser.tape import Tape
from ucc1909.sandbox.phone import Phone
from ucc1909.sandbox.rig import Rig

MOST_HANDSETS = 50
_FIRST_NUMBER = 919800000001
_SWEEP_SECONDS = 1


class Switchboard:
    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        # The one longest out of use comes first, and is the first to be forgotten.
        self._handsets: OrderedDict[str, Handset] = OrderedDict()
        self._moving_time = asyncio.Lock()
        rig.observers.append(self._observe)

    def handset(self, number: str) -> Handset:
        if number not in self._handsets:
            self._handsets[number] = Handset(Phone(self.rig.line, number))
            if len(self._handsets) > MOST_HANDSETS:
                self.rig.carrier.phones.discard(self._handsets.popitem(last=False)[0])
        self._handsets.move_to_end(number)
        return self._handsets[number]

    def active_numbers(self) -> list[str]:
        """Those that have something to show, the latest first."""
        newest = {number: handset.newest_bubble for number, handset in self._handsets.items()}
        return sorted((number for number in newest if newest[number]), key=newest.__getitem__, reverse=True)

    async def default_number(self) -> str:
        """The phone last used in this run, or else one with no past, for which no sample is a duplicate."""

        def unused(connection: Connection) -> str:
            return next(f"+{each}" for each in count(_FIRST_NUMBER) if not dialogs.load(connection, f"+{each}"))

        used = (number for number in self.active_numbers() if self._handsets[number].tape)
        return next(used, None) or await self.rig.gateway.database.read(unused)

    def deliver(self) -> None:
        """Move the carrier's texts to their handsets, and let go of what the stand-ins would keep for ever."""
        for text in self.rig.carrier.texts:
            self.handset(text.number).thread.append(Bubble("received", text.body, self.rig.clock()))
        self.rig.carrier.texts.clear()
        self.rig.ledger.events.clear()

    async def keep_delivering(self) -> None:
        while True:
            self.deliver()
            await asyncio.sleep(_SWEEP_SECONDS)

    async def settle(self, time: dt.timedelta = dt.timedelta()) -> None:
        await self.rig.wait(time)
        self.deliver()

    async def move_time(self, time: dt.timedelta) -> None:
        async with self._moving_time:
            async for stride in self.rig.strides(time):
                await self.settle(stride)

    def switch_ledger(self, *, is_down: bool) -> None:
        self.rig.ledger.is_down = is_down
        for handset in self._handsets.values():
            if handset.tape:
                handset.tape.ledger(is_down=is_down)

    async def answer(self, urn: str, fields: Mapping[str, object]) -> None:
        """Post an outcome to the gateway's API, as the spammer's operator does."""
        complaint = await self.rig.api(f"/complaints/{urn}/updates", {"id": uuid.uuid4().hex, **fields})
        if tape := self.handset(complaint["complainant"]).tape:
            tape.update(urn, fields, complaint["status"])

    def _observe(self, turn: Turn, seconds: float) -> None:
        self.deliver()
        handset = self.handset(turn.inbound.subscriber)
        handset.show_turn(turn, self.rig.clock())
        if handset.tape is None and turn.inbound.input.act in (Act.TEXT, Act.CALL):
            handset.tape = Tape(self.rig, turn.inbound.subscriber)
        if handset.tape:
            handset.tape.turn(turn)
