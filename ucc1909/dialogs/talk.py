"""One turn of one dialog: who speaks, what is remembered, and the reply as it grows."""

import datetime as dt
import threading
from dataclasses import dataclass, field, replace

from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Channel
from ucc1909.complaints.rules import RuleBook
from ucc1909.complaints.senders import UccType
from ucc1909.dialogs.charts import CallChart, Chart, TextChart
from ucc1909.dialogs.memory import Dialog, Draft, Memory
from ucc1909.dialogs.messages import Act, Input, Notice, Prompt, Reply
from ucc1909.dialogs.services import Services
from ucc1909.dialogs.wording import filing_prompt
from ucc1909.nlp.corrections import Slot
from ucc1909.nlp.facts import Expect, Facts, Problem
from ucc1909.nlp.reader import Reader


@dataclass(frozen=True, slots=True, kw_only=True)
class Policy:
    """What the operator has decided."""

    rules: RuleBook
    has_agent: bool = False
    inputs_per_call: int = 60
    turns_per_sitting: int = 1000


@dataclass(slots=True, kw_only=True)
class Talk:
    subscriber: str
    input: Input
    now: dt.datetime
    memory: Memory
    dialog: Dialog
    services: Services
    reader: Reader
    policy: Policy
    reply: Reply = field(default_factory=Reply)
    # The wording in which the pending question is to be asked, where not the usual one.
    variant: str | None = None
    # Set when the turn got the subscriber nowhere.
    stalled: bool = False

    @property
    def on_call(self) -> bool:
        return self.dialog is not self.memory.thread

    @property
    def spoken(self) -> bool:
        return self.input.act is Act.SPEECH

    @property
    def draft(self) -> Draft:
        assert self.dialog.draft
        return self.dialog.draft

    @property
    def language(self) -> str:
        return (self.on_call and self.memory.call_language) or self.memory.language

    def read(self, expect: Expect, text: str | None = None) -> Facts:
        text = self.input.text if text is None else text
        facts = self.reader.read(text, expect, india_date(self.now), speech=self.spoken, headers=self.services.headers)
        # People often give the number that the spam came to, and a spam often quotes it.
        if facts.sender and facts.sender.id == self.subscriber:
            facts = replace(facts, sender=None, problems=facts.problems | {Problem.OWN_NUMBER})
        if self.subscriber in facts.rtns:
            problems = facts.problems | {Problem.OWN_NUMBER} if expect is Expect.RTN else facts.problems
            facts = replace(facts, rtns=tuple(rtn for rtn in facts.rtns if rtn != self.subscriber), problems=problems)
        return facts

    def say(self, id: str, variant: str | None = None, /, **values: object) -> None:
        self.reply.prompts.append(Prompt(id, values, variant))

    def text(self, *prompts: Prompt, urn: str | None = None) -> None:
        self.reply.notices.append(Notice(self.language, prompts, urn))

    def announce(self, prompt: Prompt, urn: str | None = None) -> None:
        """Say something that is worth keeping: a caller gets it in writing too."""
        self.reply.prompts.append(prompt)
        self.reply.urn = urn or self.reply.urn
        if self.on_call:
            self.text(prompt, urn=urn)

    def go(self, event: str) -> None:
        chart = _chart(CallChart if self.on_call else TextChart)
        chart.progress = self
        chart.current_state_value = self.dialog.state
        try:
            chart.send(event)
        except BaseException:
            # A chart that stopped half-way must not serve the next turn.
            vars(_charts).clear()
            raise
        if chart.current_state_value != self.dialog.state:
            self.dialog.failures = 0
        self.dialog.state = str(chart.current_state_value)

    def begin(self, facts: Facts | None = None) -> None:
        """Start a clean draft."""
        self.dialog.draft = Draft(self.now, from_call=self.on_call)
        if facts:
            self.draft.take(facts, spoken=self.spoken)

    # What the charts call.

    def lacks(self, slot: str) -> bool:
        draft = self.draft
        if slot in draft.answered:
            return False
        if slot == Slot.DESCRIPTION:
            was_a_call = draft.sender and (draft.sender.ucc_type or draft.ucc_type) is UccType.CALL
            return self.policy.rules.intake.call_needs_description or not was_a_call
        if slot == Slot.RTN:
            # An optional question must not use up the inputs that the read-back needs.
            return not draft.rtns and (not self.on_call or self.dialog.inputs + 2 <= self.policy.inputs_per_call)
        return True

    def needs_confirming(self) -> bool:
        return self.draft.needs_confirming or self.draft.sender_was_spoken

    def file(self) -> None:
        draft, self.dialog.draft = self.draft, None
        grievance = draft.grievance()
        channel = Channel.VOICE if self.on_call else self.memory.channel
        told_on = max(india_date(draft.started_at), grievance.ucc_date)
        filing = self.services.file(self.subscriber, grievance, channel, told_on, since=draft.completed_at)
        self.memory.last_urn = filing.complaint.urn if filing.complaint else None
        self.memory.parked = [
            each for each in self.memory.parked if each.sender != draft.sender or each.date not in (None, draft.date)
        ]
        if filing.is_new:
            self.memory.stalls, self.memory.exchange_hashes = 0, ()
        self.announce(filing_prompt(filing, self.policy.rules), self.memory.last_urn)

    def stepped(self, source: str, event: str, target: str) -> None:
        self.reply.steps.append(("call" if self.on_call else "text", source, event, target))


_charts = threading.local()


def _chart(kind: type[Chart]) -> Chart:
    """Building a chart costs more than a whole turn, so each thread keeps one of each kind."""
    charts: dict[str, Chart] = vars(_charts)
    if kind.__name__ not in charts:
        charts[kind.__name__] = kind()
    return charts[kind.__name__]
