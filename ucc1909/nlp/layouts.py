"""Messages that give the sender and date as fields beside a description, in any order and with any separator."""

import datetime as dt
import re
from dataclasses import dataclass

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.nlp.cues import before, has_letter, phrases
from ucc1909.nlp.dates import DateMention, read_date
from ucc1909.nlp.fields import Field
from ucc1909.nlp.rtns import is_referred
from ucc1909.nlp.senders import Form, SenderMention, read_sender
from ucc1909.nlp.times import TimeMention
from ucc1909.nlp.voices import is_account, is_label

Span = tuple[int, int]

_OPERATOR = r"(?:airtel|jio|vi|vodafone(?: idea)?|bsnl|mtnl)"
_SPAM = r"(?:(?:suspected|likely|potential|possible) )?(?:spam|fraud|scam)(?: (?:alert|warning|sms|message))?"
_PREAMBLE = re.compile(
    rf"\s*(?:(?:comp(?:\W{{1,2}}tel\.? ?(?:no|number)|\s+tel)?\b(?![-'&])"
    rf"|[\[(]?{_OPERATOR}(?: (?:warning|alert)\b[ :-]*| ?[:-] ?| (?=suspected)){_SPAM}\b[\])]?"
    rf"|[\[(<]{_SPAM}[\])>]|(?:suspected|likely|potential|possible) spam(?= ?[:|\n-])|(?-i:SPAM)(?: alert| warning)?(?= ?[:|])"
    r"|(?:fwd?|forwarded(?: message)?)(?=:))[\s,;:|.!-]*){0,3}",
    re.IGNORECASE,
)
_DESCRIPTION_LABEL = re.compile(
    r"(?:(?:brief|ucc|spam) )?(?:description|desc|details?|particulars|message|msg|text|content|complaint|reason|subject"
    r"|about|ucc|विवरण)(?: of (?:the )?(?:ucc|spam|call|sms))? ?(?:[:=]|- )\s*",
    re.IGNORECASE,
)
_FULL_DATE = re.compile(r"\d\d?([/.-])\d\d?\1(?:\d\d){1,2}")
_GAP = re.compile(r"[\s,;|:./\\()\[\]<>\"'@#*_~+&-]*")
_SEPARATORS = " \t\n,;|"
_OWNED = phrases(
    r"from|by|at|on|to|with|code|coupon|use|is|was|of|for|or|and|against|about|my|our|your|this", r"[ :]*\Z"
)
_DEADLINE = phrases(
    r"by|before|till|until|upto|to|ends?|valid|expir\w+|closes?|starts?|last|due|from", r"(?: on)?[ :-]*\Z"
)
_ONWARDS = re.compile(r" (?:se|ne|ka|ki|से|ने|का|की|called|sent|keeps|is)(?!\w)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Layout:
    """The fields of a message, and the spans of it that are left as its description."""

    sender: SenderMention | None
    date: DateMention | None
    time: TimeMention | None
    description: list[Span]


def preamble_end(text: str) -> int:
    """Where the subscriber's text begins, after "COMP TEL NO" and an operator's spam warning."""
    match = _PREAMBLE.match(text)
    return match.end() if match else 0


def is_deadline(text: str, date: DateMention) -> bool:
    return bool(before(_DEADLINE, text, date.start)) or text.startswith((" tak", " तक"), date.end)


def read_standard(text: str, today: dt.date, headers: HeaderRegister) -> Layout | None:
    """The layout that operators teach, "description, sender, dd/mm/yy", read without a look inside the description."""
    head, _, last = text.rstrip().rpartition(",")
    description, _, middle = head.rpartition(",")
    if not _FULL_DATE.fullmatch(last.strip()) or not (sender := read_sender(middle, 0, len(middle), headers)):
        return None
    if sender.form is Form.WORD and _is_plain_sender(description, headers):
        return None
    end = len(description.rstrip())
    return Layout(sender, read_date(last.strip(), today), None, [(0, end)] if end else [])


def _is_plain_sender(text: str, headers: HeaderRegister) -> bool:
    mention = read_sender(text, 0, len(text), headers)
    return bool(mention and mention.sender and mention.form > Form.WORD)


def read_layout(text: str, fields: list[Field], headers: HeaderRegister, *, announced: bool) -> Layout | None:
    """The likeliest way to read `fields` as a layout, if any is safe. `announced` says that "COMP" came first."""
    reader = _LayoutReader(text, fields, headers, announced)
    return reader.with_sender() or reader.date_only()


def _is(kind: type, field: Field) -> bool:
    return isinstance(field.mention, kind)


class _LayoutReader:
    # A message with more senders than this is a list, and only its ends are worth trying.
    _TRIED_AT_EACH_END = 3

    def __init__(self, text: str, fields: list[Field], headers: HeaderRegister, announced: bool) -> None:
        self.text, self.fields, self.headers, self.announced = text, fields, headers, announced

    def with_sender(self) -> Layout | None:
        senders = [index for index, field in enumerate(self.fields) if _is(SenderMention, field)]
        ends = self._TRIED_AT_EACH_END
        named = [index for index in senders if self.fields[index].named][:ends]
        readings = []
        for index in {*senders[:ends], *senders[-ends:], *named}:
            sender, group = self.fields[index], self._neighbours(index)
            chosen = group + self._detached(group)
            layout = self._layout(chosen)
            if self._is_safe(sender, group, chosen, layout):
                readings.append((self._likelihood(sender, group, layout), index, layout))
        return max(readings, key=lambda reading: reading[:2])[2] if readings else None

    def date_only(self) -> Layout | None:
        """A message like "Loan offer, 20/12/26". A spam that ends in its own deadline is not one."""
        for index in reversed(range(max(0, len(self.fields) - 3), len(self.fields))):
            if _is(DateMention, self.fields[index]) and (layout := self._dated(index)):
                return layout
        return self._dated(0) if self.fields and _is(DateMention, self.fields[0]) else None

    def _dated(self, index: int) -> Layout | None:
        field, group = self.fields[index], self._neighbours(index, without=SenderMention)
        layout = self._layout(group)
        rest = self._words(layout)
        if not (group[0].opens and group[-1].closes or field.named and is_label(rest)) or is_account(rest):
            return None
        at_edge = self._starts(group) or self._finishes(group)
        return layout if is_label(rest) or (at_edge and self._is_in_figures(field)) else None

    def _neighbours(self, index: int, without: type | None = None) -> list[Field]:
        """The field at `index` with those that run on from it, one of each kind."""
        group, kinds = [self.fields[index]], {type(self.fields[index].mention), without}
        for following in self.fields[index + 1 : index + 3]:
            if type(following.mention) in kinds or not self._adjoin(group[-1], following):
                break
            group.append(following)
            kinds.add(type(following.mention))
        # In "98..., today only" and "till 19/12, 98..." the date belongs to the words on its other side.
        while len(group) > 1 and group[-1].opens and not self._is_closed(group[-1]):
            kinds.remove(type(group.pop().mention))
        first = group[0]
        if DateMention in kinds and without is None and not self._starts(self.fields[index - 1 : index]):
            return group
        for preceding in reversed(self.fields[max(0, index - 2) : index]):
            if type(preceding.mention) in kinds or not self._adjoin(preceding, group[0]):
                break
            group.insert(0, preceding)
            kinds.add(type(preceding.mention))
        while group[0] is not first and self._belongs_to_words(group[0]):
            group.pop(0)
        return group

    def _is_closed(self, field: Field) -> bool:
        return (
            field.closes
            or field.named
            or self.text.startswith((".", ":", "-"), field.end)
            or self._is_in_figures(field)
        )

    def _belongs_to_words(self, field: Field) -> bool:
        if field.opens or field.named:
            return False
        return field.closes or (isinstance(field.mention, DateMention) and is_deadline(self.text, field.mention))

    def _detached(self, group: list[Field]) -> list[Field]:
        """A date or time that stands apart from the sender: labelled, or at the other end of the message."""
        found: list[Field] = []
        if not any(_is(DateMention, field) for field in group):
            dates = [index for index, field in enumerate(self.fields) if _is(DateMention, field)]
            for index in [index for index in dates if self.fields[index].named][:1] + dates[-1:] + dates[:1]:
                date, run = self.fields[index], self._neighbours(index, without=SenderMention)
                opposite = self._starts(group) and self._finishes(run) or self._finishes(group) and self._starts(run)
                apart = run[0].opens and run[-1].closes
                bare = self._is_in_figures(date) and not self._belongs_to_words(run[0]) or self._starts(run) and apart
                named = any(field.labelled for field in group) and (date.named or apart)
                if named or opposite and (apart or date.named or bare or self._ends_bare(date)):
                    found = [field for field in run if field not in group]
                    break
        if not any(_is(TimeMention, field) for field in group + found):
            found += [field for field in self.fields if _is(TimeMention, field) and field.named and field.opens][:1]
        return found

    def _ends_bare(self, field: Field) -> bool:
        mention = field.mention
        return isinstance(mention, DateMention) and self._is_in_figures(field) and not is_deadline(self.text, mention)

    def _is_safe(self, sender: Field, group: list[Field], chosen: list[Field], layout: Layout) -> bool:
        """Whether the sender field is surely the subscriber's doing, and not a part of the spam."""
        mention, text, rest = sender.mention, self.text, self._words(layout)
        assert isinstance(mention, SenderMention)
        date = next((field for field in chosen if _is(DateMention, field)), None)
        if _ONWARDS.match(text, mention.end) or (mention.sender is None and not (sender.alone or sender.named or date)):
            return False
        if sender.named or (self.announced and self._starts(group)) or not rest:
            return True
        if sender is group[0] and not sender.opens:
            ours = is_label(rest) or is_account(rest)
            if before(_OWNED, text, sender.start) or (is_referred(text, mention.start, mention.end) and not ours):
                return False
        if sender.labelled and date and date.named:
            return not is_referred(text, mention.start, mention.end) or is_label(rest) or is_account(rest)
        bounded, at_edge = group[0].opens and group[-1].closes, self._starts(group) or self._finishes(group)
        if mention.form is Form.HEADER and mention.sender:
            usual = len(mention.sender.id) == 6 and (bool(mention.sender.network.operator) or sender.alone)
            if (usual or mention.sender.suffix or date) and (bounded or at_edge):
                return True
        ours = is_label(rest) or is_account(rest)
        if date is None:
            written = text[mention.start : mention.end]
            shouted = written.isdigit() or (written.isupper() and not rest.isupper()) or sender.labelled
            return ours and bounded and (mention.form is Form.NUMBER or (shouted and at_edge))
        if ours and (sender.alone or date in group or self._starts([sender])):
            # "Loan offer 98... today" could as well be an invitation to ring today.
            return at_edge or bounded or sender.opens
        if date in group and sender.opens and self._finishes(group) and sender.start < date.start:
            return date.opens or self._is_in_figures(date)
        if self._starts(group) and sender.alone and not sender.labelled:
            return True
        mixed = sender.closes and not sender.opens and sender is group[0] and text[sender.start - 2] not in ".!"
        return self._is_in_figures(date) and not mixed and (at_edge or bounded) and (date in group or sender.alone)

    def _likelihood(self, sender: Field, group: list[Field], layout: Layout) -> tuple[bool, ...]:
        rest = self._words(layout)
        return (
            sender.named,
            self.announced and self._starts(group) and layout.date is not None and not has_letter(rest),
            not _is_plain_sender(rest, self.headers),
            layout.date is not None,
            isinstance(sender.mention, SenderMention) and sender.mention.form > Form.WORD or self._is_standard(group),
            any(_is(DateMention, field) for field in group),
            sender.labelled,
            self._finishes(group),
        )

    def _is_standard(self, group: list[Field]) -> bool:
        return len(group) > 1 and _is(SenderMention, group[0]) and self._finishes(group)

    def _layout(self, chosen: list[Field]) -> Layout:
        mentions = [field.mention for field in chosen]
        labelled = any(field.labelled for field in chosen)
        spans, position = [], 0
        for field in sorted(chosen, key=lambda field: field.start):
            spans.append(self._trimmed(position, field.start, labelled))
            position = max(position, field.end)
        spans.append(self._trimmed(position, len(self.text), labelled))
        return Layout(
            next((mention for mention in mentions if isinstance(mention, SenderMention)), None),
            next((mention for mention in mentions if isinstance(mention, DateMention)), None),
            next((mention for mention in mentions if isinstance(mention, TimeMention)), None),
            [(start, end) for start, end in spans if start < end],
        )

    def _trimmed(self, start: int, end: int, labelled: bool) -> Span:
        """The span less the separators that part it from the fields, and less its own label."""
        if start >= end or _GAP.fullmatch(self.text, start, end):
            return start, start
        if start:
            piece = self.text[start:end]
            start = end - len(piece.lstrip(">)]").lstrip(" .:/#*-").lstrip(_SEPARATORS))
        if labelled and (label := _DESCRIPTION_LABEL.match(self.text, start, end)):
            start = label.end()
        piece = self.text[start:end].rstrip()
        if end < len(self.text):
            piece = piece.rstrip("<([").rstrip()
            piece = piece.rstrip(_SEPARATORS) if piece[-1:] in _SEPARATORS else re.sub(r"(?<!/)[/:#@-]\Z", "", piece)
        return start, start + len(piece.rstrip())

    def _words(self, layout: Layout) -> str:
        return " ".join(self.text[start:end] for start, end in layout.description)

    def _adjoin(self, first: Field, second: Field) -> bool:
        return second.start <= first.end or bool(_GAP.fullmatch(self.text, first.end, second.start))

    def _starts(self, group: list[Field]) -> bool:
        return bool(group and _GAP.fullmatch(self.text, 0, group[0].start))

    def _finishes(self, group: list[Field]) -> bool:
        return not self.text[max(field.end for field in group) :].strip(" \t\n,;|.!\"'>)]#*")

    def _is_in_figures(self, field: Field) -> bool:
        """A date with its year, as people write one for the record."""
        written = self.text[field.mention.start : field.mention.end]
        return _is(DateMention, field) and bool(
            _FULL_DATE.search(written) or re.search(r"\d.*\D(?:20)?\d\d$|20\d\d", written)
        )
