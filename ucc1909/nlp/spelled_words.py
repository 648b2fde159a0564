"""Finds the stretch of a sentence that is a spelling, and turns its words into slots."""

import re
from itertools import takewhile

from ucc1909.nlp import letters
from ucc1909.nlp.letters import Slot, named
from ucc1909.nlp.senders import is_ordinary
from ucc1909.nlp.vocabulary import CARDINALS, LETTER, fold

DASH = "-"
_WORD = re.compile(rf"[{LETTER}]+(?:'[A-Za-z]+)?|\d|-")
_TWO_WORD_NAMES = re.compile(r"\b(?:(x)[ -](ray)|(double)[ -](you)|(डबल) (यू)|(एक्स)[ -](रे))(?!\w)", re.IGNORECASE)
_AS_IN = re.compile(r"\b(?:as in|as for|stands for)\b", re.IGNORECASE)
_FUSED_FOR = re.compile(r"\b(be|[A-Za-z])(?:fore?|4) (?=[A-Z][a-z])", re.ASCII)
# AX-HDFCBK in small letters, perhaps with its A heard as an I.
_SMALL_HEADER = re.compile(r"(?<![\w-])([abijmqtv][a-z])-((?:[a-z0-9]-?){5,10})(?![\w'])")
# What comes before a spelling, however "sender" was heard. Its "is" and "the" would pass for S and D.
_LEAD_IN = re.compile(
    r"\b(?:the )?(?:[sc][aei]n[dt](?:er|re|a)|header|name)(?:'s|s| is| was)\b|\b(?:it|this) (?:is|was|says|said)\b",
    re.IGNORECASE,
)
# "L for" and "F for", heard as one word.
_SWALLOWED_FOR = re.compile(r"\b(?:([Aa]lpha|[AaEe]lfer)|[Ee]ffort) (?=[A-Z][a-z])")
_FOR = ("for", "fort", "ford", "four", "fore", "4", "far", "like", "se", "से", "फॉर", "फोर", "फार")
_MISHEARD_FOR = ("from", "or", "of", "to", "per")
_OWNS = ("ka", "wala", "वाला", "का")
_DASHES = ("dash", "dashed", "desh", "dish", "das", "hyphen", "hyphon", "minus", "डैश", "डेश", "हाइफन")
_DOUBLE = {"double": 2, "डबल": 2, "triple": 3}
_FILLERS = ("uh", "um", "umm", "er", "hmm", "then", "capital", "letter", "letters", "phir", "फिर")
_VOWELLESS = re.compile(r"[b-df-hj-np-tv-xz]{2,}", re.IGNORECASE)
# Said letter by letter, but in a sentence they are its words: "an OTP SMS".
_ACRONYMS = ("SMS", "OTP", "KYC", "UPI", "DND", "EMI", "ATM", "URL", "TV", "ID", "SIM")
_ENOUGH = 2.5
_LONGEST = 16


def words_of(text: str) -> list[str]:
    text = _TWO_WORD_NAMES.sub(lambda match: "".join(filter(None, match.groups())), _AS_IN.sub("for", text))
    text = _FUSED_FOR.sub(r"\1 for ", text)
    text = _SMALL_HEADER.sub(_in_capitals, _LEAD_IN.sub("sender", text))
    if text.count(" for ") >= 3:
        text = _SWALLOWED_FOR.sub(lambda match: "L for " if match[1] else "F for ", text)
    words = [
        name for word in _WORD.findall(text) if fold(word) not in ("", *_FILLERS) for name in letters.joined_names(word)
    ]
    # Recognisers put hyphens between single letters, so only one beside a run of them is the header's own.
    return [
        DASH if fold(word) in _DASHES else word
        for at, word in enumerate(words)
        if word != DASH or any(len(near) > 3 and near.isupper() for near in words[max(at - 1, 0) : at + 2])
    ]


def _in_capitals(header: re.Match[str]) -> str:
    prefix, name = header[1], header[2].replace("-", "")
    return header[0] if is_ordinary(name) else f"{prefix}-{name}".upper()


def slots_of(words: list[str]) -> list[Slot]:
    """A slot for each letter or word; a dash is a slot that reads as `DASH`."""
    codes = sum(named(word)[0] == "code" for word in words)
    examples = sum(fold(word) in _FOR for word in words[1:-1])
    among_codes = codes >= examples and codes + sum(letters.likeness_to_code(w) > 0.7 for w in words) >= 3
    slots: list[Slot] = []
    at = 0
    while at < len(words):
        word, second, third = [*words[at : at + 3], "", ""][:3]
        is_example = len(third) > 1 and (examples >= 3 or _begins(word, third))
        if among_codes and named(third)[0] == "code" and named(word)[0] != "name":
            is_example = False
        if fold(second) in (_FOR + _MISHEARD_FOR if examples >= 3 else _FOR) and is_example and word != DASH:
            slots.append(letters.said_by_example(word, third))
            at += 3
        elif examples >= 3 and len(second) > 2 and fold(third) not in _FOR and _lost_a_word(word, second):
            slots.append(letters.said_by_example(word, second))
            at += 2
        elif fold(second) in _OWNS and third and _begins(third, word):
            slots.append(letters.said_by_example(third, word))
            at += 3
        elif (fold(word), fold(second)) == ("double", "u"):
            slots.append(Slot({"W": 0, "UU": 1}))
            at += 2
        elif fold(word) in _DOUBLE and named(second)[1]:
            slots += _slots_of_word(second, among_codes) * (_DOUBLE[fold(word)] - 1)
            at += 1
        elif among_codes and (parts := _split_code(words[at : at + 3])):
            slots += _slots_of_word("".join(parts).lower(), among_codes)
            at += len(parts)
        else:
            slots += _among_examples(word) if examples >= 3 else _slots_of_word(word, among_codes)
            at += 1
    return slots


def _begins(name: str, example: str) -> bool:
    """Whether "`name` for `example`" is a spelling even with no others beside it, unlike "asked you for money"."""
    kind, letter = named(name)
    if kind == "name" and example.istitle():
        return True
    return bool(kind) and letters.said_by_example(name, example).readings.get(letter) == 0


def _lost_a_word(first: str, example: str) -> bool:
    """Whether the two are "for Bombay" or "B Bombay"."""
    return fold(first) in _FOR or (fold(example) not in _FOR and _begins(first, example))


def _split_code(words: list[str]) -> list[str]:
    """The first few words, if together they are one code word: "key low", "see the arrow"."""
    words = list(takewhile(lambda word: named(word)[0] != "code" and word not in (DASH, "sender"), words))
    for parts in (words[:2], words):
        if len(parts) > 1:
            enough = max(0.75 if len(parts) == 2 else 0.65, max(map(letters.likeness_to_code, parts)) + 0.1)
            if letters.likeness_to_code("".join(parts)) >= enough:
                return parts
    return []


def _among_examples(word: str) -> list[Slot]:
    """A word left over between examples may be one whose "for" was lost: "before Bombay"."""
    slots = _slots_of_word(word, among_codes=False)
    if len(slots) == 1 and word != DASH:
        slot = slots[0]
        slot.skip = min(slot.skip, 1.5)
        if len(word) > 2 and not named(word)[1] and not is_ordinary(word):
            slot.allow(letters.said_by_example("", word).likeliest, 1)
            slot.weight = 0.7
    return slots


def _slots_of_word(word: str, among_codes: bool) -> list[Slot]:
    kind, letter = named(word)
    in_capitals = word.isupper() and word.isascii() and len(word) > 1
    if word == DASH:
        return [Slot({DASH: 0}, skip=1)]
    if word in _ACRONYMS or (in_capitals and not kind and len(word) > 3 and is_ordinary(word)):
        return [Slot({word: 0}, skip=3, weight=-0.4)]
    if kind == "code":
        return [letters.said_by_code(letter)]
    if in_capitals and (len(word) == 2 or not kind):
        return letters.run_together(word)
    if kind:
        slot = letters.said_by_name(letter, everyday=kind == "everyday")
        if among_codes and (len(word) > 1 or kind == "everyday"):
            slot.skip, slot.weight = 1.5, -0.3
        if len(word) in (2, 3) and word.isascii():
            slot.allow(word.upper(), 0.5 if in_capitals else 2)
        return [slot]
    if word.isdigit() or (word.isascii() and CARDINALS.get(fold(word), 10) < 10 and word.lower() != "do"):
        digit = word if word.isdigit() else str(CARDINALS[fold(word)])
        alike = {"8": "AH", "2": "QU", "3": "CT", "5": "IY", "6": "X"}.get(digit, "")
        return [Slot({digit: 1, **dict.fromkeys(alike, 1.5)}, other=6, skip=3, weight=-0.1)]
    if _VOWELLESS.fullmatch(word) and not is_ordinary(word):
        return letters.run_together(word)
    slot = letters.misheard(word, among_codes=among_codes)
    if slot.weight < 0 and is_ordinary(word):
        slot.weight = -0.6 if among_codes and word != "sender" else -1
    return [slot]


def spelling_in(slots: list[Slot]) -> list[Slot]:
    """The stretch with the most evidence of spelling, and the odd word on each side, which may be a letter misheard."""
    best, start, total = (0.0, 0, 0), 0, 0.0
    for at, slot in enumerate(slots):
        if total <= 0:
            start, total = at, 0
        total += slot.weight
        if total > best[0]:
            best = (total, start, at + 1)
    evidence, start, end = best
    if evidence < _ENOUGH or end - start > _LONGEST:
        return []
    before = _odd_words(slots[max(start - 2, 0) : start][::-1])[::-1]
    stretch = [*before, *slots[start:end], *_odd_words(slots[end : end + 2])]
    # "The sender is ..." and "..., okay?" cost next to nothing to leave out.
    for side in (stretch, stretch[::-1]):
        for slot in takewhile(lambda slot: slot.weight < 0.7, side[: len(side) // 2]):
            slot.skip = 0.3 if slot.weight > 0 else 1
            if slot.weight > 0:
                slot.readings = {reading: 0.8 + 1.5 * cost for reading, cost in slot.readings.items()}
                slot.other = 8
    return stretch


def _odd_words(outwards: list[Slot]) -> list[Slot]:
    return list(takewhile(lambda slot: slot.weight > -1, outwards))
