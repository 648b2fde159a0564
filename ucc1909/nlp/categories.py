"""Which of the regulation's categories a description belongs to."""

import re
from collections import defaultdict
from functools import cache

from spacy.tokens import Doc

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.known_brands import known_brands
from ucc1909.nlp.wording import Phrases, Wording, phrase_key, read_lists

# On the scale of topics.txt, where 1 is a hint and 4 settles the matter.
_KNOWN_BRAND = 5.0
_HEADER_DIGIT = 4.5
_STEM = 2.0

_PAYMENT_MEANS = frozenset({"card", "cards", "bank", "emi", "upi"})
_DIGITS = "0123456789"
_DISGUISES = str.maketrans("0134", "oiea")

Vote = tuple[Category | None, float]  # None stands for the trades that no category covers


@cache
def topics() -> Phrases[tuple[Vote, ...]]:
    votes: dict[str, dict[Category | None, float]] = defaultdict(dict)
    plurals = {}
    for heading, phrases in read_lists("topics.txt").items():
        sector, weight = heading.split()
        if weight == "stems":
            continue
        for key in map(phrase_key, phrases):
            votes[key][Category.__members__.get(sector.upper())] = float(weight)
            if key.isascii() and len(key) > 2:
                plurals[_plural(key)] = votes[key]
    return Phrases({key: tuple(vote.items()) for key, vote in (plurals | votes).items()})


def _plural(word: str) -> str:
    if word.endswith("y") and word[-2] not in "aeiou":
        return word[:-1] + "ies"
    return word + ("es" if word.endswith(("s", "x", "ch", "sh")) else "s")


@cache
def _stems() -> tuple[re.Pattern[str], dict[str, Category | None]]:
    """Parts of coined names and domains that give the trade away, like "rummy" in "rummybaba"."""
    stems = {
        stem: Category.__members__.get(heading.split()[0].upper())
        for heading, entries in read_lists("topics.txt").items()
        if heading.endswith("stems")
        for stem in entries
    }
    return re.compile("|".join(sorted(stems, key=len, reverse=True))), stems


def find_category(doc: Doc, brand: str | None, sender: Sender | None) -> Category | None:
    """The category with most evidence; None without any, and for jobs, astrology, salons and lotteries."""
    wording = Wording.of(doc)
    keys = [key if key.isalpha() else _undisguised(key) for key in wording.keys]
    # A phrase counts once however often it is said.
    phrases = {
        "".join(keys[start:end]): votes
        for start, end, votes in topics().find(keys, wording.gaps)
        if keys[end - 1] not in _PAYMENT_MEANS or not wording.follows_a_discount(start)
    }
    votes = [vote for found in phrases.values() for vote in found]
    votes += _name_votes(brand) if brand else []
    for link in wording.links:
        votes += _stem_votes(wording.keys[link])
    if sender and re.fullmatch(r"[1-8][0-9]{5}", sender.id):
        votes.append((Category(int(sender.id[0])), _HEADER_DIGIT))
    totals: dict[Category | None, float] = defaultdict(float)
    for category, weight in votes:
        totals[category] += weight
    best = max(totals, key=totals.__getitem__, default=None)
    return best if totals[best] >= 1 else None


def _undisguised(key: str) -> str:
    """Drops the number from "2bhk", and reads "l0an", spelled so to pass filters, as "loan"."""
    if key.isdigit() or not key.isascii() or "." in key:
        return key
    return key.strip(_DIGITS).translate(_DISGUISES)


def _name_votes(brand: str) -> list[Vote]:
    """A name's own words ("... Hospital") count here for a second time."""
    name = Wording.cut(brand)
    votes = [vote for _, _, found in topics().find(name.keys, name.gaps) for vote in found]
    for start, end, known in known_brands().find(name.keys, name.gaps):
        # "Apollo Tutorials" only shares a word with the hospitals.
        if start == 0 and (end == len(name.keys) or not votes):
            return [(known.category, _KNOWN_BRAND)]
    return votes or _stem_votes("".join(name.keys))


def _stem_votes(name: str) -> list[Vote]:
    pattern, stems = _stems()
    return [(stems[stem], _STEM) for stem in pattern.findall(name)[:2]]
