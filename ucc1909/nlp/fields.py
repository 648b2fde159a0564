"""Everything in a message that could be its sender, date or time field, with its label and its surroundings."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.nlp.cues import END, START, before, blank, phrases
from ucc1909.nlp.dates import DateMention, find_dates, read_date
from ucc1909.nlp.facts import Problem
from ucc1909.nlp.senders import Form, SenderMention, find_senders, is_code, read_sender
from ucc1909.nlp.times import TimeMention, find_times

Mention = SenderMention | DateMention | TimeMention

_NO = r"(?:number|num|no|nos|id|name|नंबर)"
_THEN = r"(?: (?:is|was))?[ .:=#-]*[\"'<(\[]?\n?\Z"
# A spam never calls its own number "sender"; it does say "Mobile:".
_SENDER_NAME = (
    r"(?:(?:ucc|spam|sms) )?(?:sender|header|caller|spammer|telemarketer)(?:'s)?(?: ?/ ?header)?"
    rf"(?: (?:phone|mobile))?(?: ?{_NO})?"
    rf"|(?:comp )?tel\.? ?no|(?:calling|spam|ucc) {_NO}|प्रेषक|भेजने वाला"
)
_SENDER_LABEL = phrases(
    rf"(?P<plain>{_SENDER_NAME})|(?:(?:rec[ei]{{2}}ved|sent) )?from(?: {_NO})?"
    rf"|(?:mobile|mob|phone|ph|tel|telephone|मोबाइल|फोन)\.?(?: ?{_NO})?|number|num|no|नंबर",
    _THEN,
)
_DATE_LABEL = phrases(
    r"(?P<plain>(?:(?:ucc|spam) )?(?:dated?|dt)(?: of (?:the )?(?:ucc|call|sms|spam|message))?(?: ?(?:&|and|/) ?time)?"
    r"|rec[ei]{2}ved(?: on)?|when|दिनांक|तारीख|तिथि|tarikh)|on",
    _THEN,
)
_TIME_LABEL = phrases(r"(?P<plain>time|समय)|(?:at )?(?:around|about|approx)|at", _THEN)
_LABELS = {SenderMention: _SENDER_LABEL, DateMention: _DATE_LABEL, TimeMention: _TIME_LABEL}

_PART_OF_DAY = r"morning|afternoon|evening|night|subah|shaa?m|raat|dopahar|सुबह|शाम|रात|दोपहर"
_TRAILING = re.compile(rf"(?:,? (?:in the |at )?(?:{_PART_OF_DAY}|ko|को|hrs|ist){END})*", re.IGNORECASE)
_SAME_DATE = re.compile(r"[ ,(.-]*(?:(?:no|sorry|nahi|i mean|actually|नहीं)[ ,.-]*){0,3}", re.IGNORECASE)
_SEGMENT = re.compile(r"[^,;|\s](?:[^,;|\n\t]*[^,;|\s])?")
_LONGEST_FIELD = 40
_MOST_DATES = 12  # more are a timetable, not one date said twice
_DATE_SHAPED = re.compile(r"[\dxdmy?]{1,4}([/.-])[\dxdmy?]{1,3}\1[\dxdmy?]{0,5}", re.IGNORECASE)
_DAY_ALONE = re.compile(r"(?:the )?\d\d?(?:st|nd|rd|th)|\d\d?[ /.-]\d\d?(?:[ /.-](?:20)?\d\d)?", re.IGNORECASE)
_BARE_WORD = re.compile(rf"{START}[A-Za-z0-9]{{3,11}}{END}")
_OPENS = re.compile(r"(?:\A|[,;|\n\t]|(?<=\s)[/-](?=\s)|(?:omplaint|शिकायत) ?:)[ \"'<(\[*]*\Z")
_ASIDE = re.compile(r" ?\([A-Za-z ]{2,20}\)(?= ?[,;|\n])")
_CLOSES = re.compile(r"[ \"'>)\]*.!]*(?:\Z|[,;|\n\t]|(?<=\s)[/-](?=\s))")


@dataclass(frozen=True, slots=True)
class Field:
    """A mention with its label. It `opens` or `closes` where a separator, or an end of the text, is on that side."""

    mention: Mention
    start: int
    end: int
    opens: bool
    closes: bool
    labelled: bool
    named: bool  # its label leaves no doubt: "Sender", "Date"

    @property
    def alone(self) -> bool:
        return self.opens and self.closes


def find_fields(text: str, today: dt.date, headers: HeaderRegister) -> list[Field]:
    """The possible fields of `text`, in order."""
    dates = whole_dates(text, find_dates(text, today), today)
    mentions: list[Mention] = [*dates, *find_times(text)]
    mentions += _lone_dates(blank(text, _spans(mentions)), today)
    mentions += find_senders(blank(text, _spans(mentions)), headers)
    mentions += _bare_headers(text, mentions, headers)
    fields = sorted((_field(text, mention) for mention in mentions), key=lambda field: field.start)
    return _with_keyed_date(text, fields, today)


def whole_dates(text: str, dates: list[DateMention], today: dt.date) -> list[DateMention]:
    """`dates`, with "Sunday, 20/12" and "Friday, no, Saturday" each made one."""
    if len(dates) > _MOST_DATES:
        return dates
    whole: list[DateMention] = []
    for date in dates:
        if whole and _SAME_DATE.fullmatch(text, whole[-1].end, date.start) and date.end - whole[-1].start < 80:
            first = whole[-1]
            both_in_figures = text[first.start].isdigit() and not text[first.end : date.start].strip(" ,(.-")
            if not both_in_figures and (one := read_date(text[first.start : date.end], today)):
                whole[-1] = replace(one, start=first.start, end=date.end)
                continue
        whole.append(date)
    return whole


def _spans(mentions: list[Mention]) -> list[tuple[int, int]]:
    return [(mention.start, mention.end) for mention in mentions]


def _segments(text: str) -> Iterator[re.Match[str]]:
    return (segment for segment in _SEGMENT.finditer(text) if len(segment[0]) <= _LONGEST_FIELD)


def _lone_dates(text: str, today: dt.date) -> Iterator[DateMention]:
    """Dates that show as such only by filling a field: "20th", or a garbled "20/122/6"."""
    for segment in _segments(text):
        if _DAY_ALONE.fullmatch(segment[0]) and (date := read_date(segment[0], today)):
            yield replace(date, start=segment.start(), end=segment.end())
        elif _DATE_SHAPED.fullmatch(segment[0]) and len(segment[0]) <= 10:
            yield DateMention(*segment.span(), None, Problem.BAD_DATE)


def _bare_headers(text: str, known: list[Mention], headers: HeaderRegister) -> list[SenderMention]:
    """Senders that show as such only by filling a field, following a label or standing next to a date."""
    rest = blank(text, _spans(known))
    dates = [mention for mention in known if isinstance(mention, DateMention)]
    beside_date = {date.start - gap for date in dates for gap in (1, 2, 3, len(" on "))} | {
        date.end + 1 for date in dates
    }
    found: list[SenderMention] = []
    for segment in _SEGMENT.finditer(rest):
        if len(segment[0]) <= _LONGEST_FIELD and (whole := read_sender(rest, *segment.span(), headers)):
            found.append(whole)
            continue
        for word in _BARE_WORD.finditer(rest, *segment.span()):
            label = before(_SENDER_LABEL, text, word.start())
            labelled = label is not None and bool(label["plain"] or ":" in label[0])
            coded = len(word[0]) in (6, 8) and (word[0].isupper() or is_code(word[0].upper()))
            placed = coded and (label is not None or not beside_date.isdisjoint(word.span()))
            if (labelled or placed) and (mention := read_sender(rest, *word.span(), headers, asked=labelled)):
                found.append(mention)
    return found


def _field(text: str, mention: Mention) -> Field:
    start, end = mention.start, mention.end
    if not isinstance(mention, SenderMention) and (trailing := _TRAILING.match(text, end)):
        end = trailing.end()
    elif (aside := _ASIDE.match(text, end)) and opens_at(text, start):
        end = aside.end()  # "98... (Airtel), 20/12/26"
    label = before(_LABELS[type(mention)], text, start)
    if label and isinstance(mention, SenderMention) and not _stands_as_label(text, label):
        label = None
    start = label.start() if label else start
    named = bool(label and label["plain"])
    return Field(mention, start, end, opens_at(text, start), bool(_CLOSES.match(text, end)), bool(label), named)


def opens_at(text: str, position: int) -> bool:
    return bool(before(_OPENS, text, position))


def _stands_as_label(text: str, label: re.Match[str]) -> bool:
    """Tells "Loan. From 98..." and "Loan from: 98..." from the sentence "a call from 98..."."""
    if ":" in label[0] or opens_at(text, label.start()) or text.endswith((". ", "! "), 0, label.start()):
        return True
    return not re.search(r"from|\b(?:is|was)\b", label[0], re.IGNORECASE)


def _with_keyed_date(text: str, fields: list[Field], today: dt.date) -> list[Field]:
    """Digits like 201226 next to a sender are the date, if the message has no other."""
    if any(isinstance(field.mention, DateMention) and (field.alone or field.named) for field in fields):
        return fields
    for index in reversed(range(len(fields))):
        field = fields[index]
        written = text[field.mention.start : field.mention.end]
        if len(written) not in (6, 8) or not written.isdigit() or field.labelled:
            continue
        label = before(_DATE_LABEL, text, field.start)
        neighbours = [pair for pair in pairwise(fields[max(0, index - 1) : index + 2]) if _are_both_senders(*pair)]
        date = read_date(written, today)
        recent = date is not None and date.date is not None and (today - date.date).days <= 60
        if date and (recent or label or (neighbours and field.alone and date.date)):
            mention = replace(date, start=field.start, end=field.end)
            return [*fields[:index], _field(text, mention), *fields[index + 1 :]]
    return fields


def _are_both_senders(first: Field, second: Field) -> bool:
    mentions = (first.mention, second.mention)
    return all(isinstance(mention, SenderMention) and mention.form >= Form.WORD for mention in mentions)
