"""A mail taken apart: what its writer wrote, what they enclosed, and whether a machine sent it."""

import datetime as dt
import email
import hashlib
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.policy import Compat32
from email.utils import parsedate_to_datetime
from itertools import islice

from ucc1909.gateway.channels.mail.bodies import decoded, html_text, unflowed
from ucc1909.gateway.channels.mail.labels import labelled

_LONGEST_PART = 300_000
_LONGEST_TEXT = 20_000
_LONGEST_HEADER = 4000
_MOST_PARTS = 20
_MOST_ENCLOSED = 6
_MOST_BOUNDARIES = 2000
_MOST_LINES = 200_000

_MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,200}>")
_MACHINE_HEADERS = ("List-Id", "List-Unsubscribe", "List-Post", "X-Autoreply", "X-Autorespond", "X-Failed-Recipients")
_MACHINE_NAME = re.compile(
    r"(?:\A|[<\s])(?:mailer-daemon|postmaster|no[-_.]?reply|do[-_.]?not[-_.]?reply|owner-[\w.-]+|[\w.-]+-(?:request|bounces))@",
    re.IGNORECASE,
)
_MACHINE_SUBJECT = re.compile(r"auto(?:matic)?[ -]?(?:reply|response)|out of (?:the )?office|undeliver", re.IGNORECASE)

_MARKS = re.compile(r"\A(?: ?>)+ ?")
# The line with which a mail program introduces another mail. It may have been broken in two.
_INTRODUCTION = re.compile(
    r"(?:-{2,} ?(?:forwarded|original) (?:message|mail) ?-{2,}|begin forwarded message:|_{20,}"
    r"|on (?=.{0,60}\d{4}|.{0,60}\d:\d\d).{5,200}\swrote ?:|.{0,200}@.{0,80}\s(?:wrote|ने लिखा) ?:)\s*\Z",
    re.IGNORECASE | re.DOTALL,
)
_HEADER = re.compile(r"\*?(from|sent|date|to|cc|subject|reply-to) ?:\*?(.*)", re.IGNORECASE)


@dataclass(frozen=True, slots=True, kw_only=True)
class Letter:
    # The same for every delivery of one mail.
    key: str
    message_id: str | None
    answers: tuple[str, ...]
    written_at: dt.datetime | None
    subject: str
    own: str
    # Each mail that it quotes or forwards, the newest first.
    enclosed: tuple[str, ...]
    is_automatic: bool
    wants_no_reply: bool

    @property
    def text(self) -> str:
        return "\n\n".join((self.own, *self.enclosed))[: 2 * _LONGEST_TEXT]


class Unreadable(ValueError):
    """No mail program makes such a mail. Taking it apart would be slow, or has failed."""


class _Lenient(Compat32):
    """The older policy passes over most broken headers, but is slow to split a very long one."""

    def header_source_parse(self, sourcelines: list[str]) -> tuple[str, str]:
        name, value = super().header_source_parse(sourcelines)
        return name, value[:_LONGEST_HEADER]


def open_letter(data: bytes, return_path: str) -> Letter:
    if data.count(b"\n--") > _MOST_BOUNDARIES or data.count(b"\n") + data.count(b"\r") > 2 * _MOST_LINES:
        raise Unreadable
    try:
        message = email.message_from_bytes(data, policy=_Lenient())
        parts = list(islice(_parts(message), _MOST_PARTS))
    except (RecursionError, TypeError, ValueError):
        raise Unreadable from None
    own, *enclosed = _split("\n".join(_text(part) for part, is_attached in parts if not is_attached))
    for part in (part for part, is_attached in parts if is_attached):
        enclosed += _split(_text(part))
    enclosed = [text for text in enclosed if text][:_MOST_ENCLOSED]
    identity = [_header(message, name) for name in ("Message-ID", "From", "Date", "Subject")]
    return Letter(
        key=hashlib.sha256(json.dumps([identity, own, enclosed]).encode()).hexdigest()[:32],
        message_id=next(iter(_MESSAGE_ID.findall(identity[0])), None),
        answers=tuple(_MESSAGE_ID.findall(_header(message, "References") + _header(message, "In-Reply-To"))),
        written_at=_moment(_header(message, "Date")),
        subject=_header(message, "Subject"),
        own=own,
        enclosed=tuple(enclosed),
        is_automatic=_is_automatic(message, return_path),
        wants_no_reply=bool(re.search("all|autoreply", _header(message, "X-Auto-Response-Suppress"), re.IGNORECASE)),
    )


def _parts(message: Message, *, is_attached: bool = False, in_file: bool = False) -> Iterator[tuple[Message, bool]]:
    """The parts that hold text, each with whether it is an attachment or belongs to one."""
    is_attached = is_attached or message.get_content_disposition() == "attachment"
    if not (message.is_multipart() or in_file) and ".eml" in _header(message, "Content-Disposition").lower():
        # A saved mail, attached like any other file.
        saved = email.message_from_bytes(_payload(message)[:_LONGEST_PART], policy=_Lenient())
        yield from _parts(saved, is_attached=True, in_file=True)
        return
    if not message.is_multipart():
        # A multipart whose boundary is wrong arrives here whole.
        if message.get_content_type() in ("text/plain", "text/html") or message.get_content_maintype() == "multipart":
            yield message, is_attached
        return
    inner = [part for part in message.get_payload() if isinstance(part, Message)]
    if message.get_content_subtype() == "alternative":
        inner = [part for part in inner if part.is_multipart() or _payload(part).strip()]
        inner = sorted(inner, key=lambda part: part.get_content_type() != "text/plain")[:1]
    for part in inner:
        is_enclosed = is_attached or message.get_content_maintype() == "message"
        yield from _parts(part, is_attached=is_enclosed, in_file=in_file)


def _payload(part: Message) -> bytes:
    payload = part.get_payload(decode=True)
    return payload if isinstance(payload, bytes) else b""


def _text(part: Message) -> str:
    text = decoded(_payload(part)[:_LONGEST_PART], _parameter(part, "charset"))
    if part.get_content_subtype() == "html":
        text = html_text(text)
    elif _parameter(part, "format") == "flowed":
        text = unflowed(text[:_LONGEST_TEXT], delete_space=_parameter(part, "delsp") == "yes")
    return text[:_LONGEST_TEXT]


def _parameter(part: Message, name: str) -> str | None:
    value = re.search(rf"""\b{name} ?= ?["']?([\w:.-]+)""", _header(part, "Content-Type").lower())
    return value[1] if value else None


def _header(message: Message, name: str) -> str:
    """On one line, with its encoded words decoded."""
    raw = next((value for key, value in message.raw_items() if key.lower() == name.lower()), "")
    text = decoded(raw.encode("utf-8", "surrogateescape"), None)
    if text.isascii():
        with suppress(HeaderParseError, ValueError):
            words = decode_header(text)
            text = "".join(word if isinstance(word, str) else decoded(word, charset) for word, charset in words)
    return " ".join(text.split())


def _moment(written: str) -> dt.datetime | None:
    with suppress(ValueError, OverflowError):
        moment = parsedate_to_datetime(written)
        return moment if moment.tzinfo else moment.replace(tzinfo=dt.UTC)
    return None


def _is_automatic(message: Message, return_path: str) -> bool:
    """By RFC 3834, and by the habits of the programs that ignore it."""
    return bool(
        "@" not in return_path
        or any(_MACHINE_NAME.search(name[:320]) for name in (return_path, _header(message, "From")))
        or _header(message, "Auto-Submitted").lower().partition(";")[0].strip() not in ("", "no")
        or _header(message, "Precedence").lower() in ("bulk", "list", "junk", "auto_reply")
        or any(name in message for name in _MACHINE_HEADERS)
        or message.get_content_type() == "multipart/report"
        or _MACHINE_SUBJECT.match(_header(message, "Subject"))
    )


def _split(text: str) -> list[str]:
    """The writer's own words, then each mail within them, without the lines that mail programs add."""
    lines = text[:_LONGEST_TEXT].split("\n")
    bare = [_MARKS.sub("", line).strip() for line in lines]
    # The texts, each with its depth of quotation. Words at a depth belong to the latest text at that depth.
    texts: list[list[str]] = [[]]
    at_depth = {0: texts[0]}
    index, is_introduced, quoted_label = 0, False, None
    while index < len(lines):
        if length := _introduction_length(bare, index):
            index, is_introduced = index + length, True
            continue
        marks = _MARKS.match(lines[index])
        depth = marks[0].count(">") if marks else 0
        if bare[index] and (is_introduced or depth not in at_depth):
            texts.append([])
            at_depth[depth], is_introduced = texts[-1], False
        if bare[index]:
            label = labelled(bare[index])
            if quoted_label and not depth and not label:
                # The writer answers under the quoted line of the format.
                at_depth[0].append(quoted_label)
            quoted_label = bare[index] if depth and label and not label.value else None
        at_depth.get(depth, []).append(bare[index])
        index += 1
    return ["\n".join(each).strip() for each in texts]


def _introduction_length(lines: list[str], start: int) -> int:
    """Its From and Date are those of a mail, and must never pass for the spam's."""
    if _INTRODUCTION.match(lines[start]):
        return 1
    if lines[start].startswith("On ") and _INTRODUCTION.match(" ".join(lines[start : start + 2])):
        return 2
    headers: dict[str, str] = {}
    for line in lines[start : start + 8]:
        if not (header := _HEADER.match(line)) or header[1].lower() in headers:
            break
        headers[header[1].lower()] = header[2]
    is_of_a_mail = "@" in headers.get("from", "") or {"from", "sent", "to", "subject"} <= set(headers)
    return len(headers) if is_of_a_mail and len(headers) > 1 else 0
