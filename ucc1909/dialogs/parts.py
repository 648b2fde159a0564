"""Parts of one long SMS that the network delivered separately, in any order."""

import datetime as dt
import re
from dataclasses import dataclass, replace
from itertools import permutations

from ucc1909.dialogs.gsm import is_gsm
from ucc1909.dialogs.memory import Part
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts

_WITHIN = dt.timedelta(minutes=2)
# Every part but the last is full: 153 GSM-7 or 67 UCS-2 units, one fewer with a long reference or a trimmed space.
_FULL_PART = frozenset({153, 152, 67, 66})
# Some handsets cut at the length of a whole SMS. So do many spammers, so this is weaker evidence.
_FULL_SMS = frozenset({160, 70})
_LONGEST_UCS2 = 70
_NUMBERED = re.compile(r"\A\(([1-9])/[2-9]\) ?")
_ENDS_INSIDE_DATE = re.compile(r"(?<![\d/.-])\d{1,2}[/.-](?:\d{1,2}(?:[/.-](?:\d|202?)?)?)?\Z")
_ENDS_INSIDE_FIELD = re.compile(r"[,;\n]\s*[\w+ -]{0,16}\Z")
_STARTS_MIDWAY = re.compile(r"[a-z\s,.;:/)\u0900-\u0903\u093a-\u094f]")
_MOST_REORDERED = 4


@dataclass(frozen=True, slots=True)
class Joined:
    parts: tuple[Part, ...]
    facts: Facts


def this_part(talk: Talk) -> Part:
    text = talk.input.text
    if numbered := _NUMBERED.match(text):
        return Part(text[numbered.end() :], int(numbered[1]))
    return Part(text, talk.input.part)


def read_part(talk: Talk, part: Part) -> Facts:
    """What a message says alone. "20/1" at the very end of a full part may be the start of "20/12/26"."""
    facts = talk.read(Expect.SMS, part.text)
    if facts.date and _is_full(part) and _ENDS_INSIDE_DATE.search(part.text):
        return replace(facts, date=None, laid_out=False)
    return facts


def join(talk: Talk, part: Part, alone: Facts, *, already_filed: bool) -> Joined | None:
    """The message that this part makes with those just before it, if they belong together."""
    earlier, texted_at = talk.memory.parts, talk.memory.texted_at
    if not earlier or texted_at is None or talk.now - texted_at > _WITHIN or part in earlier:
        return None
    parts = (*earlier, part)
    short = [each for each in parts if not _is_full(each, surely=already_filed)]
    if len(short) > 1 or sum(len(each.text) for each in parts) > MAX_TEXT_LENGTH or (already_filed and alone.sender):
        return None
    orders = _orders([each for each in parts if each not in short], short)
    readings = [Joined(parts, read_part(talk, Part("".join(each.text for each in order)))) for order in orders]
    for order, joined in zip(orders, readings, strict=True):
        if joined.facts.laid_out and _fits_alphabet(order) and not _runs_into_sender(order, alone, joined.facts):
            return joined
    if already_filed or talk.dialog.state not in ("idle", "ask_sender"):
        return None
    # With no sender and date anywhere yet, it is more of the spam's text, unless it answers the question.
    if _is_full(part, surely=True):
        return None if alone.sender and alone.date else readings[0]
    return None if alone.sender or alone.date or talk.read(Expect.SENDER, part.text).sender else readings[0]


def _is_full(part: Part, *, surely: bool = False) -> bool:
    units = len(part.text) if part.text.isascii() else len(part.text.encode("utf-16-le")) // 2
    return part.place is not None or units in _FULL_PART or (units in _FULL_SMS and not surely)


def _orders(full: list[Part], short: list[Part]) -> list[list[Part]]:
    """The orders that the parts may have been sent in, the likeliest first."""
    if all(part.place for part in full):
        return [sorted(full, key=lambda part: part.place or 0) + short]
    orders = [[*order, *short] for order in (permutations(full) if len(full) <= _MOST_REORDERED else [full])]
    return sorted(orders, key=lambda order: bool(_STARTS_MIDWAY.match(order[0].text)))


def _fits_alphabet(order: list[Part]) -> bool:
    """Only a message with a character outside GSM-7 is cut as short as 67."""
    is_cut_short = any(part.place is None and len(part.text) <= _LONGEST_UCS2 for part in order[:-1])
    return not is_cut_short or not all(is_gsm(part.text) for part in order)


def _runs_into_sender(order: list[Part], alone: Facts, joined: Facts) -> bool:
    """Whether joining has glued the spam's last word to a sender that stood whole in the next message."""
    return alone.sender not in (None, joined.sender) and not _ENDS_INSIDE_FIELD.search(order[-2].text)
