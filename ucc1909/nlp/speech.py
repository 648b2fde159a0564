"""Numbers as a speech recogniser writes them, turned into unbroken digits."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ucc1909.nlp.vocabulary import CARDINALS, HOMOPHONES, LETTER, fold, meaning

_REPEATS = {"double": 2, "dubble": 2, "dabal": 2, "डबल": 2, "triple": 3, "tripple": 3, "treble": 3, "ट्रिपल": 3}
_PLUS = ("plus", "प्लस", "+")
_HESITATIONS = ("uh", "um", "umm", "uhh", "er", "erm", "hmm", "ah", "dash", "hyphen", "space")
# "To" and "for" come before a number as themselves far more often than as its first digit.
_MAY_LEAD = ("ate", "won", "nein", "o", "oh")
# Number words that are also everyday words: "this one", "kar do".
_EVERYDAY = ("one", "do", "ek", "दो", "एक")
# A short number before a word of these kinds belongs to that word.
_CLAIMING = ("month", "tarikh", "ko", "oclock", "day", "week", "months", "minutes", "counted", "ordinal")
_WHOLE = re.compile(r"(?:0|91)?[1-9][0-9]{9}")
_PAUSE = re.compile(r"[\s,.;:'()।…–—-]{0,4}")
_PIECE = re.compile(
    rf"""
    (?P<date>(?<!\d[.-])(?:\d\d?/\d\d?(?:/\d{{2,4}})?|(?:[0-2]?\d|3[01])[.-](?:0?\d|1[0-2])[.-](?:20)?[23]\d
        |20\d\d-[01]\d-[0-3]\d)(?![.-]?\d))
  | (?P<clock>\d\d?(?:[:.]\d\d)?\ ?(?:[ap]\.?\ ?m\b|ba?je|बजे|o'clock))
  | (?P<ordinal>\d\d?(?:st|nd|rd|th)\b)
  | \d+ | [{LETTER}]+(?:'[a-z]+)? | \+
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
    """`text` with each spoken or punctuated number as one run of digits. Dates, times and other words stay."""
    pieces = _pieces(text)
    _release_dates_and_counts(pieces, text)
    parts, position = [], 0
    for run in _runs(pieces, text):
        digits = _digits(run)
        # Shorter ones are prices, times and counts, which read better as they were.
        if len(digits) >= (3 if all(piece.in_words for piece in run) else 5):
            parts += [text[position : run[0].start], digits]
            position = run[-1].end
    return "".join(parts) + text[position:]


def _pieces(text: str) -> list[_Piece]:
    pieces: list[_Piece] = []
    for match in _PIECE.finditer(text):
        word = fold(match[0])
        if word in _HESITATIONS:
            kind, digits = "hesitation", ""
        elif word.isdigit() or word in CARDINALS:
            kind, digits = "number", str(CARDINALS.get(word, word))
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
    while stretch and not stretch[-1].digits and not (ends_clause and stretch[-1].word in HOMOPHONES):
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
