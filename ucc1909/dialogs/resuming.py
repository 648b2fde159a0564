"""Offering a caller the complaint that an earlier call or text left unfinished."""

from dataclasses import replace

from ucc1909.dialogs.memory import IDLE, Dialog, Draft
from ucc1909.dialogs.messages import Listen, prompt
from ucc1909.dialogs.questions import Question
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.commands import Verb, read_command
from ucc1909.nlp.facts import Expect

_RESUMES = {Verb.CONTINUE: True, Verb.RESTART: False, Verb.ANOTHER: False, Verb.MENU: False}


def unfinished(talk: Talk) -> Draft | None:
    drafts = [dialog.draft for dialog in _holders(talk)] + talk.memory.parked[::-1]
    return next((draft for draft in drafts if draft and (draft.from_call or draft.sender)), None)


def _holders(talk: Talk) -> list[Dialog]:
    """The other dialogs that hold a draft. A redial can come before the dropped call is known to be over."""
    others = [*reversed(talk.memory.calls.values()), talk.memory.thread]
    return [
        dialog
        for dialog in others
        if dialog is not talk.dialog
        and dialog.draft
        and not dialog.draft.is_empty
        # By text, a complaint that lacks only its RTN is about to be filed.
        and not (dialog is talk.memory.thread and dialog.state == "ask_rtn")
    ]


def _take_resumption(talk: Talk) -> bool:
    command = read_command(talk.input.text)
    agreed = _RESUMES.get(command.verb) if command else None
    agreed = talk.read(Expect.YES_NO).yes_no if agreed is None else agreed
    if agreed is None:
        return False
    if draft := unfinished(talk):
        _release(talk, draft)
    if agreed and draft:
        talk.dialog.draft = replace(draft, from_call=True, completed_at=None)
        talk.go("advance")
    else:
        talk.go("to_menu")
    return True


def _release(talk: Talk, draft: Draft) -> None:
    talk.memory.parked = [each for each in talk.memory.parked if each is not draft]
    for dialog in _holders(talk):
        if dialog.draft is draft:
            dialog.state, dialog.draft, dialog.due_at, dialog.failures = IDLE, None, None, 0


def _about_draft(talk: Talk) -> dict[str, object]:
    draft = unfinished(talk)
    sender = draft and draft.sender
    return {"draft": prompt("detail.draft", "sender" if sender else None, sender=sender)}


QUESTIONS = {"resume": Question(Listen.KEY, _take_resumption, _about_draft, back="to_menu")}
