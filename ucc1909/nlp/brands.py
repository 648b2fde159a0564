"""The business that a description names as its advertiser.

Each possible name is scored by its own look, by the words around it, and by its likeness to the header, the header's
owner and the links. The weights are judgement, on a scale where `_SURE` is enough to answer.
"""

from dataclasses import dataclass
from itertools import pairwise

from rapidfuzz.distance import LCSseq

from ucc1909.nlp.brand_cues import context_score
from ucc1909.nlp.categories import topic_weights
from ucc1909.nlp.mentions import Mention
from ucc1909.nlp.name_words import meant_word
from ucc1909.nlp.passage import Passage
from ucc1909.nlp.wording import Wording, phrase_key

_SURE = 2.5
_LIKE_HEADER = 3.0
_LIKE_OWNER = 3.0
_LIKE_LINK = 2.5
_REPEATED = 0.8
_ON_TOPIC = 1.2
_TYPED_DOMAIN = 1.5
_PARENT = -3.0
_STOCKED = -2.0
_RESELLER = -2.5
_WELL_KNOWN = 3.2
_TRADE_NAME = 3.0  # the weight of "Sagar Motors", which is a business in its own right
_MAX_LINKS = 4  # compared with every name, so a bound keeps the time linear
_LISTED_TOGETHER = frozenset({",", ", ", " & ", "/", " / ", " | "})


@dataclass(slots=True)
class _Candidate:
    """A business, by the best of its mentions."""

    mention: Mention
    score: float
    count: int = 1


def find_brand(passage: Passage) -> str | None:
    """None when unsure. The header and its owner only choose among the names in the text."""
    wording, mentions, sender, owner = passage.wording, passage.mentions, passage.sender, passage.owner
    if not mentions:
        return None
    header = sender.id.lower() if sender and sender.is_header and not sender.id.isdigit() else ""
    owner_key = phrase_key(owner).removeprefix("the") if owner else ""
    domains = [mention for mention in mentions if mention.in_link][:_MAX_LINKS]
    stocked = _stocked(wording, mentions)
    # "Shopsy by Flipkart" is Shopsy.
    parents = {m.end + 1 for m in mentions if m.weight >= 4 and wording.keys[m.end : m.end + 1] == ["by"]}

    candidates: dict[str, _Candidate] = {}
    for mention in mentions:
        score = mention.weight
        if mention.in_link:
            score += _TYPED_DOMAIN * (
                "/" not in wording.keys[mention.start] and (mention.start == 0 or bool(mention.known))
            )
        else:
            context = _PARENT if mention.start in parents else context_score(wording, mention)
            # In a long list, "from" or "on" belongs to all of them and singles out none.
            score += context if mention.start not in stocked else _STOCKED + min(context, 1.5 * (len(stocked) < 3))
            if mention.known and mention.known.ordinary and _stands_out(wording, mention):
                score += _ON_TOPIC * (topic_weights(passage.said)[mention.known.category] >= 2)
            if domains and any(_is_domain_of(domain, mention) for domain in domains):
                score += _LIKE_LINK
        if header and mention.weight > -1 and _abbreviates(header, mention.key):
            # Small senders share headers like OFFERS and TIFFIN, which match everyday words.
            score += _LIKE_HEADER if mention.weight >= 0 or header != mention.key else 1.0
        if owner_key and mention.weight > -1 and _owns(owner_key, mention, wording):
            score += _LIKE_OWNER
        _count(candidates, mention, score)

    # Agents sign advertisements for well-known brands with names of their own.
    if any(_is_well_known(candidate) for candidate in candidates.values()):
        for candidate in candidates.values():
            mention = candidate.mention
            candidate.score += _RESELLER * (mention.closes and not mention.known and mention.weight < _TRADE_NAME)

    best = max(candidates.values(), key=_total, default=None)
    if best is None or _total(best) < _SURE or _is_typing_slip(wording, best.mention):
        return None
    known = best.mention.known
    # The business itself, where the text names both it and its app: Jio and MyJio.
    plainest = (m for m in mentions if known and m.known and m.key == known.family and not m.in_link)
    return next(plainest, best.mention).name


def _is_typing_slip(wording: Wording, mention: Mention) -> bool:
    """In a subscriber's own words, "insurence company" looks like a coined name."""
    unlisted = not (mention.known or mention.in_link)
    return unlisted and mention.name.islower() and meant_word(wording.keys[mention.start]) is not None


def _count(candidates: dict[str, _Candidate], mention: Mention, score: float) -> None:
    identity = mention.known.family if mention.known else mention.key
    if (candidate := candidates.get(identity)) is None:
        candidates[identity] = _Candidate(mention, score)
    elif not mention.in_link or score > candidate.score:
        candidate.count += not mention.in_link and mention.start != candidate.mention.start
        if score > candidate.score:
            candidate.mention, candidate.score = mention, score


def _is_well_known(candidate: _Candidate) -> bool:
    mention = candidate.mention
    return bool(mention.known and not mention.known.product and not mention.in_link and candidate.score >= _WELL_KNOWN)


def _total(candidate: _Candidate) -> float:
    return candidate.score + _REPEATED * (candidate.count > 1 and candidate.mention.weight > 0)


def _stands_out(wording: Wording, mention: Mention) -> bool:
    """Its capitals are not just a sentence's first letter, or the style of the whole phrase."""
    words, start = wording.words, mention.start
    if words[start].isupper():
        return not any(
            word.isupper() for word in words[max(0, start - 1) : start] + words[mention.end : mention.end + 1]
        )
    return start > 0 and words[start - 1].islower()


def _stocked(wording: Wording, mentions: list[Mention]) -> set[int]:
    """The starts of the brands that a shop stocks: those side by side, and the goods in a price list."""
    known = [mention for mention in mentions if mention.known and not mention.in_link]
    if not known:
        return set()
    goods = {m.start: m.known.family for m in known if m.known and m.known.product and m.weight >= 1 and not m.closes}
    catalogue = len(set(goods.values())) > 1 or wording.keys.count("rs") + wording.keys.count("mrp") > 1 + len(goods)
    return {
        start
        for left, right in pairwise(known)
        if (left.end == right.start and wording.gaps[right.start] in _LISTED_TOGETHER)
        or (left.end + 1 == right.start and wording.keys[left.end] == "or")
        for start in (left.start, right.start)
    }.union(goods if catalogue else ())


def _is_domain_of(domain: Mention, mention: Mention) -> bool:
    if domain.known and mention.known and domain.known.family == mention.known.family:
        return True
    if len(mention.key) >= 4 and mention.key in domain.key:
        return mention.weight > 0 or mention.key == domain.key
    return mention.weight > -1 and _abbreviates(domain.key, mention.key)


def _abbreviates(short: str, key: str) -> bool:
    """BBQNAT keeps the first letter of Barbeque Nation and the order of the rest; long ones may add a letter or two."""
    if len(short) < 3 or not key.startswith(short[0]):
        return len(key) >= 4 and key in short
    shared = LCSseq.similarity(short, key[:24])
    return shared == len(short) or shared >= max(4, len(short) - 1) or short.startswith(key[:4])


def _owns(owner_key: str, mention: Mention, wording: Wording) -> bool:
    first_word = wording.keys[mention.start]
    if mention.weight > 0 and len(first_word) >= 4 and owner_key.startswith(first_word):
        return True
    return len(mention.key) >= 5 and owner_key.startswith(mention.key)
