"""One subscriber's conversation, kept as a transcript."""

import datetime as dt
from collections.abc import Mapping, Sequence
from copy import deepcopy

from ucc1909.complaints.complaint import Complaint
from ucc1909.dialogs.messages import Act
from ucc1909.gateway.turn import Turn
from ucc1909.nlp.facts import MAX_TEXT_LENGTH
from ucc1909.sandbox.rig import Rig
from ucc1909.sandbox.transcripts.recording import Recorder

MOST_STEPS = 300
_SHARED_SETTINGS = {"rules", "agent", "operator", "service_area", "preferences_complete"}
_CHECKED_FIELDS = ("sender", "ucc_date", "kind")
# A transcript counts in whole seconds, and its wait must not end just before the timer that it is to fire.
_ROUNDING = dt.timedelta(seconds=1)


class Tape:
    def __init__(self, rig: Rig, number: str) -> None:
        self._clock, self._number = rig.clock, number
        self._recorder = Recorder(rig.clock(), **rig.settings.model_dump(include=_SHARED_SETTINGS))
        self._urns: set[str] = set()
        self._steps = 0
        if rig.ledger.is_down:
            self.ledger(is_down=True)

    def turn(self, turn: Turn) -> None:
        input, reply, recorder = turn.inbound.input, turn.reply, self._recorder
        if reply is None or not self._step(_ROUNDING if input.act is Act.TIMER else dt.timedelta()):
            return
        recorder.input(self._number, input.act, input.text[: MAX_TEXT_LENGTH + 1], input.channel)
        if input.act not in (Act.TIMER, Act.HANG_UP):
            ends_call = input.call_id is not None and not (reply.listen or reply.transfer)
            recorder.reply((prompt.id for prompt in reply.prompts), ends_call=ends_call)
        for notice in reply.notices:
            recorder.line(f"text [{','.join(prompt.id for prompt in notice.prompts)}]")
        for urn, prompts in [(each.urn, each.prompts) for each in reply.notices] + [(reply.urn, tuple(reply.prompts))]:
            if urn and any(prompt.id == "registered" for prompt in prompts):
                self._urns.add(urn)
                recorder.filed(self._number, urn)

    def ledger(self, *, is_down: bool) -> None:
        if self._step():
            self._recorder.ledger(is_down=is_down)

    def update(self, urn: str, fields: Mapping[str, object], status: str) -> None:
        if urn in self._urns and self._step():
            self._recorder.update(urn, fields)
            self._recorder.complaint(urn, {"status": status})

    def text(self, complaints: Sequence[Complaint]) -> str:
        """The transcript, ending with a check of each of the subscriber's complaints that it filed."""
        recorder = deepcopy(self._recorder)
        for complaint in complaints:
            if complaint.urn in self._urns:
                fields = complaint.as_json()
                recorder.complaint(complaint.urn, {name: fields[name] for name in _CHECKED_FIELDS})
        if self._steps > MOST_STEPS:
            recorder.line(f"# Only the first {MOST_STEPS} steps were recorded.")
        elif any(complaint.urn not in self._urns for complaint in complaints):
            recorder.line("# This subscriber has other complaints too, which a replay will not have.")
        return recorder.text()

    def _step(self, margin: dt.timedelta = dt.timedelta()) -> bool:
        """Note the time, unless the tape is full."""
        self._steps += 1
        if self._steps <= MOST_STEPS:
            self._recorder.wait_until(self._clock() + margin)
        return self._steps <= MOST_STEPS
