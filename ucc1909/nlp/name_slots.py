"""Places where only the advertiser's name stands, so that even everyday words there are one: "- The Shirt Project"."""

from collections.abc import Iterator

from ucc1909.nlp.name_words import Kind, word_list
from ucc1909.nlp.wording import Wording

MAX_NAME_WORDS = 5
WITHIN_NAME = frozenset({" ", " & ", "&", "-"})
TERMS = frozenset({"t&c", "t&cs", "tnc", "tncs", "tc", "tca", "t&ca", "c", "apply", "applies", "ca"})
SIGN_OFFS = frozenset({"team", "regards", "rgds", "thanks", "टीम", "सादर"})

_MIN_SIGNED_WORDS = 6
_MAX_NOTICE_WORDS = 10
_SMALL_PRINT = TERMS | {"t", "team", "india", "call", "ph", "mob", "tel", "contact"}
_NOTICES = frozenset(
    {
        "to_opt",
        "to_optout",
        "to_unsubscribe",
        "to_unsub",
        "to_stop",
        "opt_out",
        "optout",
        "unsub",
        "sms_stop",
        "offer_valid",
        "valid_till",
        "play_responsibly",
    }
)
_NOTICE_OPENERS = frozenset(notice.partition("_")[0] for notice in _NOTICES)
_LINKING_WORDS = frozenset({"of", "by", "n", "and"})
_OUTLETS = frozenset({"app", "store", "stores", "showroom", "showrooms", "outlet", "outlets"})
_BEFORE_OUTLETS = frozenset(
    {"download", "install", "nearest", "nearby", "at", "on", "visit", "the", "your", "any", "open"}
)
_BEFORE_HOSTS = frozenset(
    {("welcome", "to"), ("only", "on"), ("only", "at"), ("greetings", "from"), ("shopping", "at")}
)
_HOST_CUES = frozenset(cue for _, cue in _BEFORE_HOSTS)

Span = tuple[int, int]


def body_ends(wording: Wording, kinds: list[Kind]) -> list[int]:
    """Where the small print begins: at the very end, and before any closing sentence on validity or opting out."""
    keys = wording.keys
    ends = [len(keys)]
    for i in range(max(1, len(keys) - _MAX_NOTICE_WORDS), len(keys) - 1):
        if keys[i] in _NOTICES or (keys[i] in _NOTICE_OPENERS and f"{keys[i]}_{keys[i + 1]}" in _NOTICES):
            ends.append(i)
            break
    for n, end in enumerate(ends):
        while end and (
            (key := keys[end - 1]) in _SMALL_PRINT or kinds[end - 1] is Kind.LEGAL or "." in key or key.isdigit()
        ):
            end -= 1
        ends[n] = end
    return ends


def signature(wording: Wording, kinds: list[Kind], end: int) -> Span | None:
    """Registered templates must carry the sender's name, and most add it after the last link, the terms or a dash."""
    words, keys, gaps = wording.words, wording.keys, wording.gaps
    for start in range(end - 1, max(_MIN_SIGNED_WORDS, end - MAX_NAME_WORDS) - 1, -1):
        if not (_is_capitalised(words[start]) or keys[start] in _LINKING_WORDS):
            return None
        gap, previous = gaps[start], keys[start - 1]
        dashed = "-" in gap and (gap != "-" or not previous.isalpha() or previous in TERMS)
        announced = dashed or (previous in SIGN_OFFS and "!" not in gap and "." not in gap)
        if announced or previous in TERMS or start - 1 in wording.links:
            return (start, end) if _could_be_name(wording, kinds, start, end, announced) else None
        if gap not in WITHIN_NAME or previous.isdigit():
            # A mere full stop is weaker, and a phone number is as often followed by a person or a place.
            plausible = end - start > 1 and kinds[end - 1] is Kind.TRADE and "," not in gap
            return (start, end) if plausible and _says_something(wording, kinds, start, end) else None
    return None


def _could_be_name(wording: Wording, kinds: list[Kind], start: int, end: int, announced: bool) -> bool:
    """Not "Shop Now", a branch's town or a sender's initials."""
    first, last = wording.words[start], kinds[end - 1]
    if end - start == 1:
        return last is Kind.COMMON and len(first) > 3 and (first.istitle() or wording.keys[start - 1] in SIGN_OFFS)
    if first.islower() or wording.keys[end - 1] in word_list("address"):
        return False
    if kinds[start] is Kind.LEGAL or (wording.keys[start] in word_list("generic") and last is Kind.TOPIC):
        return False  # "Limited Stock", "Low Interest"
    if last is Kind.NEVER:  # but "Udhaar Karo" may be a lender
        return end - start == 2 and kinds[start] is not Kind.NEVER and wording.keys[end - 1] in word_list("hinglish")
    if all(kind in (Kind.PLACE, Kind.PERSON) for kind in kinds[start:end]):
        return False
    return announced or kinds[start] is not Kind.NEVER or wording.keys[start] in word_list("openers")


def framed(wording: Wording, kinds: list[Kind]) -> Iterator[Span]:
    """The names in "Download the ... app", "your nearest ... store", "[...]" and "Welcome to ...!"."""
    words, keys, gaps = wording.words, wording.keys, wording.gaps
    if gaps[0].endswith("["):
        yield from (
            (0, end)
            for end in range(1, min(len(keys), 4))
            if "]" in gaps[end] and _says_something(wording, kinds, 0, end)
        )
    for i, key in enumerate(keys):
        if key in _OUTLETS:
            for start in range(i - 1, max(0, i - 4), -1):
                if gaps[start + 1] not in WITHIN_NAME or not _is_capitalised(words[start]):
                    break
                if keys[start - 1] in _BEFORE_OUTLETS:
                    if _says_something(wording, kinds, start, i):
                        yield start, i
                    break
        elif key in _HOST_CUES and i and _introduces_a_host(wording, i):
            end = i + 1
            while end < min(len(keys), i + 4) and gaps[end] in WITHIN_NAME and _is_capitalised(words[end]):
                end += 1
            if end > i + 2 and gaps[end] != " " and _says_something(wording, kinds, i + 1, end):
                yield i + 1, end


def _introduces_a_host(wording: Wording, i: int) -> bool:
    """A plain "at" will do where the writer doesn't capitalise every word."""
    return (wording.keys[i - 1], wording.keys[i]) in _BEFORE_HOSTS or (
        wording.words[i] == "at" and _in_prose(wording, i)
    )


def _in_prose(wording: Wording, i: int) -> bool:
    return sum(word.islower() for word in wording.words[max(0, i - 4) : i]) >= 2


def _says_something(wording: Wording, kinds: list[Kind], start: int, end: int) -> bool:
    """No one is named by "the Mobile App", "the Rummy App" or "our Pune store"."""
    if kinds[end - 1] is Kind.NEVER or (kinds[start] is Kind.NEVER and wording.keys[start] not in word_list("openers")):
        return False
    if not word_list("generic").isdisjoint(wording.keys[start:end]) or wording.keys[end - 1] in word_list("address"):
        return False
    if Kind.PLACE in kinds[start:end]:
        return False
    return end - start > 1 or kinds[start] in (Kind.COMMON, Kind.PERSON, Kind.COINED)


def _is_capitalised(word: str) -> bool:
    return word[0].isupper() and "." not in word
