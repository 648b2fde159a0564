"""Repair, written once for every question, by text and by voice."""

from collections.abc import Callable, Mapping

from ucc1909.dialogs.gathering import may_skip, skip
from ucc1909.dialogs.messages import Prompt
from ucc1909.dialogs.questions import Question
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.commands import Verb

# The wording after the first and the second failure. The third gets a way out.
_SIMPLER = ("simple", "keypad")


def answer(talk: Talk, question: Question, way_out: Callable[[Talk], None]) -> None:
    said = len(talk.reply.prompts)
    if not question.take(talk):
        if len(talk.reply.prompts) == said:
            talk.say("not_understood")
        fail(talk, way_out)


def fail(talk: Talk, way_out: Callable[[Talk], None]) -> None:
    talk.stalled = True
    talk.dialog.failures += 1
    if talk.dialog.failures <= len(_SIMPLER):
        return
    talk.reply.prompts.clear()
    if may_skip(talk):
        skip(talk)
    else:
        way_out(talk)


def obey(talk: Talk, verb: Verb, question: Question, way_out: Callable[[Talk], None]) -> bool:
    """Carry out a request about the pending question, if `verb` is one."""
    if verb is Verb.DONT_KNOW and may_skip(talk):
        skip(talk)
    elif verb in (Verb.HELP, Verb.DONT_KNOW):
        talk.variant = "help"
        if verb is Verb.DONT_KNOW:
            fail(talk, way_out)
    elif verb is Verb.BACK:
        _go_back(talk, question)
    elif talk.dialog.draft and (verb is Verb.RESTART or (verb is Verb.ANOTHER and talk.on_call)):
        talk.begin()
        talk.say("restarted")
        talk.go("advance")
        talk.dialog.failures = 0
    elif verb is not Verb.REPEAT:
        return False
    return True


def pending(talk: Talk, questions: Mapping[str, Question]) -> Prompt:
    """The question that the dialog now waits on."""
    dialog = talk.dialog
    attempt = min(dialog.failures or dialog.silences, len(_SIMPLER))
    variant = talk.variant or (_SIMPLER[attempt - 1] if attempt else None)
    return Prompt(dialog.state, questions[dialog.state].values(talk), variant)


def _go_back(talk: Talk, question: Question) -> None:
    draft = talk.dialog.draft
    if question.back and (talk.on_call or draft):
        talk.go(question.back)
    elif draft and draft.answered:
        draft.forget(draft.answered[-1])
        talk.go("advance")
    elif draft and talk.on_call:
        talk.dialog.draft = None
        talk.go("to_menu")
