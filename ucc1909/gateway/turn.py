"""The turn: one input, one transaction, one reply."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, replace
from itertools import zip_longest

from ucc1909.adapters.store import dialogs, texts
from ucc1909.adapters.store.dialogs import Answer
from ucc1909.adapters.store.outbox import Destination
from ucc1909.adapters.store.prepared import writing_together
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Channel
from ucc1909.complaints.values import value
from ucc1909.dialogs import offers
from ucc1909.dialogs.catalogue import catalogue
from ucc1909.dialogs.conversation import Conversation
from ucc1909.dialogs.memory import Memory
from ucc1909.dialogs.messages import Act, Input, Notice, Prompt, Reply
from ucc1909.dialogs.talk import Policy
from ucc1909.gateway.foresight import foresee
from ucc1909.gateway.read_ahead import ReadAhead
from ucc1909.gateway.records import Records, Spam
from ucc1909.nlp.facts import MAX_TEXT_LENGTH
from ucc1909.nlp.reader import Reader

# WhatsApp delivers free text only this long after the subscriber's last message.
_WHATSAPP_WINDOW = dt.timedelta(hours=23, minutes=30)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


@value
class Inbound:
    """An input as a channel hands it over."""

    _: KW_ONLY
    subscriber: str
    input: Input
    # The same for every retry of one webhook. A timer has none.
    key: str | None = None
    carrier: str | None = None
    # Makes the response from the reply and, unless on a call, its text. Without it, the text goes by the outbox.
    render: Callable[[Reply, str], str] | None = None
    # Whether the carrier has given up waiting for that response. A URN in it then goes by the outbox too.
    is_forsaken: Callable[[], bool] | None = None


@value
class Turn:
    inbound: Inbound
    answer: Answer
    # None for a retry, which got the stored answer.
    reply: Reply | None = None
    memory: Memory | None = None


def storable(text: str) -> str:
    """`text` without what a database or a JSON reader would refuse."""
    return _UNSTORABLE.sub("", text)


def take_turns(reader: Reader, arrivals: Sequence[tuple[Records, Inbound]]) -> list[Turn]:
    """The turns of one transaction, whose records share a moment and the registers."""
    takings = [_Taking(records, inbound) for records, inbound in arrivals]
    for wave in _waves(takings):
        _take_wave(reader, wave)
    return [taking.turn for taking in takings]


def _take_wave(reader: Reader, wave: "list[_Taking]") -> None:
    """Each stage is done for everyone before the next, since its code then stays in the processor's caches."""
    shared, subscribers = wave[0].records, [taking.inbound.subscriber for taking in wave]
    shared.lock(*subscribers)
    snapshots = dialogs.load_all(shared.connection, subscribers)
    keys = {taking.inbound.subscriber: taking.inbound.key for taking in wave if taking.inbound.key}
    answers = dialogs.answered(shared.connection, keys)
    new = [taking for taking in wave if taking.begin(snapshots, answers)]
    policy = shared.settings.policy
    typed = [taking for taking in new if taking.will_be_read(policy)]
    conversation = Conversation(policy, _read_ahead(reader, typed) if len(typed) > 1 else reader)
    with writing_together(shared.connection):
        for taking in new:
            taking.step(conversation)
        for taking in new:
            taking.put_into_words()
        for taking in new:
            taking.store()


def _read_ahead(reader: Reader, typed: "list[_Taking]") -> Reader:
    shared = typed[0].records
    read_ahead = ReadAhead(reader, [taking.input.text for taking in typed], india_date(shared.now), shared.headers)
    foresee(
        [
            (taking.records, Spam(taking.inbound.subscriber, facts.sender, facts.date))
            for taking in typed
            if (facts := read_ahead.ready.get(taking.input.text)) and facts.sender and facts.date
        ]
    )
    return read_ahead


class _Taking:
    """A turn under way."""

    turn: Turn
    _memory: Memory
    _reply: Reply

    def __init__(self, records: Records, inbound: Inbound) -> None:
        self.records, self.inbound = records, inbound
        text = storable(inbound.input.text)
        self.input = inbound.input if text == inbound.input.text else replace(inbound.input, text=text)

    def begin(self, snapshots: dict[str, str], answers: dict[str, Answer]) -> bool:
        """False for a retry, whose turn is over."""
        inbound = self.inbound
        if answer := answers.get(inbound.subscriber):
            self.turn = Turn(inbound, answer)
            return False
        self._memory = Memory.load(snapshots.get(inbound.subscriber))
        return True

    def will_be_read(self, policy: Policy) -> bool:
        return self.input.act is Act.TEXT and self._memory.turns_this_sitting < policy.turns_per_sitting

    def step(self, conversation: Conversation) -> None:
        records, inbound, memory = self.records, self.inbound, self._memory
        records.acknowledges = inbound.render is not None and not (inbound.is_forsaken and inbound.is_forsaken())
        if self.input.act is Act.TEXT or memory.carrier is None:
            memory.carrier = inbound.carrier
        self._reply = conversation.step(inbound.subscriber, memory, self.input, records.now, records)

    def put_into_words(self) -> None:
        inbound, input, memory, reply = self.inbound, self.input, self._memory, self._reply
        for notice in reply.notices:
            _send(self.records, inbound.subscriber, memory, notice, Channel.SMS if input.call_id else None)
        text = ""
        if reply.prompts and input.act is Act.TEXT:
            notice = Notice(reply.language, tuple(reply.prompts), reply.urn)
            if inbound.render:
                text = _words(memory, notice)
            if not inbound.render or (reply.urn and not self.records.acknowledges):
                _send(self.records, inbound.subscriber, memory, notice, input.channel)
        prompts = ",".join([prompt.id for prompt in reply.prompts])
        self.turn = Turn(inbound, Answer(prompts, inbound.render(reply, text) if inbound.render else ""), reply, memory)

    def store(self) -> None:
        _remember(self.records, self.inbound.subscriber, self._memory)
        if self.inbound.key:
            dialogs.record_turn(
                self.records.connection,
                self.turn.answer,
                key=self.inbound.key,
                subscriber=self.inbound.subscriber,
                at=self.records.now,
                channel=self.input.channel,
                call_id=self.input.call_id,
                kind=self.input.act,
                said=self.input.text[: MAX_TEXT_LENGTH + 1],
                urn=self._reply.urn,
            )


def _waves(takings: list[_Taking]) -> list[list[_Taking]]:
    """Everyone's first turn, then their second, and so on: one subscriber's turns must not overlap."""
    by_subscriber = defaultdict(list)
    for taking in takings:
        by_subscriber[taking.inbound.subscriber].append(taking)
    return [list(filter(None, wave)) for wave in zip_longest(*by_subscriber.values())]


def notify(records: Records, subscriber: str, *prompts: Prompt, urn: str | None = None) -> None:
    """Text a subscriber outside any turn, in their language and by the way that they last wrote. Hold their lock."""
    with remembered(records, subscriber) as memory:
        _send(records, subscriber, memory, Notice(memory.language, prompts, urn), None)


@contextmanager
def remembered(records: Records, subscriber: str) -> Iterator[Memory]:
    """The subscriber's memory, saved when the block ends."""
    memory = Memory.load(dialogs.load(records.connection, subscriber))
    yield memory
    _remember(records, subscriber, memory)


def _remember(records: Records, subscriber: str, memory: Memory) -> None:
    """Any change to the memory may be the moment for a waiting offer."""
    if question := offers.next_question(memory, records.now):
        _send(records, subscriber, memory, Notice(memory.language, (question,)), None)
    dialogs.save(records.connection, subscriber, memory.dump(), memory.due_at, records.now)


def _send(records: Records, subscriber: str, memory: Memory, notice: Notice, channel: Channel | None) -> None:
    if channel is None:
        in_window = memory.texted_at is not None and records.now - memory.texted_at < _WHATSAPP_WINDOW
        channel = memory.channel if in_window else Channel.SMS
    texts.queue(
        records.connection,
        recipient=subscriber,
        channel=channel,
        carrier=memory.carrier,
        body=_words(memory, notice),
        prompts=tuple(prompt.id for prompt in notice.prompts),
        urn=notice.urn,
        now=records.now,
    )
    records.queued.add(Destination.CARRIER)


def _words(memory: Memory, notice: Notice) -> str:
    """The text, which is remembered so that an echo of it is known."""
    text = catalogue(notice.language).text(notice.prompts)
    memory.our_last_texts = (*memory.our_last_texts[-1:], text)
    return text
