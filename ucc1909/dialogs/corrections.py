"""Changing an earlier answer, at whichever question."""

from ucc1909.dialogs.gathering import explain
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.corrections import Correction, Slot, read_correction
from ucc1909.nlp.facts import Expect, Facts
from ucc1909.nlp.voices import describes

# This many telling words, with no value among them, are a story that happens to start with "wrong number".
_SHORTEST_STORY = 2


def correct(talk: Talk) -> bool:
    """Apply the input as a correction, if that is what it is."""
    correction = read_correction(talk.input.text) if talk.dialog.draft else None
    if correction is None:
        return False
    slot, facts = _meant(talk, correction)
    if slot is None:
        return False
    value = _value(facts, slot)
    if slot not in talk.draft.answered and slot is not Slot.RTN:
        # There is nothing to correct yet, but "date: yesterday" is a good answer at any point.
        if not (value and correction.slot):
            return False
        talk.draft.take(facts, spoken=talk.spoken)
    elif value:
        _replace(talk, slot, facts)
    elif facts.description or _is_story(correction.rest):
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
    if correction.slot:
        return correction.slot, talk.read(Expect(correction.slot), correction.rest)
    # A mere "sorry" corrects only with a clear value and nothing else, and never the question now being asked.
    asked = talk.dialog.state.removeprefix("ask_")
    facts = talk.read(Expect.SMS, correction.rest)
    if facts.description or (asked in (Slot.SENDER, Slot.DATE) and _value(facts, Slot(asked))):
        return None, facts
    if facts.sender and (asked != Slot.RTN or _points_back(correction)):
        return Slot.SENDER, facts
    return (Slot.DATE if facts.date and not facts.sender else None), facts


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
