"""A description cut into words and links, and a quick way to find listed phrases among them.

spaCy's English tokenizer suits prose. Spam leaves out spaces ("Deals@Store,Rs20"), so it gets a tokenizer of its own.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files
from typing import Generic, TypeVar

from ucc1909.complaints.values import value

T = TypeVar("T")

JOINS = frozenset({" ", "-", " & ", "&", ".", ". ", "+ ", "+", "/", "*", "  "})

_LETTER = r"[\w\u0900-\u0963\u0970-\u0dff]"  # \w leaves out the vowel signs of Indian scripts
_HOST = r"(?:[\w-]{1,40}+\.){1,4}"
_SUFFIX = r"(?:com|in|org|net|co|io|app|ai|tv|xyz|info|biz|COM|IN|ORG|NET)\b(?!-)"
# A signature is often glued to the code that ends a short link: "ab.in/x7Kq-Team Zuvira".
_PATH = r"(?:(?!(?<=\w)(?:[.,*-]+(?:Team|T&C|TnC|Regards)|[.,](?:[A-Z][a-z]{2,20}){1,3}(?!\S)))\S)*+"
_LINK = (
    rf"(?:[hH]ttps?://|(?:www|WWW|Www)\.)\S{_PATH}"
    rf"|(?=[\w-]{{1,40}}+\.\w){_HOST}(?:[a-z]{{2,6}}/\S{_PATH}|{_SUFFIX}(?:/{_PATH})?)"
)
_PLAIN_WORD = r"[a-zA-Z0-9]++(?![^ ,])"  # most are, and need not be tried as links
_PIECE = re.compile(rf"(?! )({_PLAIN_WORD}|{_LINK}|{_LETTER}++(?:['’&][A-Za-z]{{1,2}}\b)?)")
_DISGUISES = str.maketrans("0134", "oiea")
_DISCOUNTS = frozenset({"off", "discount", "cashback", "disc", "via", "using"})
# Hindi is written with and without the nukta, and with either nasal mark.
_SPELLING = str.maketrans({"'": None, "’": None, "\u093c": None, "\u0901": "\u0902", "é": "e"})


@value
class Wording:
    """`gaps[i]` stands before `words[i]`, and one more gap ends the text. A link is one word."""

    words: list[str]
    keys: list[str]
    gaps: list[str]
    links: list[int]

    @classmethod
    def cut(cls, text: str) -> "Wording":
        pieces = _PIECE.split(text)
        words = pieces[1::2]
        joined = " ".join(words)
        has_link = "." in joined or "/" in joined
        links = [i for i, word in enumerate(words) if "." in word or "/" in word] if has_link else []
        return cls(words, fold(joined).split(" ") if words else [], pieces[::2], links)

    def spellings(self) -> list[str]:
        """Each word in the plain spelling that word lists use."""
        return [key if key.isalpha() else _undisguised(key) for key in self.keys]

    def text(self, start: int, end: int) -> str:
        return self.words[start] + "".join(self.gaps[i] + self.words[i] for i in range(start + 1, end))

    def follows_a_discount(self, start: int) -> bool:
        """A card or bank named here is only the way to pay: "10% off with ... cards"."""
        for i in range(start - 1, max(-1, start - 7), -1):
            if self.gaps[i + 1].endswith((". ", "! ", "\n")):
                return False
            if self.keys[i] in _DISCOUNTS:
                return True
        return False


def _undisguised(key: str) -> str:
    """Drops the number from "2bhk", and reads "l0an", spelled so to pass filters, as "loan"."""
    if not key.isascii():
        return key
    return "_" if "." in key or "/" in key else key.strip("0123456789").translate(_DISGUISES) or "_"


def fold(text: str) -> str:
    return text.lower().replace("'", "") if text.isascii() else text.lower().translate(_SPELLING)


def phrase_key(phrase: str) -> str:
    """Spacing is left out, so that "Big Basket" finds "bigbasket"."""
    return fold(phrase) if phrase.isalpha() else "".join(Wording.cut(phrase).keys)


class Phrases(Generic[T]):
    """Phrases by their `phrase_key`, each with a value."""

    def __init__(self, values: Mapping[str, T]) -> None:
        self.values = values
        self._beginnings = frozenset(key[:end] for key in values for end in range(1, len(key) + 1))

    def find(self, keys: Sequence[str], gaps: Sequence[str]) -> Iterator[tuple[int, int, T]]:
        """The start, end and value of the longest phrase at each place, without overlaps."""
        beginnings, values, count, taken = self._beginnings, self.values, len(keys), 0
        for start, key in enumerate(keys):
            if key not in beginnings or start < taken:
                continue
            end, found = start + 1, key
            if key in values:
                taken = end
            while end < count and (key := key + keys[end]) in beginnings and gaps[end] in JOINS:
                end += 1
                if key in values:
                    taken, found = end, key
            if taken > start:
                yield start, taken, values[found]


def read_lists(name: str) -> dict[str, list[str]]:
    """A data file's comma-separated entries under each `[heading]`."""
    lists: dict[str, list[str]] = {}
    entries: list[str] = []
    for line in (files(__package__) / "data" / name).read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            entries = lists.setdefault(line.strip("[]"), [])
        elif not line.startswith("#"):
            entries.extend(entry.strip() for entry in line.split(",") if entry.strip())
    return lists
