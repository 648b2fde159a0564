"""The turn: one input, one transaction, one reply."""

import datetime as dt
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ucc1909.adapters.store import dialogs, texts
from ucc1909.adapters.store.dialogs import Answer
from ucc1909.adapters.store.outbox import Destination
from ucc1909.complaints.complaint import Channel
from ucc1909.dialogs import offers
from ucc1909.dialogs.catalogue import catalogue
from ucc1909.dialogs.conversation import Conversation
from ucc1909.dialogs.memory import Memory
from ucc1909.dialogs.messages import Act, Input, Notice, Prompt, Reply
from ucc1909.gateway.records import Records
from ucc1909.nlp.facts import MAX_TEXT_LENGTH

# WhatsApp delivers free text only this long after the subscriber's last message.
_WHATSAPP_WINDOW = dt.timedelta(hours=23, minutes=30)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


@dataclass(frozen=True, slots=True, kw_only=True)
class Inbound:
    """An input as a channel hands it over."""

    subscriber: str
    input: Input
    # The same for every retry of one webhook. A timer has none.
    key: str | None = None
    carrier: str | None = None
    # Makes the response from the reply and, unless on a call, its text. Without it, the text goes by the outbox.
    render: Callable[[Reply, str], str] | None = None


@dataclass(frozen=True, slots=True)
class Turn:
    inbound: Inbound
    answer: Answer
    # None for a retry, which got the stored answer.
    reply: Reply | None = None
    memory: Memory | None = None


def storable(text: str) -> str:
    """`text` without what a database or a JSON reader would refuse."""
    return _UNSTORABLE.sub("", text)


def take_turn(records: Records, conversation: Conversation, inbound: Inbound) -> Turn:
    connection, subscriber = records.connection, inbound.subscriber
    records.lock(subscriber)
    if inbound.key and (answer := dialogs.answered(connection, inbound.key)):
        return Turn(inbound, answer)
    input = replace(inbound.input, text=storable(inbound.input.text))
    records.acknowledges = inbound.render is not None
    with remembered(records, subscriber) as memory:
        if input.act is Act.TEXT or memory.carrier is None:
            memory.carrier = inbound.carrier
        reply = conversation.step(subscriber, memory, input, records.now, records)
        for notice in reply.notices:
            _send(records, subscriber, memory, notice, Channel.SMS if input.call_id else None)
        text = ""
        if reply.prompts and input.act is Act.TEXT:
            notice = Notice(reply.language, tuple(reply.prompts), reply.urn)
            text = (
                _words(memory, notice) if inbound.render else _send(records, subscriber, memory, notice, input.channel)
            )
    prompts = ",".join(prompt.id for prompt in reply.prompts)
    answer = Answer(prompts, inbound.render(reply, text) if inbound.render else "")
    if inbound.key:
        dialogs.record_turn(
            connection,
            answer,
            key=inbound.key,
            subscriber=subscriber,
            at=records.now,
            channel=input.channel,
            call_id=input.call_id,
            kind=input.act,
            said=input.text[: MAX_TEXT_LENGTH + 1],
            urn=reply.urn,
        )
    return Turn(inbound, answer, reply, memory)


def notify(records: Records, subscriber: str, *prompts: Prompt, urn: str | None = None) -> None:
    """Text a subscriber outside any turn, in their language and by the way that they last wrote. Hold their lock."""
    with remembered(records, subscriber) as memory:
        _send(records, subscriber, memory, Notice(memory.language, prompts, urn), None)


@contextmanager
def remembered(records: Records, subscriber: str) -> Iterator[Memory]:
    """The subscriber's memory, saved when the block ends. Any change to it may be the moment for a waiting offer."""
    memory = Memory.load(dialogs.load(records.connection, subscriber))
    yield memory
    if question := offers.next_question(memory, records.now):
        _send(records, subscriber, memory, Notice(memory.language, (question,)), None)
    dialogs.save(records.connection, subscriber, memory.dump(), memory.due_at, records.now)


def _send(records: Records, subscriber: str, memory: Memory, notice: Notice, channel: Channel | None) -> str:
    if channel is None:
        in_window = memory.texted_at is not None and records.now - memory.texted_at < _WHATSAPP_WINDOW
        channel = memory.channel if in_window else Channel.SMS
    body = _words(memory, notice)
    texts.queue(
        records.connection,
        recipient=subscriber,
        channel=channel,
        carrier=memory.carrier,
        body=body,
        prompts=tuple(prompt.id for prompt in notice.prompts),
        urn=notice.urn,
        now=records.now,
    )
    records.queued.add(Destination.CARRIER)
    return body


def _words(memory: Memory, notice: Notice) -> str:
    """The text, which is remembered so that an echo of it is known."""
    text = catalogue(notice.language).text(notice.prompts)
    memory.our_last_texts = (*memory.our_last_texts[-1:], text)
    return text
