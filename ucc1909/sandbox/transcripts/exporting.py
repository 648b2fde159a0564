"""A stored conversation as a transcript, with its telephone numbers replaced."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Row, select

from ucc1909.adapters.registers.lookup import RegisterCache, Registers
from ucc1909.adapters.store import complaints
from ucc1909.adapters.store.schema import turns
from ucc1909.complaints.complaint import Channel, Complaint, Event
from ucc1909.complaints.rules import Reason, shipped_names
from ucc1909.dialogs.messages import Act
from ucc1909.gateway.settings import Settings
from ucc1909.sandbox.transcripts import script
from ucc1909.sandbox.transcripts.masking import Mask
from ucc1909.sandbox.transcripts.player import play
from ucc1909.sandbox.transcripts.recording import Recorder

# A longer silence than this ends a conversation.
_SILENCE = dt.timedelta(hours=1)
_MOST_TURNS = 2000
_AGENT = "+919000000099"
_DIALOG_CHANNELS = (Channel.SMS, Channel.WHATSAPP, Channel.VOICE)


class ExportError(Exception):
    """There is no conversation to export. The message says why."""


@dataclass(frozen=True, slots=True)
class Exported:
    text: str
    # Where a replay of it goes another way than the real conversation went.
    difference: str | None


async def export(connection: Connection, settings: Settings, urn: str) -> Exported:
    """The conversation alone if that replays; otherwise with the subscriber's earlier ones, on which it may rest."""
    complaint = complaints.find(connection, urn)
    if complaint is None:
        raise ExportError(f"no complaint has the URN {urn}")
    if complaint.channel not in _DIALOG_CHANNELS:
        raise ExportError(f"{urn} came by {complaint.channel}, and so has no conversation")
    filed_at = _filed_at(connection, complaint)
    past = _turns_up_to(connection, complaint, filed_at)
    first = max((at for at, turn in enumerate(past) if turn.at <= filed_at), default=None)
    if first is None:
        raise ExportError(f"the conversation of {urn} is no longer stored")
    gaps = [at for at, (one, next) in enumerate(pairwise(past[: first + 1]), start=1) if next.at - one.at > _SILENCE]
    attempts = []
    for start in dict.fromkeys([*gaps[-1:], 0]):
        text = _Writer(connection, settings, complaint, past[start:]).write()
        result = await play(script.parse(Path(f"{urn}{script.SUFFIX}"), text.encode()))
        attempts.append(Exported(text, result.failure or result.error))
        if not attempts[-1].difference:
            return attempts[-1]
    return attempts[0]


def _filed_at(connection: Connection, complaint: Complaint) -> dt.datetime:
    """Later than `received_at` by any wait for an RTN."""
    return complaints.history(connection, complaint.urn)[0].at


def _turns_up_to(connection: Connection, complaint: Complaint, filed_at: dt.datetime) -> Sequence[Row[Any]]:
    """The subscriber's turns, up to the last that had to do with the complaint."""
    own = select(turns).where(turns.c.subscriber == complaint.complainant).order_by(turns.c.id.desc())
    last = connection.execute(own.where((turns.c.urn == complaint.urn) | (turns.c.at <= filed_at))).first()
    return connection.execute(own.where(turns.c.id <= last.id).limit(_MOST_TURNS)).all()[::-1] if last else []


class _Writer:
    def __init__(self, connection: Connection, settings: Settings, complaint: Complaint, past: Sequence[Row[Any]]):
        self._complaint, self._turns = complaint, past
        self._registers = Registers(connection, RegisterCache())
        self._end = max(past[-1].at, _filed_at(connection, complaint))
        filed = reversed(complaints.recent(connection, complaint.complainant, _MOST_TURNS))
        self._filed = [
            each for each in filed if past[0].at <= each.received_at <= self._end and each.channel in _DIALOG_CHANNELS
        ]
        self._filed_at = {each.urn: _filed_at(connection, each) for each in self._filed}
        events = (event for each in self._filed for event in complaints.history(connection, each.urn))
        self._updates = sorted(
            (event for event in events if event.source_id and event.type != "ignored"), key=lambda event: event.at
        )
        numbers = {number for each in self._filed for number in (each.sender, *each.rtns)}
        self._mask = Mask(keep={each.urn for each in self._filed}, also={each for each in numbers if len(each) > 5})
        self._number = self._mask(complaint.complainant)
        self._recorder = Recorder(
            past[0].at,
            rules=complaint.rule_book if complaint.rule_book in shipped_names() else settings.rules,
            agent=settings.agent and _AGENT,
            preferences_complete=any(each.report_reason is Reason.NO_PREFERENCE for each in self._filed),
        )

    def write(self) -> str:
        recorder, complaint, call_id = self._recorder, self._complaint, None
        self._write_headers()
        announced = {turn.urn for turn in self._turns if "registered" in turn.prompts.split(",")}
        for turn in self._turns:
            if turn.kind == Act.HANG_UP and turn.call_id != call_id:
                continue
            call_id = turn.call_id or call_id
            self._pass_time(turn.at, announced)
            recorder.input(self._number, Act(turn.kind), self._mask(turn.said), Channel(turn.channel))
            listens = "<Gather" in turn.response or "<Dial" in turn.response
            recorder.reply(filter(None, turn.prompts.split(",")), ends_call=bool(turn.call_id) and not listens)
            announced.discard(turn.urn)
        self._pass_time(self._end, set())
        sender, rtns = self._mask(complaint.sender), [self._mask(rtn) for rtn in complaint.rtns]
        recorder.complaint(
            complaint.urn, {"kind": complaint.kind, "sender": sender, "ucc_date": str(complaint.ucc_date), "rtns": rtns}
        )
        return f"# A real conversation, with its telephone numbers replaced.\n{recorder.text()}"

    def _write_headers(self) -> None:
        """The rows of the header register that the conversation can be seen to have used."""
        keyed = (self._registers.keyed(turn.said) for turn in self._turns if turn.kind == Act.KEYS)
        for header in sorted({each.sender for each in self._filed}.union(*keyed)):
            if owner := self._registers.owner(header):
                cell = " ".join(self._mask(owner).replace('"', '""').split())
                self._recorder.line(f'register headers {header}, "{cell}"')

    def _pass_time(self, until: dt.datetime, to_come: set[str]) -> None:
        """`to_come` holds the URNs that a later turn announces, which matters where two moments are the same."""
        while self._updates and self._updates[0].at <= until and self._updates[0].urn not in to_come:
            self._write_update(self._updates.pop(0), to_come)
        self._move_to(until, to_come)

    def _write_update(self, event: Event, to_come: set[str]) -> None:
        self._move_to(event.at, to_come)
        fields = {name: self._mask(each) if isinstance(each, str) else each for name, each in event.detail.items()}
        self._recorder.update(event.urn, fields)

    def _move_to(self, now: dt.datetime, to_come: set[str]) -> None:
        self._recorder.wait_until(now)
        for each in self._filed:
            if self._filed_at[each.urn] <= now and each.urn not in to_come:
                self._recorder.filed(self._number, each.urn)
