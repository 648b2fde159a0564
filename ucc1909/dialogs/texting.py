"""A turn by SMS or WhatsApp."""

import re

from ucc1909.complaints.urns import is_urn
from ucc1909.dialogs import aftercare, dnd, drafts, follow_ups, gathering, loops, offers, openings, parts, repair
from ucc1909.dialogs.corrections import correct
from ucc1909.dialogs.memory import IDLE
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.commands import Command, Verb, read_command
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts

QUESTIONS = gathering.QUESTIONS | aftercare.QUESTIONS | dnd.TEXT_QUESTIONS

# At these questions "block", "spam" and "thanks" are answers.
_ANSWERS = {("confirm_preference", Verb.DND), ("ask_description", Verb.COMPLAIN), ("ask_rtn", Verb.THANKS)}
_DEVANAGARI_WORD = re.compile(r"[\u0904-\u0939][\u0900-\u0963]*")
_LATIN_WORD = re.compile(r"\b[A-Za-z]{2,}\b")


def on_text(talk: Talk) -> None:
    memory, text = talk.memory, talk.input.text
    memory.channel = talk.input.channel
    if len(text) > MAX_TEXT_LENGTH or not text.strip():
        talk.say("too_long" if text.strip() else "no_text", limit=MAX_TEXT_LENGTH)
        # No machine answers at such length, and its writer must learn that nothing was filed.
        talk.stalled = not text.strip()
    elif loops.is_echo(talk):
        _not_understood(talk)
    elif (memory.offers and offers.answer(talk)) or _obey(talk):
        memory.parts = ()
    else:
        _follow_script(talk)
        _take(talk)
    if talk.dialog.state != IDLE:
        talk.reply.prompts.append(repair.pending(talk, QUESTIONS))
    drafts.set_timer(talk)
    loops.fall_silent_if_stalled(talk)
    memory.texted_at, memory.rtn_lapsed = talk.now, False


def _take(talk: Talk) -> None:
    """Take the text as a correction, the rest of the last one, a new complaint or an answer, in that order."""
    memory, state = talk.memory, talk.dialog.state
    if correct(talk):
        memory.parts = ()
        return
    part = parts.this_part(talk)
    facts = parts.read_part(talk, part)
    filed = state == IDLE and memory.last_urn is not None
    joined = parts.join(talk, part, facts, already_filed=filed)
    if joined and not filed:
        memory.parts, talk.dialog.draft = joined.parts, None
        _open(talk, joined.facts)
    elif joined and follow_ups.amend(talk, joined.facts):
        memory.parts = joined.parts
    elif state == IDLE or openings.starts_another(talk, facts):
        memory.parts = (part,)
        _open(talk, facts)
    else:
        memory.parts = ()
        repair.answer(talk, QUESTIONS[state], _give_up)


def _open(talk: Talk, facts: Facts) -> None:
    """Take a message as the start of a complaint, and perhaps the whole of it."""
    text, memory = talk.input.text, talk.memory
    if talk.dialog.state != IDLE:
        talk.stalled = not (facts.sender or facts.date)
        drafts.set_aside(talk, successor=facts)
    elif not openings.is_whole(talk, facts) and follow_ups.answer(talk):
        return
    memory.last_urn = None
    if openings.tells_of_spam(talk, facts):
        _gather(talk, facts)
    elif text.strip() == "1":
        _steer(talk, Verb.COMPLAIN)
    else:
        if sum(map(str.isdigit, text)) > 1:
            gathering.explain(talk, facts)
        _not_understood(talk)


def _gather(talk: Talk, facts: Facts) -> None:
    talk.begin(facts)
    if facts.sender and facts.date and not talk.lacks("description"):
        talk.file()
        return
    gathering.explain(talk, facts)
    if facts.description and not (facts.sender or facts.date or facts.problems or talk.reply.prompts):
        talk.say("format", "hint")
    talk.go("advance")


def _obey(talk: Talk) -> bool:
    """Carry out the text, if it is a command."""
    command = read_command(talk.input.text)
    if command is None or _only_looks_like(talk, command):
        return False
    verb, state = command.verb, talk.dialog.state
    if not talk.input.text.isascii():
        _follow_script(talk)
    if state != IDLE and repair.obey(talk, verb, QUESTIONS[state], _give_up):
        return True
    if verb in (Verb.STATUS, Verb.WITHDRAW, Verb.REOPEN):
        if complaint := aftercare.obey(talk, command):
            drafts.set_aside(talk)
            talk.dialog.urn = complaint.urn
            talk.go("reopen")
    elif verb in dnd.VERBS:
        if codes := dnd.obey(talk, command):
            drafts.set_aside(talk)
            talk.dialog.codes = codes
            talk.go("query_preference")
    elif verb in (Verb.HINDI, Verb.ENGLISH):
        talk.memory.language = talk.memory.call_language = "hi" if verb is Verb.HINDI else "en"
        talk.memory.language_is_chosen = True
        talk.say("language_set")
    else:
        _follow_script(talk)
        _steer(talk, verb)
    return True


def _only_looks_like(talk: Talk, command: Command) -> bool:
    if (talk.dialog.state, command.verb) in _ANSWERS:
        return True
    # A complaint about a spam that starts with "Reopen" and an account number.
    return bool(command.urn and command.words and not is_urn(command.urn) and talk.read(Expect.SMS).laid_out)


def _steer(talk: Talk, verb: Verb) -> None:
    state = talk.dialog.state
    if verb is Verb.LEAVE and state != IDLE:
        drafts.abandon(talk)
        talk.say("left")
    elif verb is Verb.CONTINUE and talk.memory.parked and state == IDLE:
        talk.dialog.draft = talk.memory.parked.pop()
        talk.go("advance")
    elif verb in (Verb.COMPLAIN, Verb.ANOTHER, Verb.RESTART):
        drafts.set_aside(talk)
        talk.begin()
        talk.go("advance")
    elif verb in (Verb.THANKS, Verb.PORT, Verb.AGENT):
        talk.say(verb)
    elif state != IDLE:
        if verb is Verb.MENU:
            talk.say("commands")
    elif not (verb in (Verb.LEAVE, Verb.BACK) and follow_ups.say_already_filed(talk)):
        talk.say("nothing_pending" if verb in (Verb.LEAVE, Verb.CONTINUE, Verb.BACK) else "format")
        talk.say("menu")


def _not_understood(talk: Talk) -> None:
    if talk.dialog.state == IDLE:
        talk.say("format")
        talk.stalled = True
    else:
        talk.say("not_understood")
        repair.fail(talk, _give_up)


def _give_up(talk: Talk) -> None:
    had_draft = talk.dialog.draft is not None
    drafts.abandon(talk, keep=True)
    talk.say("gave_up" if had_draft else "nothing_changed")
    talk.say("format" if had_draft else "commands")


def _follow_script(talk: Talk) -> None:
    """Headers, commands and digits are Latin in every language, so only real words change it, and never mid-dialog."""
    text, memory = talk.input.text, talk.memory
    if memory.language_is_chosen:
        return
    hindi = 0 if text.isascii() else len(_DEVANAGARI_WORD.findall(text))
    if hindi and 3 * hindi >= len(_LATIN_WORD.findall(text)):
        memory.language = "hi"
    elif memory.language != "en" and talk.dialog.state == IDLE and any(map(str.islower, text)):
        memory.language = "en" if len(_LATIN_WORD.findall(text)) > 1 else memory.language
