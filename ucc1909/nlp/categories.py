"""Which of the regulation's categories a description belongs to."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ucc1909.complaints.categories import Category
from ucc1909.nlp.known_brands import known_brands
from ucc1909.nlp.name_words import meant_word
from ucc1909.nlp.passage import Passage
from ucc1909.nlp.topics import Said, Vote, topics
from ucc1909.nlp.wording import Wording

# On the scale of topics.txt, where 1 is a hint and 4 settles the matter.
_KNOWN_BRAND = 5.0
_HEADER_DIGIT = 4.5
_OTHER_BRAND = 1.0
_ENOUGH = 1.0
_MAX_NOTE_WORDS = 12

_PROMOTIONAL_HEADER = re.compile(r"[1-8][0-9]{5}")

Weights = defaultdict[Category | None, float]


def find_category(passage: Passage) -> Category | None:
    """The category with most evidence; None without any, and for jobs, astrology, salons and lotteries."""
    wording, said, brand, sender = passage.wording, passage.said, passage.brand, passage.sender
    totals = topic_weights(said or _respelled(wording))
    for category, weight in (brand and _name_votes(said, brand)) or _indirect_votes(wording):
        totals[category] += weight
    if sender and _PROMOTIONAL_HEADER.fullmatch(sender.id):
        totals[Category(int(sender.id[0]))] += _HEADER_DIGIT
    best = max(totals, key=totals.__getitem__, default=None)
    return best if totals[best] >= _ENOUGH else None


def topic_weights(said: Said) -> Weights:
    """How much the words speak of each category, whoever sent them."""
    totals: Weights = defaultdict(float)
    for votes in said.values():
        for category, weight in votes:
            totals[category] += weight
    return totals


def _name_votes(said: Said, brand: str) -> list[Vote]:
    """A name's own words ("... Hospital") count here for a second time."""
    name = Wording.cut(brand)
    in_name = set(name.keys).issuperset
    votes = [vote for words, found in said.items() if in_name(words) for vote in found]
    for start, end, known in known_brands().find(name.keys, name.gaps):
        # "Apollo Tutorials" only shares a word with the hospitals.
        if known.dealt or (start == 0 and (end == len(name.keys) or not (votes or known.faint))):
            return [(known.category, _KNOWN_BRAND)]
    return votes or topics().stem_votes("".join(name.keys))


def _respelled(wording: Wording) -> Said:
    """A last resort for a subscriber's short note, where one slip may hide the only telling word."""
    keys = wording.keys
    meant = list(filter(None, map(meant_word, keys))) if len(keys) <= _MAX_NOTE_WORDS else []
    return topics().find(topics().tokenize([Wording.cut(", ".join(meant))]))[0] if meant else {}


def _indirect_votes(wording: Wording) -> Iterator[Vote]:
    """An unknown advertiser still shows its trade by its links and the brands it sells."""
    for link in wording.links:
        yield from topics().stem_votes(wording.keys[link])
    for _, _, known in known_brands().find(wording.keys, wording.gaps):
        if not known.ordinary:
            yield known.category, _OTHER_BRAND
