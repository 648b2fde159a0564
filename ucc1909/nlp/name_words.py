"""What a word's spelling says about its place in a business's name."""

from enum import IntEnum
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import OSA
from spacy.lang.en.stop_words import STOP_WORDS
from spacy.lang.hi.stop_words import STOP_WORDS as HINDI_STOP_WORDS
from spellchecker import SpellChecker

from ucc1909.nlp.topics import topics
from ucc1909.nlp.wording import fold, read_lists

# The dictionary gives this count to words that it never met in use, and many of those serve as brands.
_UNMET = 50
_MIN_MISSPELLED_LENGTH = 7  # shorter names lie one slip from other words: Sundar and Sunday
# Stop words that do stand in names: "First Choice Motors".
_NAMING_STOP_WORDS = frozenset({"first", "one", "third", "three", "five", "six", "top", "well", "next", "ever"})


class Kind(IntEnum):
    NEVER = 0
    LEGAL = 1  # Ltd
    TRADE = 2  # Motors
    TOPIC = 3  # Loan
    COMMON = 4  # Sunrise
    PLACE = 5
    PERSON = 6
    COINED = 7  # in no list


@cache
def word_list(heading: str) -> frozenset[str]:
    return frozenset(map(fold, read_lists("name_words.txt")[heading]))


@cache
def word_kinds() -> dict[str, Kind]:
    """Every word that is not `COINED`."""
    counts = SpellChecker().word_frequency.dictionary
    stop_words = {fold(word) for word in STOP_WORDS | HINDI_STOP_WORDS} - _NAMING_STOP_WORDS
    kinds = {fold(word): Kind.COMMON for word, count in counts.items() if count > _UNMET}
    for kind, words in (
        (Kind.COMMON, word_list("common") | word_list("address")),
        (Kind.TOPIC, topics().words),
        (Kind.PERSON, word_list("people")),
        (Kind.PLACE, word_list("places")),
        (Kind.NEVER, word_list("never") | word_list("hinglish") | stop_words),
        (Kind.TRADE, word_list("trade") | word_list("vague trade") | word_list("name endings")),
        (Kind.LEGAL, word_list("legal")),
    ):
        kinds.update(dict.fromkeys(words, kind))
    return kinds


def meant_word(key: str) -> str | None:
    """The word about spam that `key` misspells by one slip, as "insurence" does."""
    if len(key) < _MIN_MISSPELLED_LENGTH or key in word_kinds():
        return None
    nearest = process.extractOne(key, _spam_words(), scorer=OSA.distance, score_cutoff=1)
    return nearest[0] if nearest else None


@cache
def _spam_words() -> tuple[str, ...]:
    """Trades' own words come first, and so win a tie."""
    words = (
        word for word, kind in word_kinds().items() if kind <= Kind.TOPIC and len(word) >= _MIN_MISSPELLED_LENGTH - 1
    )
    return tuple(sorted(words, key=lambda word: (word not in topics().words, word)))
