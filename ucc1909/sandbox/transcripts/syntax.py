"""The pieces that a transcript's lines are made of, read and written. A bad piece raises `ValueError`."""

import datetime as dt
import json
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from ucc1909.complaints.calendar import INDIA

NOTHING = "nothing"
# `{urn}`, `{urn:1}`, `{urn:+919800000002}` or `{urn:+919800000002:1}`.
URN = re.compile(r"\{urn(?::(?P<phone>\+[0-9]+))?(?::(?P<place>[1-9][0-9]{0,3}))?\}")

_STRAIGHT = str.maketrans("“”„‘’", '"""\'\'')
_QUOTED = r'"(?:[^"\\]|\\.)*"|[“”„](?:[^“”\\]|\\.)*[“”"]'
_FIELD = re.compile(rf"(\w+)\s*=(?:\s*({_QUOTED}|'[^']*'|[‘’][^‘’]*[‘’]|\[[^\]]*\])|([^\s\"“”'‘’\[]\S*|))(?:\s+|$)")
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)")
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", '"': '"'}
_SECONDS = {"d": 86400, "h": 3600, "m": 60, "s": 1}
_SPAN = re.compile(r"([0-9]{1,7})\s*(d(?:ays?)?|h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?)\s*")
_LONGEST_WAIT = dt.timedelta(days=3660)
_GAP = re.compile(r"\.\.\.|…")


def unquote(written: str) -> str | None:
    """What is inside straight or curly double quotes, or None if `written` is not one quoted string."""
    if not re.fullmatch(_QUOTED, written):
        return None
    inside = _ESCAPE.sub(lambda e: chr(int(e[1][1:], 16)) if e[1][1:] else _ESCAPED.get(e[1], e[0]), written[1:-1])
    return inside.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def quote(text: str) -> str:
    escapes = {plain: f"\\{letter}" for letter, plain in _ESCAPED.items()}
    inside = "".join(escapes.get(c) or (f"\\u{ord(c):04x}" if c < " " else c) for c in text)
    return '"{}"'.format(inside.replace("{urn", "\\u007burn"))


def fields(written: str) -> dict[str, str]:
    """`a=1 b="two words"`, with each value still as it was written."""
    found: dict[str, str] = {}
    at = 0
    while at < len(written) or not found:
        if not (field := _FIELD.match(written, at)):
            raise ValueError(f"expected field=value, with a value that has spaces in quotes, at {written[at:]!r}")
        if field[1] in found:
            raise ValueError(f"{field[1]} is given twice")
        found[field[1]], at = field[2] or field[3], field.end()
    return found


def value(written: str) -> str | bool | list[str] | None:
    if (inside := unquote(written)) is not None:
        return inside
    if written.startswith(("'", "‘", "’")):
        return written[1:-1]
    if written.startswith("["):
        return _items(written[1:-1])
    return {"null": None, "true": True, "false": False}.get(written, written)


def is_value(written: str, actual: object) -> bool:
    """Whether a value of the API's JSON is the one written. A list may go without its brackets."""
    expected = value(written)
    if isinstance(actual, list):
        return [str(item) for item in actual] == (_items(expected) if isinstance(expected, str) else expected)
    if actual is None or isinstance(actual, bool):
        return expected is actual
    return isinstance(expected, str) and expected.translate(_STRAIGHT) == str(actual).translate(_STRAIGHT)


def write_value(actual: object) -> str:
    if not isinstance(actual, str):
        return json.dumps(actual, ensure_ascii=False)
    return actual if re.fullmatch(r"[\w+:.-]+", actual) and value(actual) == actual else quote(actual)


def span(written: str) -> dt.timedelta:
    parts = list(_SPAN.finditer(written.lower()))
    if not parts or "".join(part[0] for part in parts) != written.lower():
        raise ValueError(f"{written!r} is not a length of time such as 30s, 10m, 1h30m or 2d")
    total = dt.timedelta(seconds=sum(int(part[1]) * _SECONDS[part[2][0]] for part in parts))
    if total > _LONGEST_WAIT:
        raise ValueError(f"the longest wait is {_LONGEST_WAIT.days}d")
    return total


def write_span(time: dt.timedelta) -> str:
    left, parts = round(time.total_seconds()), []
    for unit, seconds in _SECONDS.items():
        count, left = divmod(left, seconds)
        parts += [f"{count}{unit}"] if count else []
    return "".join(parts) or "0s"


def moment(written: str) -> dt.datetime:
    try:
        read = dt.datetime.fromisoformat(" ".join(written.split()))
    except ValueError:
        read = None
    if read is None or not 2000 <= read.year < 2100:
        raise ValueError(f"{written!r} is not a time of this century, written as 2026-12-21 10:00")
    return read if read.tzinfo else read.replace(tzinfo=INDIA)


def write_moment(time: dt.datetime) -> str:
    return f"{time.astimezone(INDIA):%Y-%m-%d %H:%M:%S}".removesuffix(":00")


@dataclass(frozen=True, slots=True)
class Message:
    """A reply or a later text; or what a line expects of one."""

    prompts: tuple[str, ...] = ()
    words: str = ""

    @classmethod
    def parse(cls, written: str) -> Self:
        if written.lower() == NOTHING:
            return cls()
        ids = re.match(r"\[([\w\s,.]*)\]\s*", written)
        if written.startswith("[") and not ids:
            raise ValueError("prompt ids are written as [one] or [one,two]")
        words = written[ids.end() :] if ids else written
        message = cls(tuple(_items(ids[1])) if ids else (), words if (inside := unquote(words)) is None else inside)
        if not (message.prompts or _GAP.sub("", message.words).strip()):
            raise ValueError(f"expected [prompt ids], words or `{NOTHING}`")
        return message

    def __bool__(self) -> bool:
        return bool(self.prompts or self.words)

    def __str__(self) -> str:
        ids = f"[{','.join(self.prompts)}]" if self.prompts else ""
        return " ".join([ids, *self.words.split()]).strip() or NOTHING

    def fits(self, actual: "Message") -> bool:
        pattern = ".*?".join(re.escape(_folded(piece)) for piece in _GAP.split(self.words))
        return set(self.prompts) <= set(actual.prompts) and re.search(pattern, _folded(actual.words)) is not None


def write_messages(messages: Iterable[Message]) -> str:
    return "\n".join(map(str, messages)) or NOTHING


def with_whole_numbers(words: str) -> str:
    """A call reads a number out digit by digit."""
    return re.sub(r"(?<=\b[0-9])[,.]? (?=[0-9]\b)", "", words)


def _items(written: str) -> list[str]:
    return [item for each in written.translate(_STRAIGHT).split(",") if (item := each.strip().strip("\"'"))]


def _folded(words: str) -> str:
    """Without the differences that an editor makes."""
    return with_whole_numbers(" ".join(unicodedata.normalize("NFKC", words).translate(_STRAIGHT).casefold().split()))
