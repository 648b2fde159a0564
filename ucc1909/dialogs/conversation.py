"""The one way into the dialogs: memory and an input go in, and a reply comes out."""

import datetime as dt
from dataclasses import replace

from ucc1909.dialogs import calling, drafts, texting
from ucc1909.dialogs.memory import Dialog, Memory
from ucc1909.dialogs.messages import Act, Input, Reply
from ucc1909.dialogs.services import Services
from ucc1909.dialogs.talk import Policy, Talk
from ucc1909.nlp.reader import Reader

_HOUR = dt.timedelta(hours=1)
_STALLS_FORGOTTEN_AFTER = dt.timedelta(days=3)


class Conversation:
    def __init__(self, policy: Policy, reader: Reader) -> None:
        self._policy = policy
        self._reader = reader

    def step(self, subscriber: str, memory: Memory, input: Input, now: dt.datetime, services: Services) -> Reply:
        """Changes `memory` in place."""
        talk = Talk(
            subscriber=subscriber,
            input=input,
            now=now,
            memory=memory,
            dialog=memory.thread,
            services=services,
            reader=self._reader,
            policy=self._policy,
        )
        _run_timers(talk)
        if input.call_id is not None:
            talk.dialog = memory.calls.setdefault(input.call_id, Dialog())
        if input.act in (Act.TEXT, Act.CALL) and _is_over_limit(talk):
            if input.act is Act.CALL or memory.turns_this_sitting == self._policy.turns_per_sitting + 1:
                talk.say("over_limit")
        elif input.act is Act.TEXT:
            texting.on_text(talk)
        elif input.call_id is not None:
            calling.on_call(talk)
        talk.reply.language = talk.language
        memory.calls = {call_id: call for call_id, call in memory.calls.items() if call.due_at}
        return talk.reply


def _run_timers(talk: Talk) -> None:
    """Whatever fell due, even if the worker has not come round yet. An answer that beats the worker still counts."""
    memory = talk.memory
    drafts.forget_stale(talk)
    if memory.last_counted_at and talk.now - memory.last_counted_at > _STALLS_FORGOTTEN_AFTER:
        memory.stalls = 0
    for call_id, call in memory.calls.items():
        if call.due_at and call.due_at <= talk.now and call_id != talk.input.call_id:
            calling.drop(replace(talk, dialog=call))
    answered_just_in_time = talk.input.act is Act.TEXT and memory.thread.state == "ask_rtn"
    if memory.thread.due_at and memory.thread.due_at <= talk.now and not answered_just_in_time:
        drafts.on_timer(talk)


def _is_over_limit(talk: Talk) -> bool:
    """A sitting ends after an hour with no turn answered, so even a slow exchange with a machine reaches the limit."""
    memory = talk.memory
    if memory.last_counted_at is None or talk.now - memory.last_counted_at >= _HOUR:
        memory.turns_this_sitting = 0
    memory.turns_this_sitting += 1
    if memory.turns_this_sitting > talk.policy.turns_per_sitting:
        return True
    memory.last_counted_at = talk.now
    return False
