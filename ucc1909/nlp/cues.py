"""Small tools for the word patterns that the reader is made of."""

import re
import sys
from functools import lru_cache

# `\w` leaves out Devanagari vowel signs, so `\b` would split Hindi words.
LETTER = r"[\w\u0900-\u097f]"
START = rf"(?<!{LETTER})"
END = rf"(?!{LETTER})"
WORD = re.compile(r"(?:[^\W\d_]|[\u0900-\u097f])+(?:'[a-z]+)?", re.IGNORECASE)

# Cues are looked for this near to what they qualify, which also keeps reading time linear.
_REACH = 48


class Cue:
    """A pattern written in lower case that is found in any case, for when only its place matters.

    Lowering the text is several times quicker than `re.IGNORECASE`, which tries out every alternative at each word.
    """

    def __init__(self, pattern: str) -> None:
        self._search = re.compile(pattern).search

    def search(self, text: str, start: int = 0, end: int = sys.maxsize, /) -> re.Match[str] | None:
        return self._search(_lowered(text), start, end)


@lru_cache(maxsize=8)
def _lowered(text: str) -> str:
    """With the three letters that `re.IGNORECASE` takes for Latin ones too. Places stay as they were."""
    return text.replace("İ", "i").replace("ı", "i").replace("ſ", "s").lower()


def cue(alternatives: str, then: str = "") -> Cue:
    """Any of the alternatives as whole words, followed by `then`."""
    return Cue(_as_whole_words(alternatives, then))


def phrases(alternatives: str, then: str = "") -> re.Pattern[str]:
    """The same as a pattern, whose matches keep the writer's case."""
    return re.compile(_as_whole_words(alternatives, then), re.IGNORECASE)


def _as_whole_words(alternatives: str, then: str) -> str:
    return rf"{START}(?:{alternatives}){END}{then}"


def before(pattern: Cue | re.Pattern[str], text: str, position: int) -> re.Match[str] | None:
    """The match of a pattern that ends in `\\Z`, just before `position`."""
    return pattern.search(text, max(0, position - _REACH), position)


def blank(text: str, spans: list[tuple[int, int]]) -> str:
    """`text` with these spans overwritten, so that nothing is found in them or across them."""
    chars = list(text)
    for start, end in spans:
        chars[start:end] = "~" * (end - start)
    return "".join(chars)


def has_letter(text: str) -> bool:
    return any(char.isalpha() for char in text)
