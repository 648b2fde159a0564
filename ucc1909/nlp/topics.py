"""The words and phrases that each trade uses, found by spaCy's phrase matcher."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ucc1909.complaints.categories import Category
from ucc1909.nlp.wording import JOINS, Wording, read_lists

_STEM = 2.0
_ORIGINS = "origins"  # a key of `Doc.user_data`: the wordings, and which word of which each token is
_PAYMENT_MEANS = frozenset({"card", "cards", "bank", "emi", "upi"})

Vote = tuple[Category | None, float]  # None stands for the trades that no category covers
# The trades' phrases in a text, each once however often it is said.
Said = dict[tuple[str, ...], tuple[Vote, ...]]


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

    def tokenize(self, wordings: Sequence[Wording]) -> Doc:
        """A token for each word that some phrase has. spaCy would keep every other for good, one-off codes too."""
        in_phrases = self._in_phrases
        tokens = [
            (spelling, which, place)
            for which, wording in enumerate(wordings)
            for place, spelling in enumerate(wording.spellings())
            if spelling in in_phrases
        ]
        return Doc(self.vocab, words=[token[0] for token in tokens], user_data={_ORIGINS: (wordings, tokens)})

    def find(self, doc: Doc) -> list[Said]:
        """For each of its wordings: the longest phrase at each place, without overlaps."""
        wordings, tokens = doc.user_data[_ORIGINS]
        found: list[Said] = [{} for _ in wordings]
        taken = 0
        for phrase, first, after in sorted(self._matcher(doc), key=lambda match: (match[1], -match[2])):
            (_, which, start), (_, which_last, last) = tokens[first], tokens[after - 1]
            wording, end = wordings[which], last + 1
            is_unbroken = which == which_last and end - start == after - first
            if first >= taken and is_unbroken and JOINS.issuperset(wording.gaps[start + 1 : end]):
                taken = after
                if wording.keys[last] not in _PAYMENT_MEANS or not wording.follows_a_discount(start):
                    found[which][tuple(wording.keys[start:end])] = self._votes[phrase]
        return found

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
