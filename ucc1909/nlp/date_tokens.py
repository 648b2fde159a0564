"""Cuts a text into the tokens that the date grammar is written in."""

import re
from functools import lru_cache
from typing import NamedTuple

from ucc1909.nlp.vocabulary import HOMOPHONES, LETTER, fold, meaning, rows


class Token(NamedTuple):
    kind: str
    value: int
    start: int
    end: int
    text: str


_PHRASES = {
    tuple(phrase.replace("_", " ").rsplit(" ", 1)): (kind, int(value))
    for kind, value, *phrases in rows("calendar.txt")
    for phrase in phrases
    if "_" in phrase
}
# Every date that needs no question to be one has a token of these kinds.
_HINTS = frozenset(
    ("full_date", "slashed", "dashed", "ordinal", "month", "weekday", "short_weekday", "relative", "daypart")
).union(("tarikh", "ko", "ago", "before", "pehle", "after", "day", "week", "months", "clock", "oclock"))
_PHRASE_HINTS = frozenset(("just", "right", "abhi", "abi", "अभी"))
_SPACED_HINT = re.compile(r"\d ?[/\\.|_-] ?\d\d? ?[/\\.|_-] ?\d|\d\d? (?:st|nd|rd|th|व)|\d [ap] m")
_JOINING = frozenset(("number", "ordinal", "year", "keyed", "dashed", "slashed", "oclock"))
_ALONE_BEFORE = r"(?<![A-Za-z\d][/\\])(?<!\d[.:-])(?<![+₹*])"
_ALONE_AFTER = r"(?![\d%]|[/\\.-]\d)"
_TOKEN = re.compile(
    rf"""
    (?=\S)(?:
    (?P<link>https?://\S+|www\.\S+)
  | (?P<plain>[a-z]{{2,}})(?![{LETTER}'])
  | {_ALONE_BEFORE}(?P<full_date>
        \d{{4}}(?P<iso>[/.-])\d\d?(?P=iso)\d\d?
      | \d\d?\ ?(?P<mark>[/\\.|_-])\ ?\d\d?\ ?(?P=mark)\ ?(?:\d{{4}}|\d\d)
      | \d\d?[/.-]\d\d?[/.-](?:20)?\d\d
    )(?:{_ALONE_AFTER}|(?=[-/.]\d\d?:\d\d))
  | (?P<clock>\d\d?(?::\d\d){{1,2}}(?!\d)|\d\d?\.\d\d(?=\ ?(?:[ap]\.?\ ?m\b|ba?je|बजे|hrs)))
  | {_ALONE_BEFORE}(?<![A-Za-z])(?:(?P<slashed>\d\d?/\d\d?)|(?P<dashed>\d\d?[.-]\d\d?)){_ALONE_AFTER}(?![A-Za-z:])
  | (?P<ordinal>\d\d?)\ ?(?:st|nd|rd|th|वीं|वी|वें|वां)(?:(?![{LETTER}])|(?=jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec))
  | (?P<part>(?<=[a-z][/-])\d\d?(?=[/-](?:20)?\d\d\b(?![/-]))|20\d\d(?=[/-]\d\d?[/-][a-z]))
  | (?P<figure>\d+(?:[.x/-]\d+)+%?|\d{{1,3}}(?:,\d\d)*(?:,\d{{3}})+(?!\d)|\d+%|[₹+]\ ?\d+)
  | (?P<oclock>[ap]\.\ ?m\b\.?|(?<=\d)[ap]\b|[ap]\ m\b)
  | (?P<word>(?:2(?:da?y|nite|night|morr?ow?|mrw)|b4|2de)\b|[{LETTER}]+(?:'(?:t|clock|day)\b)?)(?:'s\b)?
  | (?P<digits>\d+)
  | (?!(?<=[a-z])-[a-z])(?:(?P<gap>[,./'-]+)|(?P<stop>\S))
    )
    """,
    re.VERBOSE | re.IGNORECASE,
)


def may_name_a_day(text: str) -> bool:
    """A quick look that spares most spam from being cut into tokens."""
    lower = text.lower()
    return any(map(_is_hint, lower.split())) or bool(_SPACED_HINT.search(lower))


@lru_cache(maxsize=8192)
def _is_hint(chunk: str) -> bool:
    return chunk in _PHRASE_HINTS or any(token.kind in _HINTS for token in date_tokens(chunk))


def date_tokens(text: str, *, speech: bool = False) -> list[Token]:
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text):
        tokens.append(_token(match))
        if speech and len(tokens) > 1 and tokens[-1].text == "days" and tokens[-2].text in HOMOPHONES:
            tokens[-2] = tokens[-2]._replace(kind="number", value=HOMOPHONES[tokens[-2].text])
        _join_last(tokens)
    return tokens


def _token(match: re.Match[str]) -> Token:
    kind = match.lastgroup or "stop"
    kind, value, text = _understood(kind, match[kind])
    return Token(kind, value, match.start(), match.end(), text)


@lru_cache(maxsize=8192)
def _understood(kind: str, written: str) -> tuple[str, int, str]:
    value, text = 0, fold(written)
    if kind in ("word", "plain"):
        kind, value = meaning(text)
    elif kind == "ordinal":
        value = int(text)
    elif kind in ("digits", "part"):
        kind = "figure"
        if len(text) <= 2:
            kind, value = "number", int(text)
        elif len(text) == 4 and text.startswith(("19", "20")) and text != "1909":
            kind, value = "year", int(text)
        elif len(text) in (6, 8):
            kind = "keyed"
    return kind, value, text


def _join_last(tokens: list[Token]) -> None:
    """Joins the newest token to what it completes: twenty-first, two thousand and six, 5 pm, Rs 20."""
    last = tokens[-1]
    if len(tokens) > 1 and (phrase := _PHRASES.get((tokens[-2].text, last.text))):
        tokens[-2:] = [Token(*phrase, tokens[-2].start, last.end, f"{tokens[-2].text} {last.text}")]
        return
    if last.text == "d" and len(tokens) > 1 and tokens[-2].kind == "number":
        tokens[-1] = last._replace(kind="day", value=1)
    if last.kind not in _JOINING:
        return
    linked = len(tokens) > 2 and (tokens[-2].text in ("-", "and") or tokens[-3].kind == "money")
    at = -3 if linked else -2
    if len(tokens) < -at:
        return
    first = tokens[at]
    in_words = not first.text.isdigit() and not last.text.isdigit()
    if first.kind == "money" and last.kind in ("number", "year", "keyed", "dashed", "slashed"):
        kind, value = "figure", 0
    elif first.kind == "number" and last.kind == "oclock" and not linked:
        kind, value = "clock", 0
    elif (first.kind, first.value, last.kind, last.value) == ("number", 2, "number", 1000):
        kind, value = "year", 2000
    elif in_words and first.kind in ("number", "year") and last.kind in ("number", "ordinal") and _fits(first, last):
        kind, value = "year" if first.kind == "year" else last.kind, first.value + last.value
    else:
        return
    tokens[at:] = [Token(kind, value, first.start, last.end, f"{first.text} {last.text}")]


def _fits(first: Token, last: Token) -> bool:
    """Whether `last` fills the zeros that `first` ends in."""
    if first.value == 2000:
        return last.value < 100
    return first.value >= 20 and first.value % 10 == 0 and 0 < last.value < 10
