"""A turn on a call."""

import datetime as dt
from dataclasses import replace

from ucc1909.dialogs import aftercare, dnd, drafts, gathering, repair
from ucc1909.dialogs.corrections import correct
from ucc1909.dialogs.memory import IDLE, MOST_STALLS, Dialog, Draft
from ucc1909.dialogs.messages import Act, Listen, prompt
from ucc1909.dialogs.questions import Question, key
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.commands import Verb, read_command
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect
from ucc1909.nlp.voices import is_account

_MOST_SILENCES = 3
# A carrier may never report a hang-up, so a call that stays quiet this long is taken to be over.
_QUIET = dt.timedelta(minutes=3)
_WITH_AGENT = dt.timedelta(hours=1)
_MENU_KEYS = {1: Verb.COMPLAIN, 3: Verb.STATUS, 4: Verb.DND}
_OTHER_LANGUAGE_KEY = 2
_RESUMES = {Verb.CONTINUE: True, Verb.RESTART: False, Verb.ANOTHER: False, Verb.MENU: False}


def on_call(talk: Talk) -> None:
    dialog, act = talk.dialog, talk.input.act
    if act in (Act.HANG_UP, Act.TIMER):
        return drop(talk)
    if act is Act.AGENT_ANSWERED:
        talk.say("goodbye")
        return drop(talk)
    if act is Act.AGENT_MISSED:
        talk.say("agent_unavailable")
        return _offer_sms(talk)
    if dialog.state == IDLE:
        _greet(talk)
    elif act is not Act.CALL:
        dialog.inputs += 1
        _hear(talk)
    if dialog.state != IDLE and dialog.inputs >= talk.policy.inputs_per_call:
        talk.reply.prompts.clear()
        _offer_sms(talk)
    if dialog.state != IDLE:
        talk.reply.prompts.append(repair.pending(talk, QUESTIONS))
        talk.reply.listen = QUESTIONS[dialog.state].listen
    dialog.due_at = talk.now + _WITH_AGENT if talk.reply.transfer else talk.now + _QUIET if talk.reply.listen else None
    return None


def drop(talk: Talk) -> None:
    """The call is over, and whatever it had gathered goes on by text."""
    if talk.dialog.state == IDLE:
        # It was with an agent, who may have dealt with it; the next call can still pick it up.
        drafts.park_call(talk)
    else:
        if talk.dialog.draft:
            talk.reply.abandoned.append(talk.dialog.state)
        drafts.hand_to_thread(talk)
    _hang_up(talk)


def _hang_up(talk: Talk) -> None:
    talk.dialog.state, talk.dialog.due_at = IDLE, None


def _has_draft(talk: Talk) -> bool:
    return talk.dialog.draft is not None and not talk.dialog.draft.is_empty


def _greet(talk: Talk) -> None:
    talk.say("welcome")
    talk.go("offer_draft" if _unfinished(talk) else "to_menu")


def _hear(talk: Talk) -> None:
    dialog, text = talk.dialog, talk.input.text
    if talk.input.act is Act.SILENCE or not text.strip(" #"):
        return _hear_nothing(talk)
    dialog.silences = 0
    question = QUESTIONS[dialog.state]
    command = read_command(text)
    verb = Verb.BACK if text.rstrip("#") == "*" else command.verb if command else None
    if len(text) > MAX_TEXT_LENGTH:
        repair.fail(talk, _way_out)
    elif not ((verb and (repair.obey(talk, verb, question, _way_out) or _obey(talk, verb))) or correct(talk)):
        repair.answer(talk, question, _way_out)
    return None


def _hear_nothing(talk: Talk) -> None:
    if gathering.may_skip(talk):
        return gathering.skip(talk)
    talk.dialog.silences += 1
    if talk.dialog.silences < _MOST_SILENCES:
        return talk.say("heard_nothing")
    talk.say("goodbye", "draft" if _has_draft(talk) else "silence")
    return drop(talk)


def _obey(talk: Talk, verb: Verb) -> bool:
    if verb is Verb.LEAVE:
        talk.say("left" if talk.dialog.draft else "goodbye")
        if talk.dialog.draft:
            talk.reply.abandoned.append(talk.dialog.state)
        _hang_up(talk)
    elif verb is Verb.AGENT:
        _way_out(talk)
    elif verb in (Verb.HINDI, Verb.ENGLISH):
        _speak(talk, "hi" if verb is Verb.HINDI else "en")
        if talk.dialog.state == "menu":
            _complain(talk)
    elif verb in (Verb.MENU, Verb.RESTART) and not _has_draft(talk) and talk.dialog.state != "resume":
        talk.dialog.state, talk.dialog.draft = IDLE, None
        talk.go("to_menu")
    elif verb in (Verb.STATUS, Verb.DND) and not _has_draft(talk) and talk.dialog.state == "ask_sender":
        # Choosing a language leads straight here, whatever the caller came for.
        talk.dialog.draft = None
        talk.go("to_menu")
        _take_menu_choice(talk)
    else:
        return False
    return True


def _way_out(talk: Talk) -> None:
    if not talk.policy.has_agent:
        return _offer_sms(talk)
    talk.say("transferring")
    talk.reply.transfer = True
    return _hang_up(talk)


def _offer_sms(talk: Talk) -> None:
    talk.say("use_sms")
    if talk.dialog.draft and talk.dialog.state != IDLE:
        talk.reply.abandoned.append(talk.dialog.state)
    how = prompt("commands" if talk.dialog.state in (*dnd.QUESTIONS, *aftercare.QUESTIONS) else "format")
    if not drafts.hand_to_thread(talk, how):
        # A caller's number can be forged, so calls that lead nowhere must not bring its owner text after text.
        talk.memory.stalls += 1
        if talk.memory.stalls < MOST_STALLS:
            talk.text(how)
    _hang_up(talk)


def _speak(talk: Talk, language: str) -> None:
    talk.memory.language = talk.memory.call_language = language


def _complain(talk: Talk) -> None:
    talk.begin()
    talk.go("advance")


def _take_menu_choice(talk: Talk) -> bool:
    number, command = key(talk), read_command(talk.input.text)
    verb = command.verb if command else _MENU_KEYS.get(number or 0)
    if number == _OTHER_LANGUAGE_KEY:
        # Most callers want to complain, so choosing the language costs no step of its own.
        _speak(talk, "hi" if talk.language == "en" else "en")
        talk.say("language_set")
        _complain(talk)
    elif number == 0:
        _way_out(talk)
    elif verb in (Verb.COMPLAIN, Verb.ANOTHER):
        _complain(talk)
    elif verb in (Verb.STATUS, Verb.WITHDRAW, Verb.REOPEN):
        aftercare.offer_complaints(talk)
    elif verb in dnd.VERBS:
        talk.go("to_preferences")
    else:
        return talk.spoken and _take_story(talk)
    return True


def _take_story(talk: Talk) -> bool:
    """A caller who starts straight in has answered some of the questions."""
    facts = talk.read(Expect.SMS)
    if not (facts.sender or facts.date or facts.category or facts.brand or is_account(talk.input.text)):
        return False
    talk.begin(facts)
    gathering.explain(talk, facts)
    talk.go("advance")
    return True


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


def _unfinished(talk: Talk) -> Draft | None:
    drafts = [dialog.draft for dialog in _holders(talk)] + talk.memory.parked[::-1]
    return next((draft for draft in drafts if draft and (draft.from_call or draft.sender)), None)


def _take_resumption(talk: Talk) -> bool:
    command = read_command(talk.input.text)
    agreed = _RESUMES.get(command.verb) if command else None
    agreed = talk.read(Expect.YES_NO).yes_no if agreed is None else agreed
    if agreed is None:
        return False
    if draft := _unfinished(talk):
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
    draft = _unfinished(talk)
    sender = draft and draft.sender
    return {"draft": prompt("detail.draft", "sender" if sender else None, sender=sender)}


QUESTIONS = {
    "menu": Question(Listen.KEY, _take_menu_choice),
    "resume": Question(Listen.KEY, _take_resumption, _about_draft, back="to_menu"),
    **gathering.QUESTIONS,
    **aftercare.QUESTIONS,
    **dnd.QUESTIONS,
}
