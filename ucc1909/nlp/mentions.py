"""The stretches of a description that might be a business's name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ucc1909.nlp.known_brands import KnownBrand, known_brands
from ucc1909.nlp.name_slots import MAX_NAME_WORDS, WITHIN_NAME, body_ends, framed, signature
from ucc1909.nlp.name_words import Kind, word_kinds, word_list
from ucc1909.nlp.wording import Wording

_MAX_WORD_LENGTH = 30

_AFTER_INITIAL = frozenset({".", ". "})
_NAME_WITH_NUMBER = re.compile(r"[A-Za-z]{3,}[1-9][0-9]{0,2}|[1-9][0-9]?[A-Z][a-z]{3,}")
_CAMEL_CASE = re.compile(r"[A-Za-z][a-z]*(?:[A-Z][a-z]+)+[0-9]*|[A-Z][a-z]{2,}[A-Z]{1,4}|[A-Z]{2,}[a-z]{3,}")
_HOST = re.compile(r"(?:https?://)?([\w.-]*)(.*)")
_SUFFIX_LABELS = frozenset({"co", "com", "org", "net", "edu", "ac", "bank"})
_APP_LINK_LABELS = frozenset({"onelink", "page", "app"})
_UNSPEAKABLE = re.compile(r"[^aeiouy\d]{5}|^(?![sc]h|th|s[ptc])[^aeiouy\d]{3}|\d[a-z]+\d|[a-z]\d+[a-z]")
_VOWEL = re.compile("[aeiouy]")


@dataclass(slots=True)
class Mention:
    """Words `start` to `end`. `weight` is how much they look like a name, wherever they stand."""

    start: int
    end: int
    name: str
    key: str
    weight: float
    known: KnownBrand | None = None
    in_link: bool = False
    closes: bool = False  # only small print follows


def find_mentions(wording: Wording) -> list[Mention]:
    finder = _Finder(wording)
    mentions = list(finder.listed())
    listed = {i for mention in mentions for i in range(mention.start, mention.end)}
    certain = {mention.start for mention in mentions if mention.weight >= 2.5}
    for mention in finder.unlisted():
        if not mention.key:  # only marks that `fold` drops
            continue
        span = range(mention.start, mention.end)
        # "Nykaa Freedom" is a listed brand and a stray word; "Sagar Honda Motors" is a dealer.
        dealer = mention.weight > 3 and mention.start not in listed
        if not listed.issuperset(span) and (dealer or certain.isdisjoint(span)):
            mentions.append(mention)
    for mention in mentions:
        mention.closes = mention.end >= finder.body_ends[0] or mention.end in finder.body_ends
    mentions += filter(None, (_domain(wording, link) for link in wording.links))
    return mentions


class _Finder:
    def __init__(self, wording: Wording) -> None:
        self.wording = wording
        self.words, self.keys, self.gaps = wording.words, wording.keys, wording.gaps
        kind_of, coined = word_kinds().get, Kind.COINED
        self.kinds = [kind_of(key, coined) for key in self.keys]
        # Capitals mark names, unless the writer (or a speech recogniser) used none past the first letter.
        self.uncased = not any(word[0].isupper() and len(word) > 3 for word in self.words[1:])
        self.body_ends = body_ends(wording, self.kinds)

    def listed(self) -> Iterator[Mention]:
        for start, end, known in known_brands().find(self.keys, self.gaps):
            name = self.wording.text(start, end)
            if len(name) <= 4 and name[-1] == "s" and name.isalpha() and _is_plural(name, known):
                continue
            everyday = Kind.COINED not in self.kinds[start:end]
            # "first cry" is two everyday words, where "firstcry" is a shop.
            ordinary = known.ordinary or (everyday and end - start > 1 + sum(map(known.name.count, " .-")))
            if known.faint:
                weight = 0.0 if name.islower() and not known.name.islower() else 0.3
            elif not ordinary:
                weight = 2.6 if known.product else 4.0
            elif name.islower():
                weight = 1.4 if self.uncased else 0.0
            else:
                weight = 1.0 if known.product else 1.4 if everyday else 2.5
            if name.islower() or name.endswith(("'s", "’s")):
                name = known.name
            if known.dealt and self._names_a_dealer(start):
                start, weight = start - 1, 4.0
                name = f"{self.words[start]} {name}"
            if weight > 0.3 and self._names_a_trade(
                end
            ):  # another business, or a branch of the same: "Apollo Tutorials"
                name, end, weight = f"{name} {self.words[end]}", end + 1, max(weight, 3.0)
            if weight:
                yield Mention(start, end, name, "".join(self.keys[start:end]), weight, known)

    def _names_a_dealer(self, make: int) -> bool:
        i = make - 1
        return i >= 0 and self.gaps[make] == " " and self.words[i][0].isupper() and self.kinds[i] >= Kind.PERSON

    def _names_a_trade(self, i: int) -> bool:
        return (
            i < len(self.words)
            and self.kinds[i] is Kind.TRADE
            and self.gaps[i] == " "
            and not self.words[i].islower()
            and self.keys[i] not in word_list("vague trade")
            and self.keys[i] not in word_list("name endings")
        )

    def unlisted(self) -> Iterator[Mention]:
        for body_end in self.body_ends:
            if signed := signature(self.wording, self.kinds, body_end):
                yield self._mention(*signed, 2.4 if Kind.COINED in self.kinds[slice(*signed)] else 1.0)
        for start, end in framed(self.wording, self.kinds):
            yield self._mention(start, end, 1.0)
        for start, end in self._runs():
            if end - start > 1 or self.kinds[start] in (Kind.COMMON, Kind.COINED):
                yield from self._names_in(start, end)

    def _runs(self) -> Iterator[tuple[int, int]]:
        """Unbroken runs of words that could stand in a name."""
        gaps, uncased, legal, coined = self.gaps, self.uncased, Kind.LEGAL, Kind.COINED
        start = end = 0
        for i, (word, kind) in enumerate(zip(self.words, self.kinds, strict=True)):
            if len(word) == 1:
                if not (word.isupper() and gaps[i + 1] in _AFTER_INITIAL and "&" not in gaps[i]):
                    continue
                self.kinds[i] = Kind.COMMON
            elif kind is coined:
                if not _is_spelled_as_name(word):
                    continue
            elif kind <= legal or (word[0].islower() and not uncased):
                continue
            if i > end or (gaps[i] not in WITHIN_NAME and len(self.words[i - 1]) > 1):
                if end > start:
                    yield start, end
                start = i
            end = i + 1
        if end > start:
            yield start, end

    def _names_in(self, start: int, end: int) -> Iterator[Mention]:
        """Each name in a run that ends in a trade, and the likeliest name in what is left."""
        kinds = self.kinds
        if end - start > 1 and self.keys[start] in word_list("leading trade") and kinds[start + 1] >= Kind.COMMON:
            weight = 1.0 if self.words[start + 1].islower() else 1.7 if kinds[start + 1] is Kind.COMMON else 2.5
            yield self._mention(start, min(end, start + 3), weight)
            return
        for i in range(start + 1, end):
            last_trade = kinds[i] is Kind.TRADE and not (i + 1 < end and kinds[i + 1] is Kind.TRADE)
            if last_trade and (mention := self._trade_name(max(start, i + 1 - MAX_NAME_WORDS), i + 1)):
                yield mention
                start = i + 1
        if start < end and self.keys[end - 1] not in word_list("address") and (mention := self._bare_name(start, end)):
            yield mention

    def _trade_name(self, start: int, end: int) -> Mention | None:
        """Takes "Sunrise Dental Clinic", but not "Dental Clinic"."""
        words, kinds, trade = self.words, self.kinds, self.words[end - 1]
        if trade[0].isupper():
            start = max((i + 1 for i in range(start, end) if words[i].islower()), default=start)
        if self.keys[end - 1] in word_list("name endings"):
            return self._styled_name(start, end)
        while start < end and kinds[start] <= Kind.TOPIC:
            start += 1
        if start == end:
            return None
        proper = [i for i in range(start, end) if kinds[i] >= Kind.PERSON or len(words[i]) == 1]
        vague = self.keys[end - 1] in word_list("vague trade")
        if vague and end - start == 2 and len(words[start]) == 1:  # B.Tech
            return None
        if not proper:
            if not trade[0].isupper() or word_list("generic").issuperset(self.keys[start : end - 1]):
                return self._mention(start, end, -0.6)
            return self._mention(start, end, 0.5 if vague else 2.1)
        if trade[0].isupper() or words[proper[0]][0].isupper():
            return self._mention(start if proper[0] - start < 2 else proper[0], end, 3.1 if vague else 3.5)
        # Without capitals, only nearness to the trade tells the name from the sentence.
        start = max(proper[0], proper[-1] - 1)
        return self._mention(start, end, 2.0 if trade.isascii() else 2.6)

    def _styled_name(self, start: int, end: int) -> Mention | None:
        start = max(start, end - 3)
        if end - start < 2 or self.words[end - 1].islower() or self.keys[end - 2] in word_list("generic"):
            return None
        if (
            end < len(self.words)
            and self.gaps[end] == " "
            and self.kinds[end] is Kind.TOPIC
            and not self.words[end].islower()
        ):
            return None  # "Garden Fresh Vegetables"
        proper = [i for i in range(start, end) if self.kinds[i] >= Kind.PERSON]
        return self._mention(proper[0], end, 3.1) if proper else self._mention(end - 2, end, 1.5)

    def _bare_name(self, start: int, end: int) -> Mention | None:
        words, kinds = self.words, self.kinds
        capitalised = [i for i in range(start, end) if not words[i].islower() and len(words[i]) > 1]
        coined = [i for i in capitalised or range(start, end) if kinds[i] is Kind.COINED]
        if not coined:
            if not 0 < len(capitalised) <= 3 or Kind.COMMON not in kinds[start:end]:
                return None
            if self.keys[capitalised[0]] in word_list("generic"):
                return None
            return self._mention(capitalised[0], capitalised[-1] + 1, -0.5 if len(capitalised) > 1 else -1.0)
        if coined[0] > start and kinds[coined[0] - 1] is Kind.PERSON:  # a surname
            return self._mention(coined[0] - 1, coined[0] + 1, -0.6)
        start, end = (capitalised[0], capitalised[-1] + 1) if capitalised else (coined[0], coined[-1] + 1)
        if end - start > 3 or (start < coined[0] and self.gaps[start] != " ") or kinds[start] is Kind.TOPIC:
            start, end = coined[0], min(coined[-1] + 1, coined[0] + 3)
        end = next((i + 1 for i in range(coined[0], end) if words[i].endswith(("'s", "’s"))), end)
        while kinds[end - 1] in (Kind.PLACE, Kind.TOPIC):
            end -= 1
        return self._mention(start, end, self._coined_weight(coined[0]))

    def _coined_weight(self, i: int) -> float:
        word = self.words[i]
        if word.islower() or not word.isascii():
            return 0.0
        if word.isupper():
            return 1.0 if len(word) > 4 and _is_speakable(self.keys[i]) else -0.6
        if not word.replace("'s", "").istitle():
            return 2.5 if len(word) > 4 and _CAMEL_CASE.fullmatch(word) else -1.0
        if len(word) < 5 or not _is_speakable(self.keys[i]):
            return 1.0 if len(word) == 4 else 0.8
        if word.endswith("'s"):  # whose sale it is, unless it is a person's
            return -0.6 if self.keys[i][:-1] in word_kinds() else 2.5
        # Hinglish is full of words that no list holds, so there a sentence's first word says little.
        hinglish = not word_list("hinglish").isdisjoint(self.keys[i + 1 : i + 7])
        return 1.2 if hinglish and (not i or self.gaps[i] != " ") else 2.2

    def _mention(self, start: int, end: int, weight: float) -> Mention:
        if start and self.keys[start - 1] == "dr" and self.gaps[start] in (" ", ".", ". "):
            start -= 1
        name = self.wording.text(start, end).removesuffix("'s").removesuffix("’s")
        return Mention(start, end, name, "".join(self.keys[start:end]), weight)


def _is_plural(word: str, known: KnownBrand) -> bool:
    """TVs are not TVS, and "olas" is not Ola's."""
    return len(word) > len(known.name) or (word[:-1].isupper() and known.name.isupper())


def _is_spelled_as_name(word: str) -> bool:
    if len(word) > _MAX_WORD_LENGTH or "." in word or "/" in word:
        return False
    if word.isascii():
        return word.replace("'", "").replace("&", "").isalpha() or bool(_NAME_WITH_NUMBER.fullmatch(word))
    return word[0].isalpha()


def _domain(wording: Wording, link: int) -> Mention | None:
    """A domain names its owner when it is spelled out; a short link's is clipped."""
    host, path = _HOST.findall(wording.keys[link])[0]
    labels = host.strip(".").split(".")[:-1]
    if len(labels) > 1 and labels[-1] in _SUFFIX_LABELS:
        labels.pop()
    if labels and labels[-1] in _APP_LINK_LABELS:  # these put their customer in front
        labels.pop()
    label = labels[-1] if labels else ""
    key, brands = label.replace("-", ""), known_brands().values
    if not 3 <= len(key) <= _MAX_WORD_LENGTH or key in word_list("shared hosts"):
        return None
    if known := brands.get(host.removeprefix("www.")) or brands.get(key):
        return Mention(link, link + 1, known.name, key, 3.0, known, in_link=True)
    typed_by_hand = len(path) < 2 or host.startswith("www.")
    spelled_out = len(key) >= (5 if typed_by_hand else 7) and _is_speakable(key)
    return Mention(link, link + 1, label, key, 2.6 if spelled_out else -3.0, in_link=True)


def _is_speakable(key: str) -> bool:
    return 4 * len(_VOWEL.findall(key)) >= len(key) - 2 and not _UNSPEAKABLE.search(key)
