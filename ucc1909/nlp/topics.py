"""The words and phrases that each trade uses, found by spaCy's phrase matcher."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ucc1909.complaints.categories import Category
from ucc1909.nlp.wording import JOINS, Wording, read_lists, tokenize

_STEM = 2.0

Vote = tuple[Category | None, float]  # None stands for the trades that no category covers


class Topics:
    def __init__(self, lists: dict[str, list[str]]) -> None:
        vocab = Vocab()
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
                    listed[tuple(token.text for token in tokenize(vocab, phrase))][category] = float(weight)
        # A spelling that is listed outranks one that is derived: "flats" is not "flat".
        spellings = {other: words for words in listed for other in _spellings(words)} | {
            words: words for words in listed
        }
        for spelling, words in spellings.items():
            label = " ".join(words)
            self._matcher.add(label, [Doc(vocab, words=list(spelling))])
            self._votes[vocab.strings[label]] = tuple(listed[words].items())
        self.words = frozenset(spelling[0] for spelling in spellings if len(spelling) == 1)
        self._stem_pattern = re.compile("|".join(sorted(self._stems, key=len, reverse=True)))

    def find(self, tokens: Doc) -> Iterator[tuple[int, int, tuple[Vote, ...]]]:
        """The start, end and votes of the longest phrase at each place, without overlaps."""
        gaps, taken = Wording.of(tokens).gaps, 0
        for phrase, start, end in sorted(self._matcher(tokens), key=lambda match: (match[1], -match[2])):
            if start >= taken and JOINS.issuperset(gaps[start + 1 : end]):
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
