"""A turn by SMS or WhatsApp."""

import datetime as dt
import re
import zlib

from rapidfuzz import fuzz

from ucc1909.complaints.complaint import Status
from ucc1909.complaints.urns import is_urn
from ucc1909.dialogs import aftercare, dnd, drafts, gathering, offers, parts, repair
from ucc1909.dialogs.corrections import correct
from ucc1909.dialogs.memory import IDLE, MOST_STALLS
from ucc1909.dialogs.talk import Talk
from ucc1909.dialogs.wording import about
from ucc1909.nlp.commands import Command, Verb, read_command
from ucc1909.nlp.corrections import read_correction
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts
from ucc1909.nlp.voices import describes, is_account

QUESTIONS = gathering.QUESTIONS | aftercare.QUESTIONS | dnd.TEXT_QUESTIONS

# Asking for a status again after this long is patience, not a loop.
_REPEATS_WITHIN = dt.timedelta(minutes=30)
_JUST_FILED = dt.timedelta(hours=1)
_EXCHANGES_REMEMBERED = 6
_SHORTEST_ECHO = 25
# Fewer words than this, with no sender, date, number, brand or topic among them, are not taken for a forwarded spam.
_SHORTEST_FORWARD = 6
_LABEL_AND_NUMBER = re.compile(r"[^,\d]+,[\d +-]+")
_ACKNOWLEDGEMENT = re.compile(r"(?:ok(?:ay)?|k|good|great|th(?:ee|i)k hai|ठीक है|👍|🙏)\W*", re.IGNORECASE)
_DEVANAGARI_WORD = re.compile(r"[\u0904-\u0939][\u0900-\u0963]*")
_LATIN_WORD = re.compile(r"\b[A-Za-z]{2,}\b")


def on_text(talk: Talk) -> None:
    memory, text = talk.memory, talk.input.text
    if memory.texted_at and talk.now - memory.texted_at > _REPEATS_WITHIN:
        memory.exchange_hashes = ()
    memory.channel = talk.input.channel
    if len(text) > MAX_TEXT_LENGTH or not text.strip():
        talk.say("too_long" if text.strip() else "no_text", limit=MAX_TEXT_LENGTH)
        talk.stalled = True
    elif _is_echo(talk):
        _not_understood(talk)
    elif (memory.offers and offers.answer(talk)) or ((command := read_command(text)) and _obey(talk, command)):
        memory.parts = ()
    else:
        _follow_script(talk)
        _take(talk)
    if talk.dialog.state != IDLE:
        talk.reply.prompts.append(repair.pending(talk, QUESTIONS))
    drafts.set_timer(talk)
    _fall_silent_if_stalled(talk)
    memory.texted_at = talk.now


def _take(talk: Talk) -> None:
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
    elif joined and _amend(talk, joined.facts):
        memory.parts = joined.parts
    elif state == IDLE or _starts_another(talk, facts):
        memory.parts = (part,)
        _open(talk, facts)
    else:
        memory.parts = ()
        repair.answer(talk, QUESTIONS[state], _give_up)


def _is_whole(talk: Talk, facts: Facts) -> bool:
    if not (facts.sender and facts.date):
        return False
    # In answer to "what was it about?", a story with a number and a date in it is still the description.
    return bool(facts.description) and (facts.laid_out or talk.dialog.state not in ("ask_description", "ask_reason"))


def _starts_another(talk: Talk, facts: Facts) -> bool:
    """Whether a message sent mid-dialog is a complaint of its own, and no answer to the question."""
    state, draft = talk.dialog.state, talk.dialog.draft
    if _is_whole(talk, facts):
        return True
    if draft is None:
        return state != "ask_reason" and (bool(facts.sender) or _is_forward(talk, facts))
    if state == "ask_description":
        return False
    if state == "ask_sender":
        return bool(draft.description) and _is_forward(talk, facts)
    names_another = facts.sender and draft.sender and facts.sender.id != draft.sender.id
    described = facts.description and (facts.category or facts.brand or state != "ask_rtn")
    if names_another and (described or (facts.laid_out and state == "ask_rtn")):
        return True
    if state == "ask_rtn" and facts.description and _LABEL_AND_NUMBER.fullmatch(text := talk.input.text):
        return describes(text.partition(",")[0]) and bool(facts.category) and not is_account(text)
    return bool(draft.description) and _is_forward(talk, facts)


def _is_forward(talk: Talk, facts: Facts) -> bool:
    """A spam's own text, with nothing added."""
    text = talk.input.text
    bare = bool(facts.description) and not (facts.sender or facts.date or is_account(text))
    return bare and len(text.split()) >= _SHORTEST_FORWARD and bool(facts.category or facts.brand or len(text) > 80)


def _open(talk: Talk, facts: Facts) -> None:
    """Take a message as the start of a complaint, and perhaps the whole of it."""
    text, memory = talk.input.text, talk.memory
    if talk.dialog.state != IDLE:
        talk.stalled = not (facts.sender or facts.date)
        drafts.set_aside(talk, successor=facts)
    elif not _is_whole(talk, facts) and _follows_up(talk):
        return None
    memory.last_urn = None
    telling = facts.sender or facts.date or facts.rtns or facts.brand or facts.category
    if not (telling or is_account(text) or (facts.description and len(text.split()) >= _SHORTEST_FORWARD)):
        if sum(map(str.isdigit, text)) > 1:
            gathering.explain(talk, facts)
        return _not_understood(talk)
    talk.begin(facts)
    if facts.sender and facts.date and not talk.lacks("description"):
        return talk.file()
    gathering.explain(talk, facts)
    if facts.description and not (facts.sender or facts.date or facts.problems or talk.reply.prompts):
        talk.say("format", "hint")
    return talk.go("advance")


def _follows_up(talk: Talk) -> bool:
    """Deal with a message that is about a complaint already filed: its bare URN, or a correction that came too late."""
    text = talk.input.text.strip()
    if is_urn(text) and not text.startswith(("0", "91")):
        aftercare.obey(talk, Command(Verb.STATUS, text))
        return True
    if talk.memory.last_urn is None:
        return False
    if correction := read_correction(text):
        corrects = correction.retracts or (correction.regrets and _is_bare_fact(talk, correction.rest))
        return corrects and _already_filed(talk)
    if _ACKNOWLEDGEMENT.fullmatch(text):
        talk.say("thanks")
        return True
    return False


def _is_bare_fact(talk: Talk, text: str) -> bool:
    facts = talk.read(Expect.SMS, text)
    return bool(facts.sender or facts.date) and not facts.description


def _already_filed(talk: Talk) -> bool:
    """Say how to take back the complaint that was just filed, if there is one."""
    complaint = talk.services.find_own(talk.subscriber, talk.memory.last_urn or "")
    if not (complaint and complaint.status is Status.OPEN and talk.now - complaint.received_at < _JUST_FILED):
        return False
    # Said once, so that the same words sent again can start a complaint of their own.
    talk.memory.last_urn = None
    talk.announce(about("already_filed", complaint))
    return True


def _amend(talk: Talk, facts: Facts) -> bool:
    complaint = talk.services.find_own(talk.subscriber, talk.memory.last_urn or "")
    if not (complaint and facts.sender and complaint.status is Status.OPEN):
        return False
    if (complaint.sender, complaint.ucc_date) != (facts.sender.id, facts.date):
        return False
    talk.begin(facts)
    talk.announce(about("amended", talk.services.amend(complaint, talk.draft.grievance())), complaint.urn)
    talk.dialog.draft = None
    return True


def _obey(talk: Talk, command: Command) -> bool:
    """Returns False where the word is better taken as an answer."""
    verb, state = command.verb, talk.dialog.state
    if command.urn and command.words and not is_urn(command.urn) and talk.read(Expect.SMS).laid_out:
        # A complaint about a spam that starts with "Reopen" and an account number.
        return False
    if not talk.input.text.isascii():
        _follow_script(talk)
    if state != IDLE and repair.obey(talk, verb, QUESTIONS[state], _give_up):
        return True
    if (state, verb) in (("confirm_preference", Verb.DND), ("ask_description", Verb.COMPLAIN)):
        return False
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
        return _steer(talk, verb)
    return True


def _steer(talk: Talk, verb: Verb) -> bool:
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
    elif verb is Verb.THANKS and state == "ask_rtn":
        return False
    elif verb in (Verb.THANKS, Verb.PORT, Verb.AGENT):
        talk.say(verb)
    elif verb in (Verb.LEAVE, Verb.BACK) and _already_filed(talk):
        pass
    elif state == IDLE:
        talk.say("nothing_pending" if verb in (Verb.LEAVE, Verb.CONTINUE, Verb.BACK) else "format")
        talk.say("menu")
    elif verb is Verb.MENU:
        talk.say("commands")
    return True


def _not_understood(talk: Talk) -> None:
    if talk.dialog.state == IDLE:
        if talk.input.text.strip() == "1":
            _steer(talk, Verb.COMPLAIN)
        else:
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


def _is_echo(talk: Talk) -> bool:
    """Our own words sent back. They can hold a sender and a date, and must not be filed."""
    text = talk.input.text
    return len(text) >= _SHORTEST_ECHO and any(
        2 * len(text) >= len(ours) >= _SHORTEST_ECHO
        and (text in ours or ours[:-5] in text or fuzz.ratio(ours, text) > 92)
        for ours in talk.memory.our_last_texts
    )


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


def _fall_silent_if_stalled(talk: Talk) -> None:
    memory = talk.memory
    exchange = zlib.crc32(f"{talk.input.text}{[prompt.id for prompt in talk.reply.prompts]}".encode())
    repeated = exchange in memory.exchange_hashes
    memory.exchange_hashes = (exchange, *memory.exchange_hashes)[:_EXCHANGES_REMEMBERED]
    if not (talk.stalled or repeated) or any(prompt.id == "registered" for prompt in talk.reply.prompts):
        return
    memory.stalls += 1
    if memory.stalls >= MOST_STALLS:
        talk.reply.prompts.clear()
        if memory.stalls == MOST_STALLS:
            talk.say("going_quiet")
            talk.say("format")
