"""Changing an earlier answer, at whichever question."""

import re
from dataclasses import replace

from ucc1909.dialogs.gathering import explain
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.corrections import Correction, Slot, named_slot, read_correction
from ucc1909.nlp.facts import Expect, Facts, Problem
from ucc1909.nlp.voices import describes

# This many telling words, with no value among them, are a story that happens to start with "wrong number".
_SHORTEST_STORY = 2
_READ_BACK = ("confirm", "which_fact")
_TOPIC = re.compile(r"it(?:'s| is| was) (?:about|regarding) (.+)", re.IGNORECASE)
_TRIED_NUMBER = re.compile(r"\d{4}")


def correct(talk: Talk) -> bool:
    """Apply the input as a correction, if that is what it is."""
    if talk.dialog.draft is None:
        return False
    correction = read_correction(talk.input.text)
    slot, facts = _meant(talk, correction) if correction else _said_at_read_back(talk)
    if slot is None:
        return bool(correction and _doubts_sender(talk, correction, facts))
    value = _value(facts, slot)
    if slot not in talk.draft.answered and slot is not Slot.RTN:
        # There is nothing to correct yet, but "date: yesterday" is a good answer at any point.
        if not (value and correction and correction.slot):
            return False
        talk.draft.take(facts, spoken=talk.spoken)
    elif value:
        _replace(talk, slot, facts)
    elif not correction or facts.description or _is_story(correction.rest):
        return False
    elif facts.problems or describes(correction.rest) or any(map(str.isdigit, correction.rest)):
        explain(talk, facts)
        talk.say(f"kept.{slot}", sender=talk.draft.sender, date=talk.draft.date)
        talk.stalled = True
        return True
    else:
        talk.draft.forget(slot)
    talk.go("advance")
    return True


def _is_story(words: str) -> bool:
    return sum(describes(word) for word in words.split()) >= _SHORTEST_STORY and not any(map(str.isdigit, words))


def _meant(talk: Talk, correction: Correction) -> tuple[Slot | None, Facts]:
    """The fact that is being corrected, if any, and what is offered in its place."""
    asked = talk.dialog.state.removeprefix("ask_")
    if correction.slot == asked == Slot.RTN and not correction.retracts:
        return None, Facts()
    if correction.slot:
        return correction.slot, talk.read(Expect(correction.slot), correction.rest)
    if correction.denied:
        slot, facts = _swapped(talk, correction.denied, correction.rest)
        if slot or not correction.regrets:
            return slot, facts
    # "No, it was about a loan" answers the question about the RTN.
    declines_rtn = asked == Slot.RTN and talk.read(Expect.YES_NO).yes_no is False
    if (topic := _TOPIC.fullmatch(correction.rest)) and not declines_rtn:
        return Slot.DESCRIPTION, talk.read(Expect.DESCRIPTION, topic[1])
    # A mere "sorry" corrects only with a value and nothing else, and never the question now being asked.
    facts = talk.read(Expect.SMS, correction.rest)
    if facts.description or (
        asked in (Slot.SENDER, Slot.DATE) and _value(talk.read(Expect(asked), correction.rest), Slot(asked))
    ):
        return None, facts
    may_be_sender = asked != Slot.RTN or _points_back(correction)
    if facts.sender or (may_be_sender and facts.has_broken_number):
        return (Slot.SENDER if may_be_sender else None), facts
    if facts.date or facts.problems & {Problem.BAD_DATE, Problem.FUTURE_DATE}:
        return (None if talk.dialog.state in _READ_BACK and facts.date == talk.draft.date else Slot.DATE), facts
    if may_be_sender and asked != Slot.DATE and _TRIED_NUMBER.search(correction.rest):
        return Slot.SENDER, replace(facts, problems=facts.problems or frozenset({Problem.BAD_SENDER}))
    return None, facts


def _swapped(talk: Talk, old: str, new: str) -> tuple[Slot | None, Facts]:
    """The fact that X is, in "not X, it was Y"."""
    if any(talk.read(Expect.SMS, side).description for side in (old, new)):
        return None, Facts()
    for slot in (Slot.SENDER, Slot.DATE):
        denied, offered = talk.read(Expect(slot), old), talk.read(Expect(slot), new)
        held = getattr(talk.draft, slot)
        if held and _is_same(getattr(denied, slot), held):
            return (slot if _value(offered, slot) or offered.problems else None), offered
    return None, Facts()


def _is_same(given: object, held: object) -> bool:
    """A header is the same with or without its prefix."""
    return getattr(given, "id", given) == getattr(held, "id", held)


def _said_at_read_back(talk: Talk) -> tuple[Slot | None, Facts]:
    """A different sender or date needs no "no" before it, since it will be read back in its turn."""
    if talk.dialog.state not in _READ_BACK or talk.read(Expect.YES_NO).yes_no:
        return None, Facts()
    facts = talk.read(Expect.SMS)
    if facts.description or (facts.sender and facts.sender.id in talk.draft.rtns):
        return None, facts
    for slot in (Slot.SENDER, Slot.DATE):
        if (value := _value(facts, slot)) and not _is_same(value, getattr(talk.draft, slot)):
            return slot, facts
    return None, facts


def _doubts_sender(talk: Talk, correction: Correction, facts: Facts) -> bool:
    """Asked for the RTN, "sorry, the number was 98..." may mean either, and the wrong one would be accused."""
    first, second = talk.draft.sender, facts.sender
    if talk.dialog.state != "ask_rtn" or talk.dialog.failures or named_slot(correction.rest) is not Slot.SENDER:
        return False
    if facts.description or not second or _is_same(first, second) or talk.read(Expect.YES_NO).yes_no:
        return False
    talk.say("two_senders", first=first, second=second)
    talk.draft.forget(Slot.SENDER)
    talk.go("advance")
    return True


def _points_back(correction: Correction) -> bool:
    """Asked for the RTN, "sorry, 98..." gives one, and "sorry, it was from 98..." does not."""
    words = correction.rest.lower().split()
    return words[:2] == ["it", "was"] or not {"from", "sender", "se", "से"}.isdisjoint(words)


def _value(facts: Facts, slot: Slot) -> object:
    if slot in (Slot.SENDER, Slot.DATE) and facts.laid_out and facts.description:
        return None
    return getattr(facts, "rtns" if slot is Slot.RTN else slot)


def _replace(talk: Talk, slot: Slot, facts: Facts) -> None:
    draft = talk.draft
    changed = [slot]
    if slot is Slot.SENDER and facts.date and draft.date not in (None, facts.date):
        changed.append(Slot.DATE)
    for each in changed:
        draft.forget(each)
    if Slot.DATE in changed and facts.time:
        draft.time = None
    if slot is not Slot.DESCRIPTION:
        facts = Facts(sender=facts.sender, date=facts.date, time=facts.time, rtns=facts.rtns)
    draft.take(facts, spoken=talk.spoken)
    for each in changed:
        draft.settle(each)
        talk.say(f"changed.{each}", sender=draft.sender, date=draft.date)
