"""Which of the regulation's categories a description belongs to."""

import re
from collections import defaultdict
from collections.abc import Iterator

from spacy.tokens import Doc

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.known_brands import known_brands
from ucc1909.nlp.name_words import meant_word
from ucc1909.nlp.topics import Vote, topics
from ucc1909.nlp.wording import Wording

# On the scale of topics.txt, where 1 is a hint and 4 settles the matter.
_KNOWN_BRAND = 5.0
_HEADER_DIGIT = 4.5
_OTHER_BRAND = 1.0
_ENOUGH = 1.0
_MAX_NOTE_WORDS = 12

_PAYMENT_MEANS = frozenset({"card", "cards", "bank", "emi", "upi"})
_PROMOTIONAL_HEADER = re.compile(r"[1-8][0-9]{5}")

Weights = defaultdict[Category | None, float]
Phrases = dict[tuple[str, ...], tuple[Vote, ...]]


def find_category(doc: Doc, brand: str | None, sender: Sender | None) -> Category | None:
    """The category with most evidence; None without any, and for jobs, astrology, salons and lotteries."""
    totals = topic_weights(doc) or _respelled_weights(doc)
    for category, weight in (brand and _name_votes(doc, brand)) or _indirect_votes(Wording.of(doc)):
        totals[category] += weight
    if sender and _PROMOTIONAL_HEADER.fullmatch(sender.id):
        totals[Category(int(sender.id[0]))] += _HEADER_DIGIT
    best = max(totals, key=totals.__getitem__, default=None)
    return best if totals[best] >= _ENOUGH else None


def topic_weights(doc: Doc) -> Weights:
    """How much the words speak of each category, whoever sent them."""
    totals: Weights = defaultdict(float)
    for votes in _phrases(doc).values():
        for category, weight in votes:
            totals[category] += weight
    return totals


def _phrases(doc: Doc) -> Phrases:
    """The trades' phrases in the text, each once however often it is said."""
    if __name__ not in doc.user_data:
        wording = Wording.of(doc)
        doc.user_data[__name__] = {
            tuple(wording.keys[start:end]): votes
            for start, end, votes in topics().find(doc)
            if wording.keys[end - 1] not in _PAYMENT_MEANS or not wording.follows_a_discount(start)
        }
    phrases: Phrases = doc.user_data[__name__]
    return phrases


def _name_votes(doc: Doc, brand: str) -> list[Vote]:
    """A name's own words ("... Hospital") count here for a second time."""
    name = Wording.cut(brand)
    in_name = set(name.keys).issuperset
    votes = [vote for words, found in _phrases(doc).items() if in_name(words) for vote in found]
    for start, end, known in known_brands().find(name.keys, name.gaps):
        # "Apollo Tutorials" only shares a word with the hospitals.
        if known.dealt or (start == 0 and (end == len(name.keys) or not (votes or known.faint))):
            return [(known.category, _KNOWN_BRAND)]
    return votes or topics().stem_votes("".join(name.keys))


def _respelled_weights(doc: Doc) -> Weights:
    """A last resort for a subscriber's short note, where one slip may hide the only telling word."""
    keys = Wording.of(doc).keys
    meant = list(filter(None, map(meant_word, keys))) if len(keys) <= _MAX_NOTE_WORDS else []
    return topic_weights(topics().tokenize(", ".join(meant))) if meant else defaultdict(float)


def _indirect_votes(wording: Wording) -> Iterator[Vote]:
    """An unknown advertiser still shows its trade by its links and the brands it sells."""
    for link in wording.links:
        yield from topics().stem_votes(wording.keys[link])
    for _, _, known in known_brands().find(wording.keys, wording.gaps):
        if not known.ordinary:
            yield known.category, _OTHER_BRAND
