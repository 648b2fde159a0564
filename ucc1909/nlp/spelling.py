"""A header that a caller spells or says, settled against the header register.

Each registered header near what was heard gets the cost of hearing it so. The cheapest wins if it is clear of its
rivals, and of the chance that the header is one that the register lacks.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.complaints.senders import OPERATORS, SERVICE_AREAS, Sender
from ucc1909.nlp.letters import Slot
from ucc1909.nlp.senders import is_ordinary
from ucc1909.nlp.speech import spoken_digits
from ucc1909.nlp.spelled_words import DASH, slots_of, spelling_in, words_of
from ucc1909.nlp.vocabulary import LETTER

_LENGTH = 6
_ODD_LENGTH = 2.5
_LOST_LETTER = 4.0
_LOST_DOUBLE = 2.5
# How much dearer than the letters as heard a registered header may be. A clear spelling is allowed a close letter,
# but not one that only rhymes.
_SLACK = 4.2
_WIDE_SLACK = 5.0
# A registered header within this much is too likely for the letters as heard to stand. One wholly other letter is more.
_DOUBT = 7.9
_MARGIN = 1.2
_DEAREST = 13.0
_CANDIDATES = 150
_MAX_WORDS = 80

_TURN = re.compile(
    rf"(?<![{LETTER}])(?:(?P<fix>no|sorry|I mean|actually|nahi|नहीं|सॉरी)|(?P<denial>not)|either|or maybe|or was it)"
    rf"(?![{LETTER}])|(?:(?<=\w\w) or (?=\w\w)|(?<=,) or (?=\w))(?!for\b|as in\b)",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"(?<![\d+])\d{6}(?!\d)")
_NAMING = re.compile(r"\b(?:from|sender|header|name|called|says|said|shows)\b|\b(?:se|naam)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class _Framing:
    """One way to part a spelling into prefix, header and suffix."""

    header: list[Slot]
    prefix: str | None
    suffix: str | None
    cost: float


def spelled_header(text: str, headers: HeaderRegister) -> Sender | None:
    """The header that `text` spells or names. None if it spells nothing, or if it could as well be another."""
    senders: set[Sender | None] = set()
    for turn, part in _turns(text):
        words = words_of(part)[:_MAX_WORDS]
        slots = _once(slots_of(words))
        spelling = spelling_in(slots)
        sender = (
            _numeric(part)
            or _initials(words, headers)
            or (_settled(spelling, headers) if spelling else _said_as_word(part, words, headers))
        )
        # Half a correction ("B, no, D") leaves the spelling in doubt.
        if turn != "denial" and (sender or any(slot.weight >= 1 for slot in slots)):
            senders = {sender} if turn == "fix" else {*senders, sender}
    return senders.pop() if len(senders) == 1 else None


def _turns(text: str) -> Iterator[tuple[str | None, str]]:
    """The last few parts of `text`, each with the kind of word that began it: a fix, a denial or neither."""
    turns = list(_TURN.finditer(text))
    starts = [(None, 0), *((turn.lastgroup, turn.end()) for turn in turns)]
    ends = [*(turn.start() for turn in turns), len(text)]
    for (kind, start), end in list(zip(starts, ends, strict=True))[-4:]:
        yield kind, text[start:end]


def _once(slots: list[Slot]) -> list[Slot]:
    """`slots` without the repeat, if the caller spelled the header twice."""
    firm = [at for at, slot in enumerate(slots) if slot.weight >= 1]
    heard, half = [slots[at].likeliest for at in firm], len(firm) // 2
    return slots[: firm[half - 1] + 1] if half >= _LENGTH and heard[:half] == heard[half:] else slots


def _numeric(text: str) -> Sender | None:
    """Six digits are a header only after a prefix; alone they may be what is left of a phone number."""
    text = re.sub(r"(?i)\b(?:dash|hyphen)\b", " ", text)
    if len(numbers := list(_NUMERIC.finditer(text := spoken_digits(text)))) != 1:
        return None
    before = slots_of(words_of(text[: numbers[0].start()])[-6:])[-2:]
    prefix = "".join(slot.likeliest for slot in before if slot.weight >= 1)
    after = "".join(slot.likeliest for slot in slots_of(words_of(text[numbers[0].end() :])[:3])[:1] if slot.weight >= 1)
    return Sender(numbers[0][0], prefix, after if after in tuple("PSTG") else None) if _is_prefix(prefix) else None


def _said_as_word(text: str, words: list[str], headers: HeaderRegister) -> Sender | None:
    """Zomato, or "it came from Kotak B": the only words that say anything are exactly a registered header."""
    telling = [at for at, word in enumerate(words) if word.isascii() and (len(word) == 1 or not is_ordinary(word))]
    telling = [at for at in telling if words[at] not in ("I", "a", DASH) and "'" not in words[at]]
    if not telling or (len(words) > 5 and not _NAMING.search(text)):
        return None
    name = "".join(words[telling[0] : telling[-1] + 1]).upper()
    return Sender(name) if len(name) >= 5 and name.isalpha() and headers.owner(name) else None


def _initials(words: list[str], headers: HeaderRegister) -> Sender | None:
    """Examples with no letters before them: "Hyderabad Delhi France Calcutta Bombay Kolkata"."""
    if len(words) != _LENGTH or not all(word.istitle() and len(word) > 2 for word in words):
        return None
    header = "".join(word[0] for word in words)
    return Sender(header) if headers.owner(header) else None


def _is_prefix(letters: str) -> bool:
    return len(letters) == 2 and letters[0] in OPERATORS and letters[1] in SERVICE_AREAS


def _framings(slots: list[Slot]) -> Iterator[_Framing]:
    sure = [at for at, slot in enumerate(slots) if slot.weight >= 0.5]
    dashes = [at for at, slot in enumerate(slots) if slot.likeliest == DASH]
    starts: list[tuple[int, str | None, float]] = [(0, None, 0)]
    ends: list[tuple[int, str | None, float]] = [(len(slots), None, 0)]
    if early := [at for at in dashes if sum(slot.weight >= 1 for slot in slots[:at]) <= 3]:
        before = slots[: early[0]][-2:]
        prefix = "".join(slot.likeliest for slot in before if slot.weight >= 0.5)
        starts = [(early[0] + 1, prefix if len(prefix) == 2 and prefix.isalpha() else None, 0)]
        if sum(slot.weight >= 1 for slot in slots[: early[0]]) != 2:
            starts.append((0, None, 1))
    else:
        for at in sure[:3]:
            prefix = "".join(slot.likeliest for slot in slots[at : at + 2])
            if _is_prefix(prefix):
                starts.append((at + 2, prefix, 1 + sum(slot.skip for slot in slots[:at])))
    if late := [at for at in dashes if at > starts[0][0] and sum(slot.weight >= 1 for slot in slots[at + 1 :]) <= 1]:
        suffix = "".join(slot.likeliest for slot in slots[late[0] + 1 : late[0] + 2])
        ends = [(late[0], suffix if suffix in tuple("PSTG") else None, 0)]
    elif sure and slots[sure[-1]].likeliest in tuple("PSTG"):
        ends.append((sure[-1], slots[sure[-1]].likeliest, 2.5 + sum(slot.skip for slot in slots[sure[-1] + 1 :])))
    for start, prefix_read, start_cost in starts:
        for end, suffix_read, end_cost in ends:
            cost = start_cost + end_cost
            # A prefix or suffix with no dash is believed only if a whole header is left.
            if end - start >= (_LENGTH if cost else 1):
                yield _Framing(slots[start:end], prefix_read, suffix_read, cost)


def _settled(slots: list[Slot], headers: HeaderRegister) -> Sender | None:
    framings = [(framing, *_as_heard(framing.header)) for framing in _framings(slots)]
    if not framings:
        return None
    framing, heard, heard_cost = min(framings, key=lambda each: each[0].cost + each[2])
    clear = len(heard) == _LENGTH and heard.isalpha() and _is_clear(framing.header, heard)
    limit = min(framing.cost + heard_cost + (_SLACK if clear else _WIDE_SLACK), _DEAREST)
    doubt = framing.cost + heard_cost + _DOUBT
    reach = max(limit + _MARGIN, doubt if clear else 0)
    costs: dict[str, tuple[float, _Framing]] = {}
    for each, letters, cost in framings:
        if each.cost + cost <= limit + _ODD_LENGTH:
            for header in _near(letters, each.header, headers):
                total = each.cost + _cost(each.header, header, reach) + _ODD_LENGTH * (len(header) != _LENGTH)
                if total < costs.get(header, (inf,))[0]:
                    costs[header] = total, each
    ranked = sorted(costs, key=lambda header: costs[header][0])
    best, runner_up = [*(costs[header][0] for header in ranked[:2]), inf, inf][:2]
    if best > limit:
        return Sender(heard, framing.prefix, framing.suffix) if clear and best > doubt else None
    if runner_up - best < _MARGIN:
        return None
    framing = costs[ranked[0]][1]
    return Sender(ranked[0], framing.prefix, framing.suffix)


def _as_heard(slots: list[Slot]) -> tuple[str, float]:
    """The cheapest letters if there were no register, and their cost, with that of any that are missing."""
    by_length = {0: (0.0, "")}
    for slot in slots:
        steps = [("", slot.skip), *((letters, cost) for letters, cost in slot.readings.items() if letters != DASH)]
        paths = sorted((so_far + cost, text + step) for so_far, text in by_length.values() for step, cost in steps)
        by_length = {len(text): (cost, text) for cost, text in reversed(paths) if len(text) <= _LENGTH}
    cost, text = min((cost + _LOST_LETTER * (_LENGTH - length), text) for length, (cost, text) in by_length.items())
    return text, cost


def _is_clear(slots: list[Slot], heard: str) -> bool:
    """Whether `heard` is every plain letter and no guess, so that it can stand without the register."""
    firm = [at for at, slot in enumerate(slots) if slot.weight >= 0.7]
    inner = [slot for slot in slots[firm[0] : firm[-1] + 1] if slot.likeliest != DASH] if firm else []
    return all(slot.weight >= 0.5 for slot in inner) and "".join(slot.likeliest for slot in inner) == heard


def _near(heard: str, slots: list[Slot], headers: HeaderRegister) -> set[str]:
    whole = "".join(slot.likeliest for slot in slots if slot.weight >= 0.7)
    exact = {whole} if whole and headers.owner(whole) else set()
    # HDFC begins many headers, and is not one with two letters lost.
    if len(heard) < _LENGTH - 1:
        return exact
    near = process.extract(heard, headers.headers(), scorer=Levenshtein.distance, score_cutoff=3, limit=_CANDIDATES)
    return exact | {header for header, _, _ in near}


def _cost(slots: list[Slot], header: str, limit: float) -> float:
    """The cheapest way to hear `header` as `slots`, or infinity once that passes `limit`."""
    lost = [_LOST_DOUBLE if header[at - 1 : at] == letter else _LOST_LETTER for at, letter in enumerate(header)]
    costs = [sum(lost[:at]) for at in range(len(header) + 1)]
    for slot in slots:
        following = [cost + slot.skip for cost in costs]
        longer = [(letters, cost) for letters, cost in slot.readings.items() if len(letters) > 1]
        for at, letter in enumerate(header):
            read = costs[at] + slot.readings.get(letter, slot.other)
            following[at + 1] = min(following[at + 1], read, following[at] + lost[at])
            for letters, cost in longer:
                if header.startswith(letters, at):
                    following[at + len(letters)] = min(following[at + len(letters)], costs[at] + cost)
        costs = following
        if min(costs) > limit:
            return inf
    return costs[-1]
