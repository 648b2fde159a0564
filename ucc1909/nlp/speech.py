"""Numbers as a speech recogniser writes them, turned into unbroken digits."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from ucc1909.nlp.vocabulary import CARDINALS, HOMOPHONES, LETTER, fold, meaning

_REPEATS = {
    **dict.fromkeys(("double", "doubled", "dubble", "dabal", "डबल"), 2),
    **dict.fromkeys(("triple", "tripled", "tripple", "trible", "treble", "ट्रिपल"), 3),
    "quadruple": 4,
}
_REPEAT_BY_COUNT = {"2": "double", "3": "triple", "4": "quadruple"}
_TIMES = ("times", "time", "baar", "bar", "बार")
_PLURALS = {"zeros": "0", "zeroes": "0", "sixes": "6"} | {
    f"{word}s": str(CARDINALS[word]) for word in ("one", "two", "three", "four", "five", "seven", "eight", "nine")
}
_FUSED = {"tutu": "22", "tootoo": "22"}
_PLUS = ("plus", "प्लस", "+")
_HESITATIONS = (
    "uh",
    "um",
    "umm",
    "uhh",
    "er",
    "erm",
    "hmm",
    "ah",
    "dash",
    "hyphen",
    "space",
    "then",
    "next",
    "phir",
    "फिर",
)
# "To" and "for" come before a number as themselves far more often than as its first digit.
_MAY_LEAD = ("ate", "won", "nein", "o", "oh")
# Number words that are also everyday words: "this one", "kar do".
_EVERYDAY = ("one", "do", "ek", "दो", "एक")
# After these Hindi verbs, "do" asks for something: "likh do".
_VERBS = ("kar", "likh", "bata", "de", "rok", "karwa", "कर", "लिख", "बता", "दे", "रोक", "करवा")
# A short number before a word of these kinds belongs to that word.
_CLAIMING = ("month", "tarikh", "ko", "oclock", "day", "week", "months", "minutes", "counted", "ordinal")
_WHOLE = re.compile(r"(?:0|91)?[1-9][0-9]{9}")
_PAUSE = re.compile(r"[\s,.;:'()।…–—_-]{0,4}")
_SECOND_THOUGHT = re.compile(
    r"[ ,.…-]{1,4}(?:(?:no|sorry|wait|i mean|actually|nahi|नहीं|सॉरी|(?P<or>or|ya|या)|maybe|it's|it was)"
    r"[ ,.…-]{1,4}){1,4}",
    re.IGNORECASE,
)
_PIECE = re.compile(
    rf"""
    (?P<date>(?<!\d[.-])(?:\d\d?/\d\d?(?:/\d{{2,4}})?|(?:[0-2]?\d|3[01])[.-](?:0?\d|1[0-2])[.-](?:20)?[23]\d
        |20\d\d-[01]\d-[0-3]\d)(?![.-]?\d))
  | (?P<clock>\d\d?(?:[:.]\d\d)?\ ?(?:[ap]\.?\ ?m\b|ba?je|बजे|o'clock))
  | (?P<ordinal>\d\d?(?:st|nd|rd|th)\b)
  | \d+ | (?:double|triple)(?=zero|one|two|three|four|five|six|seven|eight|nine) | [{LETTER}]+(?:'[a-z]+)? | \+
    """,
    re.VERBOSE | re.IGNORECASE,
)


@dataclass(slots=True)
class _Piece:
    """A word, or one number however many words it took. `digits` is empty unless it is a number."""

    start: int
    end: int
    word: str
    kind: str
    digits: str = ""

    @property
    def in_words(self) -> bool:
        return not self.word.isdigit()


def spoken_digits(text: str) -> str:
    """`text` with each spoken or punctuated number as one run of digits. Dates, times and other words stay.

    A number that breaks off, or that the speaker amends in part, comes out masked, so that it accuses nobody.
    """
    pieces = _pieces(text)
    _mark_repeats(pieces)
    _release_dates_and_counts(pieces, text)
    parts, position = [], 0
    runs = list(_runs(pieces, text))
    for run, following in zip_longest(runs, runs[1:]):
        digits = _digits(run)
        if run[-1].word in _REPEATS or (following and _amends(following, run, text)):
            digits = digits[:-2] + "xx" * (len(digits) > 2)
        # Shorter ones are prices, times and counts, which read better as they were.
        if len(digits) >= (3 if all(piece.in_words for piece in run) else 5):
            parts += [text[position : run[0].start], digits]
            position = run[-1].end
    return "".join(parts) + text[position:]


def _amends(run: list[_Piece], earlier: list[_Piece], text: str) -> bool:
    """Whether `run` replaces some digits of `earlier`, and nothing says which: "98765 43211, no, 43210"."""
    cue = _SECOND_THOUGHT.fullmatch(text, earlier[-1].end, run[0].start)
    if not cue or len(_digits(earlier)) < 8:
        return False
    is_speech = len(run) == 1 and run[0].word in _EVERYDAY and text[run[0].end : run[0].end + 1] == " "
    # "Or 56767" offers a short code.
    return not is_speech and len(_digits(run)) < (5 if cue["or"] else 8)


def _pieces(text: str) -> list[_Piece]:
    pieces: list[_Piece] = []
    for match in _PIECE.finditer(text):
        word = fold(match[0])
        if word in _HESITATIONS:
            kind, digits = "hesitation", ""
        elif word in ("do", "दो") and pieces and pieces[-1].word in _VERBS:
            kind, digits = "word", ""
        elif word.isdigit() or word in CARDINALS or word in _FUSED:
            kind, digits = "number", _FUSED.get(word) or str(CARDINALS.get(word, word))
        else:
            kind, digits = match.lastgroup or meaning(word)[0], ""
        pieces.append(_Piece(match.start(), match.end(), word, kind, digits))
        while _compound(pieces, text):
            pass
    return pieces


def _compound(pieces: list[_Piece], text: str) -> bool:
    """Joins the last number to the one that it completes: ninety-eight, eight hundred, a hundred and five."""
    linked = len(pieces) > 2 and pieces[-2].word == "and" and pieces[-3].digits.endswith("00")
    at = -3 if linked else -2
    if len(pieces) < -at:
        return False
    first, last = pieces[at], pieces[-1]
    if not (0 < len(first.digits) <= 5 and last.digits and last.in_words):
        return False
    if not linked and text[first.end : last.start] not in (" ", "-"):
        return False
    zeros = len(first.digits) - len(first.digits.rstrip("0")) if first.in_words and int(first.digits) >= 20 else 0
    # A lone digit after "eighteen hundred" is the next digit of a toll-free number.
    fills = len(last.digits) <= zeros and last.digits != "0" and first.digits != "1800"
    if CARDINALS.get(last.word, 0) >= 100 and len(first.digits) <= 2:
        first.digits += last.digits[1:]
    elif fills and (linked or zeros == 1 or len(last.digits) > 1):
        first.digits = first.digits[: -len(last.digits)] + last.digits
    else:
        return False
    first.end, first.word = last.end, f"{first.word} {last.word}"
    del pieces[at + 1 :]
    return True


def _mark_repeats(pieces: list[_Piece]) -> None:
    """Inside a number, turns "three times zero" and "three zeros" into "triple zero"."""
    for before, count, unit, after in zip_longest(pieces, pieces[1:], pieces[2:], pieces[3:]):
        if not (unit and before.digits and count.digits in _REPEAT_BY_COUNT):
            continue
        if unit.word in _PLURALS:
            unit.digits = _PLURALS[unit.word]
        elif unit.word in _TIMES and after and len(after.digits) == 1:
            unit.kind, count.end = "hesitation", unit.start
        else:
            continue
        count.word, count.digits = _REPEAT_BY_COUNT[count.digits], ""


def _release_dates_and_counts(pieces: list[_Piece], text: str) -> None:
    """Takes the digits from numbers that belong to a date, a time or a count, so that they join no run."""
    dated = False
    for at, piece in enumerate(pieces):
        following = [other.kind for other in pieces[at + 1 : at + 3]]
        if piece.kind == "month":
            dated = at > 0 and pieces[at - 1].kind in ("claimed", "ordinal", "of")
            _release_after_month(pieces[at + 1 : at + 4], has_day=dated)
        elif 0 < len(piece.digits) <= 2 and following and text[piece.end : pieces[at + 1].start] in ("", " ", "-"):
            # In "... three two one ko" the digit ends a number that is being read out.
            read_out = following[0] == "ko" and at > 0 and 0 < len(pieces[at - 1].digits) <= 2
            if (following[0] in _CLAIMING and not read_out) or following == ["of", "month"]:
                piece.kind, piece.digits = "claimed", ""


def _release_after_month(after: list[_Piece], *, has_day: bool) -> None:
    if not has_day and after and (after[0].kind == "ordinal" or 0 < len(after[0].digits) <= 2):
        after[0].digits, after = "", after[1:]
    for length in (1, 2):
        if re.fullmatch(
            r"(?:20)?[23]\d" if length == 2 else r"20[23]\d|2[1-9]", "".join(p.digits for p in after[:length])
        ):
            for piece in after[:length]:
                piece.digits = ""
            return


def _runs(pieces: list[_Piece], text: str) -> Iterator[list[_Piece]]:
    """The stretches of pieces that are one number each."""
    stretch: list[_Piece] = []
    for piece in pieces:
        counts = piece.digits or piece.kind == "hesitation" or piece.word in (*_REPEATS, *HOMOPHONES, *_PLUS)
        if stretch and not (
            counts and piece.word not in _PLUS and _PAUSE.fullmatch(text, stretch[-1].end, piece.start)
        ):
            yield from _numbers(stretch, text, ends_clause=text[stretch[-1].end : piece.start] != " ")
            stretch = []
        if counts:
            stretch.append(piece)
    yield from _numbers(stretch, text, ends_clause=True)


def _numbers(stretch: list[_Piece], text: str, *, ends_clause: bool) -> Iterator[list[_Piece]]:
    """Drops the words at a stretch's edges that are no digits, and parts it where one whole number ends."""
    stretch = [piece for piece in stretch if piece.kind != "hesitation"]
    while stretch and not _can_end(stretch, ends_clause=ends_clause):
        stretch.pop()
    run: list[_Piece] = []
    for at, piece in enumerate(stretch):
        doubtful = piece.word in HOMOPHONES
        if 0 < len(run) <= 14 and _WHOLE.fullmatch(_digits(run).removeprefix("+")):
            new_clause = text[run[-1].end : piece.start].strip(" -") != ""
            goes_on = new_clause and piece.word in _EVERYDAY and piece is stretch[-1] and not ends_clause
            another = len(rest := stretch[at : at + 15]) < 15 and _WHOLE.fullmatch(_digits(rest))
            country_code = _digits(run).startswith(("+", "91")) and len(_digits(run)) < 12 and piece.word in ("o", "oh")
            if (doubtful and not country_code) or goes_on or another or len(run) == 1 < len(piece.digits) - 8:
                yield run
                run = []
        if run or not doubtful or (piece.word in _MAY_LEAD and text[piece.end : piece.end + 1] != ","):
            run.append(piece)
    if any(piece.digits for piece in run):
        yield run


def _can_end(stretch: list[_Piece], *, ends_clause: bool) -> bool:
    """Whether the last piece is the number's, and doesn't begin the words that follow: "4321 do not call"."""
    last = stretch[-1]
    if last.word in _EVERYDAY and len(stretch) > 1 and len(stretch[-2].word) > 1 and not stretch[-2].in_words:
        return ends_clause
    return bool(last.digits) or (ends_clause and (last.word in HOMOPHONES or last.word in _REPEATS))


def _digits(run: list[_Piece]) -> str:
    parts, repeat = [], 1
    for piece in run:
        if piece.word in _REPEATS:
            repeat = _REPEATS[piece.word]
        else:
            digits = "+" if piece.word in _PLUS else piece.digits or str(HOMOPHONES[piece.word])
            parts.append(digits[0] * repeat + digits[1:])
            repeat = 1
    return "".join(parts)
