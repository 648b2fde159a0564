"""What becomes of an unfinished complaint: interrupted, dropped with its call, given up or gone stale."""

import datetime as dt
from dataclasses import replace

from ucc1909.dialogs import gathering, repair
from ucc1909.dialogs.memory import IDLE, Draft
from ucc1909.dialogs.messages import Prompt, Reply, prompt
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.corrections import Slot
from ucc1909.nlp.facts import Facts

# Ten minutes for the RTN leave five of the fifteen in which the URN is owed.
RTN_WAIT = dt.timedelta(minutes=10)
ANSWER_WAIT = dt.timedelta(hours=2)
KEPT_FOR = dt.timedelta(hours=24)
_MOST_PARKED = 5


def set_timer(talk: Talk) -> None:
    dialog, draft = talk.dialog, talk.dialog.draft
    if draft and dialog.state == "ask_rtn":
        # Asking for help, or for a status, doesn't put the URN off.
        draft.completed_at = draft.completed_at or talk.now
        dialog.due_at = draft.completed_at + RTN_WAIT
    else:
        if draft:
            draft.completed_at = None
        dialog.due_at = (
            None if dialog.state == IDLE else talk.now + (KEPT_FOR if draft and draft.from_call else ANSWER_WAIT)
        )


def on_timer(talk: Talk) -> None:
    """The thread's question has gone unanswered."""
    talk = replace(talk, reply=_beside(talk.reply))
    draft = talk.dialog.draft
    if talk.dialog.state == "ask_rtn":
        gathering.skip(talk)
        talk.memory.rtn_lapsed = True
    else:
        abandon(talk, keep=draft is not None and not draft.from_call)
        # Someone who named a sender may think that the complaint was made. A machine must not be woken.
        if draft and draft.sender and not draft.from_call and talk.memory.stalls < 3:
            talk.say("expired", sender=draft.sender)
    talk.dialog.due_at = None
    if talk.reply.prompts:
        talk.text(*talk.reply.prompts, urn=talk.reply.urn)


def set_aside(talk: Talk, successor: Facts | None = None) -> None:
    """Free the thread for something else. A complaint that lacked only its RTN is filed, and another is kept."""
    draft = talk.dialog.draft
    superseded = draft and successor and _supersedes(successor, draft)
    if talk.dialog.state == "ask_rtn" and draft and not superseded:
        gathering.skip(talk)
    elif talk.dialog.state != IDLE:
        if draft and not superseded and not draft.is_empty:
            _park(talk, draft)
            if draft.sender:
                talk.say("draft_kept", sender=draft.sender)
        talk.dialog.draft = None
        talk.go("end")


def abandon(talk: Talk, *, keep: bool = False) -> None:
    if draft := talk.dialog.draft:
        talk.reply.abandoned.append(talk.dialog.state)
        if keep and not draft.is_empty:
            _park(talk, draft)
    talk.dialog.draft = None
    talk.go("end")


def hand_to_thread(call: Talk, *before: Prompt) -> bool:
    """Text a call's draft with the next question, so that a reply finishes it. Returns False if there is none."""
    draft = call.dialog.draft
    if draft is None or draft.is_empty:
        return False
    thread = replace(call, dialog=call.memory.thread, reply=_beside(call.reply), variant=None)
    set_aside(thread)
    if thread.reply.urn:
        thread.text(*thread.reply.prompts, urn=thread.reply.urn)
    thread.dialog.draft, call.dialog.draft = draft, None
    # The caller never agreed to the read-back, and may have hung up because of it.
    draft.needs_confirming = not any(map(thread.lacks, (Slot.SENDER, Slot.DATE, Slot.DESCRIPTION)))
    thread.go("advance")
    set_timer(thread)
    call.text(*before, prompt("draft_saved"), repair.pending(thread, gathering.QUESTIONS))
    return True


def park_call(call: Talk) -> None:
    if call.dialog.draft and not call.dialog.draft.is_empty:
        call.dialog.draft.needs_confirming = True
        _park(call, call.dialog.draft)


def forget_stale(talk: Talk) -> None:
    talk.memory.parked = [draft for draft in talk.memory.parked if talk.now - draft.started_at < KEPT_FOR]


def _supersedes(facts: Facts, draft: Draft) -> bool:
    """Whether a new message tells of the same spam, more fully."""
    if draft.sender is None:
        return bool(facts.sender) and (draft.description or "")[:20] in (facts.description or "")
    return bool(facts.sender and facts.sender.id == draft.sender.id and facts.date and draft.date in (None, facts.date))


def _park(talk: Talk, draft: Draft) -> None:
    draft.completed_at = None
    talk.memory.parked = [*talk.memory.parked, draft][-_MOST_PARKED:]


def _beside(reply: Reply) -> Reply:
    """A reply of its own for another dialog of the same turn, sharing the turn's record."""
    return Reply(notices=reply.notices, steps=reply.steps, abandoned=reply.abandoned)
