"""What a phone's screen says: the recognised lines of an SMS thread or a call log go in, and facts come out."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ucc1909.complaints.numbers import to_e164
from ucc1909.complaints.registers import HeaderRegister
from ucc1909.complaints.senders import Sender, UccType
from ucc1909.nlp.dates import read_date
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Facts
from ucc1909.nlp.normalise import normalise
from ucc1909.nlp.senders import is_code, read_sender
from ucc1909.nlp.times import find_times

# The least confidence in any character of a sender, of a date, and of a message's words.
_SURE_OF_SENDER, _SURE_OF_DATE, _LEGIBLE = 0.9, 0.7, 0.4
# Lengths are in widths of the screen.
_STATUS_BAR_END, _TITLE_BAR_END, _INCOMING_MARGIN = 0.11, 0.4, 0.22
_TOUCHING, _ALIGNED, _PADDING = 0.015, 0.02, 0.045

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_DAY = (
    rf"today|yesterday|\d{{1,4}}[/-]\d\d?(?:[/-]\d{{2,4}})?|{_WEEKDAY}"
    rf"|(?:\d\d? ?{_MONTH}|{_MONTH} ?\d\d?)(?:,? ?20\d\d)?"
)
_CLOCK = re.compile(r"\d\d?:\d\d(?: ?[ap]\.?m\b\.?)?", re.IGNORECASE)
_STAMP = re.compile(
    rf"(?<![a-z\d])(?:(?:{_DAY}|{_CLOCK.pattern})(?:[ ,.•·|-]|at){{0,6}}){{1,4}}(?![a-z\d])", re.IGNORECASE
)
_BESIDE_STAMP = re.compile(r"sim ?\d?|sms|text message|jio|airtel|vi|bsnl|[\W\d]", re.IGNORECASE)
_COMPOSER = re.compile(
    r"\W*(?:(?:text|type a|enter|rcs) message\W*(?:sms|rcs)?|.*can.?t (?:accept replies|reply to).*"
    r"|.*(?:doesn.?t|does not) support repl.*)\W*",
    re.IGNORECASE,
)
_NOTICE = re.compile(
    r"\W*(?:report (?:junk|spam)|(?:the|this) sender is not in your.*|learn more|tap to load preview|(?:sms|message)"
    r"|(?:\d+ )?(?:unread|new)(?: messages?)?|add (?:to )?contacts?|block(?: number)?|not spam|texting with .*)\W*",
    re.IGNORECASE,
)
_CALL_SCREEN = re.compile(r"\W*(?:recents|recent calls|keypad|call (?:details|logs?|history|info))\W*", re.IGNORECASE)
_DIRECTION = re.compile(r"\W*(incoming|missed|outgoing|declined|rejected|dialled)(?: call)?(?![a-z]| [a-z])", re.I)
_NUMBER = re.compile(r"[^\w+]*(\+?\d[\d -]{5,18}\d)(?: ?\(\d+\))?[^\w.…]*")
_ARROWS = " ←<‹>›〈〉⋮:∨,"
_LOOK_ALIKE = re.compile(r"[A-Z][01]|[01][A-Z]|\d[OIl]|[OIl]\d|[A-Z]l|l[A-Z]")
_NOT_LATIN = re.compile(r"[\u0370-\u1fff\u2e80-\ud7ff\ufffd]")

When = tuple[dt.date | None, dt.time | None]


@dataclass(frozen=True, slots=True)
class Line:
    """A line of text and its box, in widths of the screen. U+FFFD in `text` says that some of it went unread."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    # Where the plain background that the line stands on begins, such as the top of its bubble.
    panel_top: float
    # One for each character.
    confidences: tuple[float, ...]

    @property
    def is_centred(self) -> bool:
        return self.left > 0.1 and abs(self.left + self.right - 1) < 0.06

    def is_read(self, confidence: float) -> bool:
        sure = all(each >= confidence for char, each in zip(self.text, self.confidences, strict=True) if char.isalnum())
        return sure and not _NOT_LATIN.search(self.text)

    def is_aligned(self, other: "Line") -> bool:
        return abs(self.left - other.left) < _ALIGNED

    def is_just_under(self, other: "Line") -> bool:
        height = other.bottom - other.top
        in_column = self.is_aligned(other) or (self.is_centred and other.is_centred)
        return in_column and abs(self.top - other.bottom) < height / 2


Block = list[Line]


def read_screen(lines: Iterable[Line], now: dt.datetime, headers: HeaderRegister) -> Facts:
    """The sender, date, time and text of the last spam shown. "Today" is the day of `now`."""
    shown = _under_status_bar(_in_rows(line for line in lines if not _is_icon(line)))
    return _read_calls(shown, now) if _shows_calls(shown) else _read_thread(shown, now, headers)


def _is_icon(line: Line) -> bool:
    """An arrow, an avatar's letter or a count of unread messages, but not a short divider in another script."""
    if line.is_centred and line.top > _TITLE_BAR_END:
        return False
    is_count = line.top < _TITLE_BAR_END and re.fullmatch(r"[<‹]? ?\d{1,3}", line.text)
    return bool(is_count) or (line.right - line.left < 0.08 and len(re.findall("[A-Za-z0-9]", line.text)) < 2)


def _in_rows(lines: Iterable[Line]) -> list[Line]:
    """In reading order, with the pieces of a line that was found in parts put together."""
    rows: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.top + line.bottom):
        if rows and (line.top + line.bottom) / 2 < rows[-1][0].bottom - _TOUCHING:
            rows[-1].append(line)
        else:
            rows.append([line])
    ordered: list[Line] = []
    for row in rows:
        first, *rest = sorted(row, key=lambda line: line.left)
        ordered.append(first)
        for line in rest:
            last = ordered[-1]
            if line.left - last.right < _ALIGNED:
                confidences = (*last.confidences, 1.0, *line.confidences)
                ordered[-1] = replace(last, text=f"{last.text} {line.text}", right=line.right, confidences=confidences)
            else:
                ordered.append(line)
    return ordered


def _under_status_bar(lines: list[Line]) -> list[Line]:
    for line in lines:
        if line.top + line.bottom < 2 * _STATUS_BAR_END and _CLOCK.search(line.text) and len(line.text) < 25:
            return [other for other in lines if (other.top + other.bottom) / 2 > line.bottom]
    return lines


def _shows_calls(lines: Sequence[Line]) -> bool:
    texts = [line.text for line in lines]
    has_message = any(_COMPOSER.fullmatch(text) or len(re.findall(r"[A-Za-z]{2,}", text)) > 5 for text in texts)
    return not has_message and any(_CALL_SCREEN.fullmatch(text) or _DIRECTION.match(text) for text in texts)


def _read_thread(lines: list[Line], now: dt.datetime, headers: HeaderRegister) -> Facts:
    blocks = [block for block in _blocks(lines) if not _is_notice(block)]
    has_title = bool(blocks) and _is_title(blocks[0], blocks[1:])
    title, body = (blocks[0], blocks[1:]) if has_title else ([], blocks)
    bubbles = [block for block in body if not _is_label(block)]
    incoming = [block for block in bubbles if block[0].left < _INCOMING_MARGIN and not _is_reply_chip(block)]
    if not incoming:
        return Facts()
    spam = incoming[-1]
    senders = {sender for line in title if (sender := _title_sender(line, headers))}
    sender = senders.pop() if len(senders) == 1 else None
    date, time = _when_sent(spam, bubbles, [block for block in body if _is_label(block)], now)
    text = " ".join(" ".join(line.text for line in spam).split())
    is_legible = all(line.is_read(_LEGIBLE) for line in spam) and len(text) <= MAX_TEXT_LENGTH
    return Facts(sender, date, time, text if is_legible else None, ucc_type=UccType.SMS if sender else None)


def _blocks(lines: Iterable[Line]) -> list[Block]:
    """Lines that belong together. A blank line inside a bubble doesn't end it."""
    blocks: list[Block] = []
    for line in lines:
        for block in blocks[-2:]:
            last = block[-1]
            in_one_bubble = abs(block[0].top - line.panel_top) < _PADDING and line.top - last.bottom < 0.15
            if line.is_just_under(last) or (line.is_aligned(last) and in_one_bubble):
                block.append(line)
                break
        else:
            blocks.append([line])
    return blocks


def _is_furniture(line: Line) -> bool:
    return bool(_COMPOSER.fullmatch(line.text) or _NOTICE.fullmatch(line.text))


def _is_notice(block: Block) -> bool:
    """The app's own words, which may wrap or have a second line misread."""
    begins_as_one = block[0].is_centred and _is_furniture(block[0]) and block[0].left < _INCOMING_MARGIN
    is_wrapped = len(block) == 2 and _COMPOSER.fullmatch(" ".join(line.text for line in block))
    return begins_as_one or bool(is_wrapped) or all(map(_is_furniture, block))


def _is_title(block: Block, below: Sequence[Block]) -> bool:
    """A title stands clear of the column of messages, which the end of a bubble or a caller in a list doesn't."""
    first = block[0]
    has_arrow = first.text[0] in "←<‹"
    stands_clear = first.left > 0.1 and not any(first.is_aligned(b[0]) for b in below if not _is_label(b))
    is_on_top = first.top < _TITLE_BAR_END and first.left < 0.5 and len(block) <= 2
    return is_on_top and (has_arrow or stands_clear) and not any(map(_is_stamp, block))


def _is_label(block: Block) -> bool:
    """A divider or a time, as against a message."""
    is_divider = all(line.is_centred for line in block) and block[0].left > _INCOMING_MARGIN
    return is_divider or all(_is_stamp(line) or _is_furniture(line) for line in block)


def _is_reply_chip(block: Block) -> bool:
    return len(block) == 1 and len(block[0].text.split()) < 3 and block[0].right - block[0].left < 0.3


def _is_stamp(line: Line) -> bool:
    rest, stamps = _STAMP.subn("", line.text)
    return stamps == 1 and not re.search(r"\d\d", rest) and not _BESIDE_STAMP.sub("", rest)


def _title_sender(line: Line, headers: HeaderRegister) -> Sender | None:
    written = normalise(line.text).strip(_ARROWS)
    if not line.is_read(_SURE_OF_SENDER) or written.endswith((".", "…")):
        return None
    mention = read_sender(written, 0, len(written), headers)
    sender = mention.sender if mention else None
    if not sender or not sender.is_header:
        return sender
    # A saved contact's name stands in the same place as a header.
    if written != written.upper() and not sender.prefix:
        return None
    if headers.owner(sender.id):
        return sender
    is_header = sender.prefix or sender.suffix or sender.id.isdigit() or is_code(sender.id)
    return sender if is_header and len(sender.id) == 6 and not _LOOK_ALIKE.search(written) else None


def _when_sent(spam: Block, bubbles: Sequence[Block], labels: Sequence[Block], now: dt.datetime) -> When:
    """From the stamp beside the spam, and else from the divider over it."""
    date = time = None
    own: list[Line] = []
    for label in labels:
        line = next(filter(_is_stamp, label), label[-1])
        nearest = min(bubbles, key=lambda bubble: _distance(line, bubble))
        is_divider = line.is_centred and _distance(line, nearest) > _TOUCHING
        if not is_divider and nearest is spam:
            own.append(line)
        elif line.top < spam[0].top and is_divider:
            # A divider that can't be read still ends the day before it.
            date, time = _when(line, now) if _is_stamp(line) else (None, None)
            if any(line.top < bubble[0].top < spam[0].top for bubble in bubbles):
                time = None
        elif line.top < spam[0].top and _names_day(line):
            date = time = None
    for line in own:
        own_date, own_time = _when(line, now)
        date, time = own_date if _names_day(line) else date, own_time or time
    return _unless_future(date, time, now)


def _distance(line: Line, block: Block) -> float:
    return max(block[0].top - line.bottom, line.top - block[-1].bottom, 0)


def _read_calls(lines: list[Line], now: dt.datetime) -> Facts:
    """The latest call, if all that are shown came from one number."""
    numbers = {line: to_e164(match[1]) for line in lines if (match := _NUMBER.fullmatch(normalise(line.text)))}
    callers = {number if line.is_read(_SURE_OF_SENDER) else None for line, number in numbers.items()}
    caller = callers.pop() if len(callers) == 1 else None
    if not caller or any(_is_another_caller(line, list(numbers)) for line in lines):
        return Facts(ucc_type=UccType.CALL)
    date, time = _when_called(lines, list(numbers), now)
    return Facts(Sender(caller), date, time, ucc_type=UccType.CALL)


def _is_another_caller(line: Line, numbers: Sequence[Line]) -> bool:
    """A name in the callers' column."""
    if line in numbers or not line.is_aligned(numbers[0]) or any(map(line.is_just_under, numbers)):
        return False
    return not (_is_stamp(line) or _is_furniture(line) or _CALL_SCREEN.match(line.text) or _DIRECTION.match(line.text))


def _when_called(lines: list[Line], numbers: Sequence[Line], now: dt.datetime) -> When:
    start = lines.index(numbers[0])
    directions = [line for line in lines[start:] if _DIRECTION.match(line.text)]
    if directions and re.search("outgoing|dialled", directions[0].text, re.IGNORECASE):
        return None, None
    end = min((line.top for line in (*numbers[1:2], *directions[1:2])), default=float("inf"))
    stamps = [line for line in lines[start:] if line.bottom < end + _TOUCHING and _STAMP.search(line.text)]
    clocks = [line for line in stamps if _CLOCK.search(line.text)]
    if dated := next(filter(_names_day, clocks), None):
        return _unless_future(*_when(dated, now), now)
    headings = [line for line in lines[:start] if _is_stamp(line) and _names_day(line)]
    day = next(filter(_names_day, headings[-1:] + stamps), None)
    # Of two clocks, one is how long the call lasted.
    time = _when(clocks[0], now)[1] if len(clocks) == 1 and not clocks[0].text.startswith("00:") else None
    return _unless_future(_when(day, now)[0] if day else None, time, now)


def _day_words(line: Line) -> str:
    stamp = _STAMP.search(line.text)
    return re.sub(r"\bat\b|[•·|.]", " ", _CLOCK.sub(" ", stamp[0])).strip(" ,-") if stamp else ""


def _names_day(line: Line) -> bool:
    return bool(_day_words(line))


def _when(line: Line, now: dt.datetime) -> When:
    if not line.is_read(_SURE_OF_DATE):
        return None, None
    words, clock = _day_words(line), _CLOCK.search(line.text)
    mention = read_date(words, now.date()) if words else None
    times = find_times(clock[0]) if clock else []
    date = mention.date if mention else None
    if date and (weekday := re.match(_WEEKDAY, words.lower())):
        # A phone says "Today" for today, so today's weekday alone is some other week's.
        is_other_week = date == now.date() and weekday[0] == words.lower()
        date = None if is_other_week or not weekday[0].startswith(_WEEKDAYS[date.weekday()]) else date
    return date, times[0].time if times else None


def _unless_future(date: dt.date | None, time: dt.time | None, now: dt.datetime) -> When:
    """A time still to come today shows that the screenshot was taken on an earlier day."""
    return None if date == now.date() and time and time > now.time() else date, time
