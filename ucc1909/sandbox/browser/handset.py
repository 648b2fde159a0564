"""What one subscriber's phone shows, and the keypad's part of a call."""

import asyncio
import datetime as dt
import time
from collections import deque
from dataclasses import dataclass, field
from itertools import count
from typing import Literal

from ucc1909.dialogs.messages import Act
from ucc1909.gateway.turn import Turn
from ucc1909.nlp.facts import MAX_TEXT_LENGTH
from ucc1909.sandbox.browser.tape import Tape
from ucc1909.sandbox.phone import Heard, LineError, Phone

MOST_BUBBLES = 200
_MOST_KEYS = 64
_NOTES = {
    Act.SILENCE: "Silence",
    Act.HANG_UP: "You hung up",
    Act.AGENT_ANSWERED: "The agent answered",
    Act.AGENT_MISSED: "The agent did not answer",
}
# They rise from run to run too, since a tab may stay open across a restart.
_ids = count(time.time_ns())


@dataclass(frozen=True, slots=True)
class Bubble:
    """One entry of a thread, or of a call's captions."""

    kind: Literal["sent", "keys", "received", "note"]
    text: str
    at: dt.datetime
    prompts: tuple[str, ...] = ()
    id: int = field(default_factory=_ids.__next__)


class Handset:
    """Learns of turns from the gateway, so it shows those of a real phone with this number too."""

    def __init__(self, phone: Phone) -> None:
        self.phone = phone
        self.thread: deque[Bubble] = deque(maxlen=MOST_BUBBLES)
        self.captions: deque[Bubble] = deque(maxlen=MOST_BUBBLES)
        # The latest call, whether the gateway still has it, and what it last said.
        self.call_id: str | None = None
        self.call_is_live = False
        self.heard: Heard | None = None
        # Pressed, but not yet sent.
        self.keys = ""
        # The transitions of the latest turn in each chart, as (source, target).
        self.steps: dict[str, list[tuple[str, str]]] = {}
        self.tape: Tape | None = None
        # A phone does one thing at a time, however many tabs show it.
        self.lock = asyncio.Lock()
        self._own_call_id: str | None = None

    @property
    def newest_bubble(self) -> int:
        return max((each[-1].id for each in (self.thread, self.captions) if each), default=0)

    @property
    def call_status(self) -> Literal["none", "listening", "transferring", "elsewhere"]:
        if not self.call_is_live:
            return "none"
        if self.call_id != self._own_call_id:
            return "elsewhere"
        return "transferring" if self.heard and self.heard.dial else "listening"

    def show_turn(self, turn: Turn, now: dt.datetime) -> None:
        if turn.reply is None or turn.memory is None:
            return
        input, is_twiml = turn.inbound.input, turn.answer.response.startswith("<?xml")
        heard = Heard.parse(turn.answer.response if is_twiml else "<Response/>", turn.answer.prompts)
        if input.act is Act.TEXT:
            self.thread.append(Bubble("sent", input.text[:MAX_TEXT_LENGTH], now))
            # A reply that is not in the response goes by the outbox, and arrives as any later text does.
            if words := heard.words if is_twiml else turn.answer.response:
                self.thread.append(Bubble("received", words, now, heard.prompts))
        elif input.act is Act.CALL or (input.call_id and input.call_id == self.call_id and self.call_is_live):
            self._caption(turn, heard, now)
        # A real carrier reports a hang-up after every call, even one that the gateway ended.
        if input.act is not Act.HANG_UP or self.call_is_live:
            self.steps = {}
        for chart, source, _, target in turn.reply.steps:
            self.steps.setdefault(chart, []).append((source, target))
        if self.call_is_live and self.call_id not in turn.memory.calls:
            self.call_is_live, self.keys = False, ""
            self.captions.append(Bubble("note", "Call ended", now))

    async def call(self) -> None:
        if self.call_is_live:
            raise LineError("this phone is already on a call")
        await self.phone.call()
        self._own_call_id = self.call_id

    async def press(self, key: str) -> None:
        """Gather keys as Twilio does: until the finishing key, or until there are as many as were asked for."""
        self._require("listening")
        gather = (self.heard and self.heard.gather) or {}
        finishes = key == gather.get("finishOnKey", "#")
        if not finishes:
            self.keys += key
        if finishes or len(self.keys) >= int(gather.get("numDigits", _MOST_KEYS)):
            await self.pause()

    async def pause(self) -> None:
        """The Gather's timeout: it sends the keys pressed so far, or silence."""
        self._require("listening")
        keys, self.keys = self.keys, ""
        await (self.phone.press(keys) if keys else self.phone.stay_silent())

    async def say(self, words: str) -> None:
        self._require("listening")
        self.keys = ""
        await self.phone.say(words)

    async def end_transfer(self, *, answered: bool) -> None:
        self._require("transferring")
        await self.phone.end_transfer("completed" if answered else "no-answer")

    async def hang_up(self) -> None:
        self._require("listening", "transferring")
        await self.phone.hang_up()

    def _require(self, *statuses: str) -> None:
        if self.call_status not in statuses:
            raise LineError("the call has ended" if self.call_status == "none" else "the call is not waiting for that")

    def _caption(self, turn: Turn, heard: Heard, now: dt.datetime) -> None:
        input = turn.inbound.input
        if input.act is Act.CALL:
            self.captions.clear()
            self.call_id, self.call_is_live = input.call_id, True
        elif input.act in _NOTES:
            self.captions.append(Bubble("note", _NOTES[input.act], now))
        else:
            self.captions.append(Bubble("keys" if input.act is Act.KEYS else "sent", input.text[:MAX_TEXT_LENGTH], now))
        self.heard = heard
        if heard.words:
            self.captions.append(Bubble("received", heard.words, now, heard.prompts))
