"""The words and phrases that each trade uses, found by spaCy's phrase matcher."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ucc1909.complaints.categories import Category
from ucc1909.nlp.wording import JOINS, WORDING, Wording, read_lists

_STEM = 2.0
_PLACES = "places"  # a key of `Doc.user_data`: which word each token is

Vote = tuple[Category | None, float]  # None stands for the trades that no category covers


class Topics:
    def __init__(self, lists: dict[str, list[str]]) -> None:
        # A bare vocabulary computes no lexical attributes, which nothing here reads.
        vocab = self.vocab = Vocab()
        self._matcher = PhraseMatcher(vocab)
        self._votes: dict[int, tuple[Vote, ...]] = {}
        self._stems: dict[str, Category | None] = {}
        listed: dict[tuple[str, ...], dict[Category | None, float]] = defaultdict(dict)
        for heading, phrases in lists.items():
            sector, weight = heading.split()
            category = Category.__members__.get(sector.upper())
            for phrase in phrases:
                if weight == "stems":
                    self._stems[phrase] = category
                else:
                    listed[tuple(Wording.cut(phrase).spellings())][category] = float(weight)
        # A spelling that is listed outranks one that is derived: "flats" is not "flat".
        spellings = {other: words for words in listed for other in _spellings(words)} | {
            words: words for words in listed
        }
        for spelling, words in spellings.items():
            label = " ".join(words)
            self._matcher.add(label, [Doc(vocab, words=list(spelling))])
            self._votes[vocab.strings[label]] = tuple(listed[words].items())
        self.words = frozenset(spelling[0] for spelling in spellings if len(spelling) == 1)
        self._in_phrases = frozenset(word for spelling in spellings for word in spelling)
        self._stem_pattern = re.compile("|".join(sorted(self._stems, key=len, reverse=True)))

    def tokenize(self, text: str) -> Doc:
        """A token for each word that some phrase has. spaCy would keep every other for good, one-off codes too."""
        wording, in_phrases = Wording.cut(text), self._in_phrases
        spellings = wording.spellings()
        places = [place for place, spelling in enumerate(spellings) if spelling in in_phrases]
        words = [spellings[place] for place in places]
        return Doc(self.vocab, words=words, user_data={WORDING: wording, _PLACES: places})

    def find(self, tokens: Doc) -> Iterator[tuple[int, int, tuple[Vote, ...]]]:
        """The start, end and votes of the longest phrase at each place, without overlaps."""
        gaps, places, taken = Wording.of(tokens).gaps, tokens.user_data[_PLACES], 0
        for phrase, first, after in sorted(self._matcher(tokens), key=lambda match: (match[1], -match[2])):
            start, end = places[first], places[after - 1] + 1
            if start >= taken and end - start == after - first and JOINS.issuperset(gaps[start + 1 : end]):
                taken = end
                yield start, end, self._votes[phrase]

    def stem_votes(self, name: str) -> list[Vote]:
        """Parts of coined names and domains give the trade away, like "rummy" in "rummybaba"."""
        return [(self._stems[stem], _STEM) for stem in self._stem_pattern.findall(name)[:2]]


@cache
def topics() -> Topics:
    return Topics(read_lists("topics.txt"))


def _spellings(words: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """Apart and run together, singular and plural."""
    for spelling in (words, ("".join(words),)):
        yield spelling
        if spelling[-1].isascii() and len(spelling[-1]) > 2:
            yield (*spelling[:-1], _plural(spelling[-1]))


def _plural(word: str) -> str:
    if word.endswith("y") and word[-2] not in "aeiou":
        return word[:-1] + "ies"
    return word + ("es" if word.endswith(("s", "x", "ch", "sh")) else "s")
