"""Small tools for the word patterns that the reader is made of."""

import re

# `\w` leaves out Devanagari vowel signs, so `\b` would split Hindi words.
LETTER = r"[\w\u0900-\u097f]"
START = rf"(?<!{LETTER})"
END = rf"(?!{LETTER})"
WORD = re.compile(r"(?:[^\W\d_]|[\u0900-\u097f])+(?:'[a-z]+)?", re.IGNORECASE)

# Cues are looked for this near to what they qualify, which also keeps reading time linear.
_REACH = 48


def phrases(alternatives: str, then: str = "") -> re.Pattern[str]:
    """A pattern for any of the alternatives as whole words, in any case, followed by `then`."""
    return re.compile(rf"{START}(?:{alternatives}){END}{then}", re.IGNORECASE)


def before(cue: re.Pattern[str], text: str, position: int) -> re.Match[str] | None:
    """The match of `cue`, a pattern ending in `\\Z`, just before `position`."""
    return cue.search(text, max(0, position - _REACH), position)


def blank(text: str, spans: list[tuple[int, int]]) -> str:
    """`text` with these spans overwritten, so that nothing is found in them or across them."""
    chars = list(text)
    for start, end in spans:
        chars[start:end] = "~" * (end - start)
    return "".join(chars)


def has_letter(text: str) -> bool:
    return any(char.isalpha() for char in text)
