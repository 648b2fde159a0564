"""The words for numbers and for the calendar, in English, Hinglish and Hindi."""

import re
from collections.abc import Iterator
from functools import lru_cache
from importlib.resources import files

from rapidfuzz import process
from rapidfuzz.distance import OSA, LCSseq

# `\w` leaves out Devanagari's vowel signs.
LETTER = r"A-Za-z\u0900-\u0963\u0971-\u097f"
_VARIANTS = str.maketrans({"़": None, "ँ": "ं", "'": None})
_NO_VOWELS = str.maketrans("", "", "aeiou")


def fold(word: str) -> str:
    """One form for the spellings that differ only in case, nukta, nasal sign or apostrophe."""
    return word.lower().translate(_VARIANTS)


def rows(name: str) -> Iterator[list[str]]:
    """The folded words of each line in a word list."""
    for line in (files(__package__) / "spoken" / name).read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            yield fold(line).split()


CARDINALS = {word: int(value) for value, *words in rows("numbers.txt") if value.isdigit() for word in words}
ORDINALS = {word: int(value[:-1]) for value, *words in rows("numbers.txt") if value.endswith(".") for word in words}
# What recognisers write for a digit. Each is an ordinary word too, so it needs support from its neighbours.
HOMOPHONES = {
    word: digit
    for digit, words in enumerate(
        ["o oh ओ", "won", "to too tu", "tree free", "for fore", "fife", "sex sicks", "sath saath साथ", "ate", "nein नो"]
    )
    for word in words.split()
}

_CALENDAR = {word: (kind, int(value)) for kind, value, *words in rows("calendar.txt") for word in words}
_NAMES = [word for word, (kind, _) in _CALENDAR.items() if kind in ("month", "weekday", "relative") and word.isascii()]
# Shorter names lie one slip from other words: Sunday and Sundar.
_LONG_NAMES = [name for name in _NAMES if len(name) >= 7]
_BY_CONSONANTS = {name.translate(_NO_VOWELS): name for name in reversed(_NAMES) if len(name) >= 6}
_HINDI_ORDINAL = re.compile(r"(.+)(?:वीं|वी|वें|वे|वां)")


@lru_cache(maxsize=4096)
def meaning(word: str) -> tuple[str, int]:
    """The kind and value of a folded word; the kind is `word` if it has nothing to do with dates."""
    if word in CARDINALS:
        return "number", CARDINALS[word]
    if word in ORDINALS:
        return "ordinal", ORDINALS[word]
    if (ordinal := _HINDI_ORDINAL.fullmatch(word)) and ordinal[1] in CARDINALS:
        return "ordinal", CARDINALS[ordinal[1]]
    return _CALENDAR.get(word) or _CALENDAR.get(_respelled(word), ("word", 0))


def _respelled(word: str) -> str:
    """The name of a day or month that `word` is, with vowels dropped or with one slip."""
    name = _BY_CONSONANTS.get(word.translate(_NO_VOWELS))
    if name and len(word) >= 4 and LCSseq.similarity(word, name) == len(word):
        return name
    if len(word) < 6 or word.endswith("days"):
        return word
    nearest = process.extractOne(word, _LONG_NAMES, scorer=OSA.distance, score_cutoff=1)
    return nearest[0] if nearest else word
