"""1909 as the do-not-disturb line."""

import re

from ucc1909.complaints import preferences as dnd
from ucc1909.complaints.senders import Sender
from ucc1909.dialogs.catalogue import Digits
from ucc1909.dialogs.gathering import header_options, keyed_headers
from ucc1909.dialogs.messages import Listen, Prompt, prompt
from ucc1909.dialogs.questions import Question, key, pick
from ucc1909.dialogs.talk import Talk
from ucc1909.dialogs.wording import preference_command, preferences_prompt
from ucc1909.nlp.commands import Command, Verb, read_command
from ucc1909.nlp.cues import WORD
from ucc1909.nlp.facts import Expect
from ucc1909.nlp.normalise import normalise
from ucc1909.nlp.vocabulary import CARDINALS, fold

_NAMED = {
    Verb.FULLY_BLOCK: dnd.FULLY_BLOCK,
    Verb.BLOCK_PROMO: dnd.BLOCK_PROMO,
    Verb.UNBLOCK_ALL: dnd.UNBLOCK_ALL,
    Verb.UNBLOCK_SERVICE: dnd.UNBLOCK_SERVICE,
}
VERBS = frozenset({*_NAMED, Verb.DND, Verb.BLOCK, Verb.UNBLOCK, Verb.START, Verb.STOP, Verb.REVOKE})
# The regulation has no key for REVOKE, and leaves this one free.
_REVOKE_KEY = 99
_SAID_IN_TWO = re.compile(r"\b(?:[2-9]0[ -][1-9]|9 \d|[1-8] 0)\b")


def obey(talk: Talk, command: Command) -> tuple[int, ...]:
    """Carry out a preference command. Returns the block codes of one whose direction must be asked first."""
    verb, codes = command.verb, command.codes
    if verb is Verb.REVOKE:
        sender = talk.read(Expect.SENDER, command.words).sender
        if sender and sender.is_header:
            _revoke(talk, sender.id)
        else:
            talk.say("bad_header")
    elif verb is Verb.DND or (verb is Verb.START and not codes):
        talk.say("preferences", blocked=_blocked(talk))
    elif clear := _clear_codes(command):
        _change(talk, clear)
    elif verb in (Verb.START, Verb.STOP) and dnd.CATEGORIES.issuperset(codes):
        return codes or (dnd.FULLY_BLOCK,)
    else:
        talk.say("bad_code")
    return ()


def _clear_codes(command: Command) -> tuple[int, ...]:
    """The codes that a command stands for, unless it is unclear or has one that doesn't exist."""
    verb, codes = command.verb, command.codes
    if verb in _NAMED:
        return (_NAMED[verb],)
    if verb in (Verb.START, Verb.STOP) and codes == (0,):
        return (dnd.FULLY_BLOCK if verb is Verb.START else dnd.UNBLOCK_ALL,)
    if verb is Verb.UNBLOCK:
        # UNBLOCK 1 can only mean UNBLOCK 91.
        codes = tuple(dnd.UNBLOCK_CODE_OF.get(code, code) for code in codes)
        return codes if dnd.UNBLOCK_CODES.issuperset(codes) else ()
    return codes if verb is Verb.BLOCK and dnd.BLOCK_CODES.issuperset(codes) else ()


def _blocked(talk: Talk) -> Prompt:
    return preferences_prompt(talk.services.preferences(talk.subscriber))


def _change(talk: Talk, codes: tuple[int, ...]) -> None:
    reference = Digits(talk.services.apply_codes(talk.subscriber, codes))
    undo = preference_command(map(dnd.opposite, codes))
    talk.announce(prompt("preference_set", reference=reference, blocked=_blocked(talk), undo=undo))


def _revoke(talk: Talk, header: str) -> None:
    reference = Digits(talk.services.revoke_consent(talk.subscriber, header))
    talk.announce(prompt("consent_revoked", reference=reference, sender=Sender(header), blocked=_blocked(talk)))


def _take_direction(talk: Talk) -> bool:
    codes, number = talk.dialog.codes, key(talk)
    # "Yes" can only agree to the first choice, but "no" is not a wish for the second.
    agreed = talk.read(Expect.YES_NO).yes_no if number is None else None
    word = talk.input.text.strip(" .!").casefold()
    if number == 1 or agreed or word == "block":
        _change(talk, codes)
    elif number == 2 or word in ("allow", "unblock"):
        _change(talk, tuple(map(dnd.opposite, codes)))
    elif agreed is False:
        talk.say("preference_unchanged")
    else:
        return False
    talk.go("end")
    return True


def _scope(talk: Talk) -> dict[str, object]:
    names = [prompt(f"category.{code}", "short") for code in talk.dialog.codes if code in dnd.CATEGORIES]
    return {"scope": names or prompt("blocked.everything")}


def _in_figures(speech: str) -> str:
    """Codes as they are said. "Ninety one" and "nine one" are one code, and "one and four" are two."""
    figures = WORD.sub(lambda word: str(CARDINALS.get(fold(word[0]), word[0])), speech).replace(" and ", ",")
    return _SAID_IN_TWO.sub(lambda said: said[0][0] + said[0][-1], figures)


def _take_code(talk: Talk) -> bool:
    digits = _in_figures(normalise(talk.input.text)) if talk.spoken else talk.input.text
    command = read_command(digits)
    bare = re.fullmatch(r"\W*\d{1,2}(?:\W+\d{1,2})*\W*", digits)
    codes = tuple(map(int, re.findall(r"\d+", digits))) if bare else _clear_codes(command) if command else ()
    if codes == (_REVOKE_KEY,) or digits.strip(" .").casefold() == "revoke":
        talk.go("revoke")
    elif codes and (dnd.BLOCK_CODES.issuperset(codes) or dnd.UNBLOCK_CODES.issuperset(codes)):
        _change(talk, codes)
        talk.go("end")
    else:
        return False
    return True


def _take_header(talk: Talk) -> bool:
    sender = talk.read(Expect.SENDER).sender
    heard = (sender.id,) if sender and sender.is_header else ()
    talk.dialog.choices = tuple(dict.fromkeys(keyed_headers(talk) + heard))
    if talk.dialog.choices:
        talk.go("offer_headers")
    return bool(talk.dialog.choices)


def _pick_header(talk: Talk) -> bool:
    if key(talk) == 0:
        talk.go("revoke")
        return True
    return pick(talk, _header_picked)


def _header_picked(talk: Talk, header: str) -> None:
    _revoke(talk, header)
    talk.go("end")


TEXT_QUESTIONS = {"confirm_preference": Question(Listen.KEY, _take_direction, _scope)}
QUESTIONS = {
    "ask_preference": Question(Listen.NUMBER, _take_code, back="to_menu"),
    "ask_revoke": Question(Listen.NUMBER, _take_header, back="to_preferences"),
    "pick_revoke": Question(Listen.KEY, _pick_header, header_options, back="revoke"),
}
