"""What a layout is, what may precede one, and the standard one that operators teach."""

import datetime as dt
import re

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.complaints.values import value
from ucc1909.nlp.dates import DateMention, read_date
from ucc1909.nlp.fields import Mention
from ucc1909.nlp.senders import Form, SenderMention, is_code, read_sender
from ucc1909.nlp.times import TimeMention, find_times

Span = tuple[int, int]

_OPERATOR = r"(?:airtel|jio|vi|vodafone(?: idea)?|bsnl|mtnl)"
_SPAM = r"(?:(?:suspected|likely|potential|possible) )?(?:spam|fraud|scam)(?: (?:alert|warning|sms|message))?"
_PREAMBLE = re.compile(
    rf"\s*(?:(?:comp(?:\W{{1,2}}tel\.? ?(?:no|number)(?![a-z])|\s+tel\b|\b)(?![-'&])"
    rf"|[\[(]?{_OPERATOR}(?: (?:warning|alert)\b[ :-]*| ?[:-] ?| (?=suspected)){_SPAM}\b[\])]?"
    rf"|[\[(<]{_SPAM}[\])>]|(?:suspected|likely|potential|possible) spam(?= ?[:|\n-])"
    r"|(?:complaint?|ucc)(?=[ :]+(?:\+?\d{10}|[a-z]{2}-\w))"
    r"|(?-i:SPAM)(?: alert| warning)?(?= ?[:|])"
    r"|(?:fwd?|forwarded(?: message)?)(?=:))[\s,;:|.!-]*){0,3}",
    re.IGNORECASE,
)
_STANDARD_END = re.compile(
    r", *+(?P<date>\d\d?([/.-])\d\d?\2(?:\d\d){1,2})(?:[, ] *+(?P<time>\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?))?\Z"
)


@value
class Layout:
    """The fields of a message, and the spans of it that are left as its description."""

    sender: SenderMention | None
    date: DateMention | None
    time: TimeMention | None
    description: list[Span]
    sure: bool = True  # False if another field could as well be the sender


def preamble_end(text: str) -> int:
    """Where the subscriber's text begins, after "COMP TEL NO" and an operator's spam warning."""
    match = _PREAMBLE.match(text)
    return match.end() if match else 0


def read_standard(text: str, today: dt.date, headers: HeaderRegister) -> Layout | None:
    """The layout that operators teach, "description, sender, dd/mm/yy", read without a look inside the description."""
    text = text.rstrip()
    if not (last := _STANDARD_END.search(text, max(0, len(text) - 40))):
        return None
    description, _, middle = text[: last.start()].rpartition(",")
    if not (sender := read_sender(text, last.start() - len(middle), last.start(), headers, in_place=True)):
        return None
    if sender.form is Form.WORD and is_plain_sender(description, headers):
        return None
    first, _, rest = description.partition(",")
    if rest and sender.form is Form.NUMBER and is_coded_header(read_sender(first, 0, len(first), headers)):
        return None  # the header came first, and the spam ends in its own number
    end = len(description.rstrip())
    time = next(iter(find_times(last["time"])), None) if last["time"] else None
    sure = not (rest and is_plain_sender(first, headers))
    return Layout(sender, read_date(last["date"], today), time, [(0, end)] if end else [], sure)


def is_plain_sender(text: str, headers: HeaderRegister) -> bool:
    mention = read_sender(text, 0, len(text), headers)
    return bool(mention and mention.sender and mention.form > Form.WORD)


def is_coded_header(mention: Mention | None) -> bool:
    """A header that can't be a word of the spam, as a number in it can be the spam's own."""
    sender = mention.sender if isinstance(mention, SenderMention) else None
    return bool(sender and len(sender.id) == 6 and (sender.network.operator or is_code(sender.id)))
