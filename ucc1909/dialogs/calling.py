"""A turn on a call."""

import datetime as dt

from ucc1909.dialogs import aftercare, dnd, drafts, gathering, repair, resuming
from ucc1909.dialogs.corrections import correct
from ucc1909.dialogs.memory import IDLE, MOST_STALLS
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
_AGENT_KEY = 0


def on_call(talk: Talk) -> None:
    match talk.input.act:
        case Act.HANG_UP | Act.TIMER:
            drop(talk)
        case Act.AGENT_ANSWERED:
            talk.say("goodbye")
            drop(talk)
        case Act.AGENT_MISSED:
            talk.say("agent_unavailable")
            _offer_sms(talk)
        case _:
            _converse(talk)


def _converse(talk: Talk) -> None:
    dialog, reply = talk.dialog, talk.reply
    if dialog.state == IDLE:
        _greet(talk)
    elif talk.input.act is not Act.CALL:
        dialog.inputs += 1
        _hear(talk)
    if dialog.state == IDLE:
        dialog.due_at = talk.now + _WITH_AGENT if reply.transfer else None
    elif dialog.inputs >= talk.policy.inputs_per_call:
        reply.prompts.clear()
        _offer_sms(talk)
    else:
        reply.prompts.append(repair.pending(talk, QUESTIONS))
        reply.listen = QUESTIONS[dialog.state].listen
        dialog.due_at = talk.now + _QUIET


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
    talk.go("offer_draft" if resuming.unfinished(talk) else "to_menu")


def _hear(talk: Talk) -> None:
    text, question = talk.input.text, QUESTIONS[talk.dialog.state]
    if talk.input.act is Act.SILENCE or not text.strip(" #"):
        _hear_nothing(talk)
        return
    talk.dialog.silences = 0
    if len(text) > MAX_TEXT_LENGTH:
        repair.fail(talk, _way_out)
        return
    verb = _verb(text)
    obeyed = verb and (repair.obey(talk, verb, question, _way_out) or _obey(talk, verb))
    if not (obeyed or correct(talk)):
        repair.answer(talk, question, _way_out)


def _verb(text: str) -> Verb | None:
    if text.rstrip("#") == "*":
        return Verb.BACK
    command = read_command(text)
    return command.verb if command else None


def _hear_nothing(talk: Talk) -> None:
    if gathering.may_skip(talk):
        gathering.skip(talk)
        return
    talk.dialog.silences += 1
    if talk.dialog.silences < _MOST_SILENCES:
        talk.say("heard_nothing")
    else:
        talk.say("goodbye", "draft" if _has_draft(talk) else "silence")
        drop(talk)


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
    if talk.policy.has_agent:
        talk.say("transferring")
        talk.reply.transfer = True
        _hang_up(talk)
    else:
        _offer_sms(talk)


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
    number = key(talk)
    verb = _verb(talk.input.text) or _MENU_KEYS.get(number or 0)
    if number == _OTHER_LANGUAGE_KEY:
        # Most callers want to complain, so choosing the language costs no step of its own.
        _speak(talk, "hi" if talk.language == "en" else "en")
        talk.say("language_set")
        _complain(talk)
    elif number == _AGENT_KEY:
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


QUESTIONS = {
    "menu": Question(Listen.KEY, _take_menu_choice),
    **resuming.QUESTIONS,
    **gathering.QUESTIONS,
    **aftercare.QUESTIONS,
    **dnd.QUESTIONS,
}
