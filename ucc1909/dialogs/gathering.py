"""The questions that gather a complaint, by text or by voice."""

from dataclasses import replace

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender
from ucc1909.dialogs.catalogue import Quoted, catalogue
from ucc1909.dialogs.messages import Act, Listen, Prompt, prompt
from ucc1909.dialogs.questions import Question, key, listed, pick
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.corrections import Slot, admits_mistake, named_slot
from ucc1909.nlp.cues import phrases
from ucc1909.nlp.facts import Expect, Facts, Problem
from ucc1909.nlp.voices import is_account, ucc_type
from ucc1909.nlp.yes_no import declines

_SHORTEST_HEADER = 3
_LONGEST_BARE_FACT = 4
_YES = phrases(r"y|ye[sp]|yeah?|haa?n?|हाँ|हां")
_SAYS_NOTHING = phrases(r"no|nope|none|skip|ok(?:ay)?|nahin?|नहीं")


def explain(talk: Talk, facts: Facts) -> None:
    """Say why something that was offered is not being used."""
    for problem in sorted(facts.problems):
        talk.say(problem)


def may_skip(talk: Talk) -> bool:
    """Whether the pending question can go unanswered."""
    if talk.dialog.state == "ask_description" and talk.draft.sender:
        return not talk.policy.rules.needs_description(talk.draft.sender.ucc_type or talk.draft.ucc_type)
    return talk.dialog.state == "ask_rtn"


def skip(talk: Talk) -> None:
    talk.draft.settle(Slot(talk.dialog.state.removeprefix("ask_")))
    talk.go("advance")


def keyed_headers(talk: Talk) -> tuple[str, ...]:
    """The registered headers that the pressed keys spell, with or without a two-letter prefix."""
    digits, headers = talk.input.text, talk.services.headers
    if talk.input.act is not Act.KEYS or not digits.isdigit() or len(digits) < _SHORTEST_HEADER:
        return ()
    return tuple(headers.keyed(digits) or (headers.keyed(digits[2:]) if len(digits) == 8 else ()))


def header_options(talk: Talk) -> dict[str, object]:
    return listed(talk, lambda number, header: prompt("option.header", key=number, sender=_named(talk, Sender(header))))


def _accept(talk: Talk, facts: Facts) -> bool:
    talk.draft.take(facts, spoken=talk.spoken)
    talk.go("advance")
    return True


def _keeps_earlier_answer(talk: Talk) -> bool:
    """A bare sender or date may be meant as a correction. It overwrites nothing, and the reply says how to."""
    facts, draft = talk.read(Expect.SMS), talk.draft
    if facts.description:
        return False
    # A header with no prefix may be a brand's name, and so a description.
    is_clear = facts.sender and (facts.sender.prefix or not facts.sender.is_header)
    if is_clear and facts.sender and draft.sender and facts.sender.id != draft.sender.id:
        talk.say("kept.sender", sender=draft.sender)
    elif facts.has_broken_number and talk.dialog.state != "ask_rtn":
        talk.say(Problem.BAD_SENDER)
        talk.say("kept.sender", sender=draft.sender)
    elif facts.date and facts.date != draft.date:
        talk.say("kept.date", date=draft.date)
    else:
        return False
    return True


def _take_sender(talk: Talk) -> bool:
    facts = talk.read(Expect.SENDER)
    is_number = facts.sender and not facts.sender.is_header
    if not is_number and (matches := keyed_headers(talk)):
        # Six keys may be letters, or a header that is itself six digits.
        talk.dialog.choices = tuple(dict.fromkeys(matches + ((facts.sender.id,) if facts.sender else ())))
        talk.go("offer_headers")
        return True
    if facts.sender:
        if facts.date and talk.draft.date not in (None, facts.date):
            talk.draft.forget(Slot.DATE)
            talk.say("changed.date", date=facts.date)
        return _accept(talk, facts)
    if not facts.problems and (
        (facts.date and not talk.draft.date) or (facts.description and not talk.draft.description)
    ):
        # It answers a later question, which then need not be asked.
        talk.say("noted")
        return _accept(talk, facts)
    explain(talk, facts)
    return False


def _pick_header(talk: Talk) -> bool:
    if key(talk) == 0:
        talk.go("advance")
        talk.variant = "simple"
        return True
    return pick(talk, _header_picked)


def _header_picked(talk: Talk, header: str) -> None:
    talk.draft.take(Facts(sender=Sender(header)))
    talk.go("advance")


def _take_date(talk: Talk) -> bool:
    facts, sender = talk.read(Expect.DATE), talk.draft.sender
    offered = facts.sender if facts.date or facts.problems else talk.read(Expect.SENDER).sender
    is_clear = offered and (offered.prefix or not offered.is_header or facts.date)
    other = offered if is_clear and offered and sender and offered.id != sender.id else None
    if not facts.date:
        if other:
            talk.say("kept.sender", sender=sender)
        elif not (facts.problems or talk.draft.description) and (told := talk.read(Expect.DESCRIPTION)).category:
            talk.say("noted")
            return _accept(talk, told)
        elif facts.time and not (facts.problems or talk.draft.time):
            talk.say("noted")
            return _accept(talk, Facts(time=facts.time))
        else:
            explain(talk, replace(facts, problems=facts.problems - {Problem.BAD_SENDER}))
        return False
    if other or facts.has_broken_number:
        # Either might be meant, and the wrong one would be accused.
        if other:
            talk.say("two_senders", first=sender, second=other)
        else:
            talk.say(Problem.BAD_SENDER)
        talk.draft.forget(Slot.SENDER)
        facts = replace(facts, sender=None)
    return _accept(talk, facts)


def _take_description(talk: Talk) -> bool:
    if may_skip(talk) and len(talk.input.text.split()) <= 2 and declines(talk.input.text):
        skip(talk)
        return True
    if number := key(talk):
        # The record is in English, whatever the language of the dialog.
        name = catalogue("en").text([Prompt(f"category.{number}")])
        return _accept(talk, Facts(description=name, category=Category(number) if number <= len(Category) else None))
    words = talk.input.text.strip(" .!।")
    if _YES.fullmatch(words) or _SAYS_NOTHING.fullmatch(words):
        return False
    tells_story = len(words.split()) > _LONGEST_BARE_FACT or is_account(words) or ucc_type(words)
    if not tells_story and _keeps_earlier_answer(talk):
        return False
    facts = talk.read(Expect.DESCRIPTION)
    return facts.description is not None and _accept(talk, facts)


def _take_rtn(talk: Talk) -> bool:
    facts = talk.read(Expect.RTN)
    if not facts.rtns and not talk.dialog.failures:
        # The question is optional and is asked once. Only a number that cannot be used, a bare "yes", or a sign that
        # an earlier answer was wrong earns a second go.
        if _keeps_earlier_answer(talk):
            return False
        if admits_mistake(talk.input.text):
            talk.variant = "help"
            return False
        if sum(map(str.isdigit, talk.input.text)) >= 3:
            talk.say(Problem.OWN_NUMBER if Problem.OWN_NUMBER in facts.problems else "bad_rtn")
            return False
        if _YES.match(talk.input.text):
            talk.say("noted")
            return False
    talk.draft.take(Facts(rtns=facts.rtns))
    skip(talk)
    return True


def _take_confirmation(talk: Talk) -> bool:
    agreed = talk.read(Expect.YES_NO).yes_no
    if agreed:
        talk.draft.sender_was_spoken = talk.draft.needs_confirming = False
        talk.go("agree" if talk.on_call else "advance")
    elif agreed is False:
        talk.go("dispute")
    return agreed is not None


def _take_wrong_fact(talk: Talk) -> bool:
    slot = dict(enumerate(Slot, start=1)).get(key(talk) or 0) or named_slot(talk.input.text)
    if slot:
        talk.draft.forget(slot)
        talk.go("advance")
    return slot is not None


def _named(talk: Talk, sender: Sender) -> Prompt:
    owner = talk.services.headers.owner(sender.id) if sender.is_header else None
    return prompt("sender", "owner" if owner else None, sender=sender, owner=Quoted(owner or ""))


def _sender(talk: Talk) -> dict[str, object]:
    return {"sender": talk.draft.sender}


def _read_back(talk: Talk) -> dict[str, object]:
    draft = talk.draft
    assert draft.sender
    details = [prompt("detail.description", words=Quoted(draft.description))] if draft.description else []
    details += [prompt("detail.rtn", number=Sender(rtn)) for rtn in draft.rtns[:2]]
    return {"sender": _named(talk, draft.sender), "date": draft.date, "details": details}


QUESTIONS = {
    "ask_sender": Question(Listen.NUMBER, _take_sender),
    "pick_header": Question(Listen.KEY, _pick_header, header_options, back="advance"),
    "ask_date": Question(Listen.DATE, _take_date, _sender),
    "ask_description": Question(Listen.WORDS, _take_description),
    "ask_rtn": Question(Listen.NUMBER, _take_rtn),
    "confirm": Question(Listen.KEY, _take_confirmation, _read_back),
    "which_fact": Question(Listen.KEY, _take_wrong_fact, back="advance"),
}
