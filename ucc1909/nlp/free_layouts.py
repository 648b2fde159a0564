"""Messages that give the sender and date as fields beside a description, in any order and with any separator."""

import datetime as dt
import re
from dataclasses import replace

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.nlp.cues import before, has_letter, phrases
from ucc1909.nlp.dates import DateMention
from ucc1909.nlp.fields import Field, find_fields
from ucc1909.nlp.layouts import Layout, Span, is_coded_header, is_plain_sender
from ucc1909.nlp.rtns import is_referred
from ucc1909.nlp.senders import Form, SenderMention
from ucc1909.nlp.separators import plain_separators
from ucc1909.nlp.times import TimeMention
from ucc1909.nlp.voices import is_account, is_label, is_pitch, names_spam

_DESCRIPTION_LABEL = re.compile(
    r"(?:(?:brief|ucc|spam) )?(?:description|desc|details?|particulars|message|msg|text|content|complaint|reason"
    r"|subject"
    r"|about|ucc|विवरण)(?: of (?:the )?(?:ucc|spam|call|sms))? ?(?:[:=]|- )\s*",
    re.IGNORECASE,
)
_FULL_DATE = re.compile(r"\d\d?([/.-])\d\d?\1(?:\d\d){1,2}")
_NAMES_SENDER = re.compile(r"from \+?\d{5}|\d{5} (?:se|से)", re.IGNORECASE)
_TODAY = phrases(r"today|tonight|now|aaj|आज")
_GAP = re.compile(r"[\s,;|:./\\()\[\]<>\"'@#*_~+&-]*")
_SEPARATORS = " \t\n,;|"
_OWNED = phrases(
    r"from|by|at|on|to|with|code|coupon|use|is|was|of|for|or|and|against|about|my|our|your|this", r"[ :]*\Z"
)
_DEADLINE = phrases(
    r"by|before|till|until|upto|to|ends?|valid|expir\w+|closes?|starts?|last|due|from", r"(?: on)?[ :-]*\Z"
)
_ONWARDS = re.compile(r" (?:se|ne|ka|ki|ko|से|ने|का|की|called|sent|offered|tried|keeps|is)(?!\w)", re.IGNORECASE)


def read_layout(text: str, today: dt.date, headers: HeaderRegister, *, preamble: str) -> Layout | None:
    """The likeliest way to read `text` as a layout, if any is safe."""
    text = plain_separators(text)
    reader = _LayoutReader(text, find_fields(text, today, headers), headers, preamble.lower())
    return reader.with_sender() or reader.date_only()


def _is_deadline(text: str, date: DateMention) -> bool:
    return bool(before(_DEADLINE, text, date.start)) or text.startswith((" tak", " तक"), date.end)


def _is(kind: type, field: Field) -> bool:
    return isinstance(field.mention, kind)


class _LayoutReader:
    # A message with more senders than this is a list, and only its ends are worth trying.
    _TRIED_AT_EACH_END = 3

    def __init__(self, text: str, fields: list[Field], headers: HeaderRegister, preamble: str) -> None:
        self.text, self.fields, self.headers = text, fields, headers
        self.announced = "tel" in preamble.replace("airtel", "")  # "COMP TEL NO" says that the sender comes next
        self.complains = "comp" in preamble
        self.forwarded = bool(preamble.strip()) and not self.complains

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
        if not readings:
            return None
        _, best, layout = max(readings, key=lambda reading: reading[:2])
        rivals = [index for _, index, _ in readings if index != best and self.fields[index].alone]
        return replace(layout, sure=self.fields[best].named or not rivals)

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
        titled = field.named or (names_spam(rest) and self._finishes(group) and self._ends_bare(field, group))
        if not ((group[0].opens and group[-1].closes) or (titled and is_label(rest))) or is_account(rest):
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
        if first.opens and not (group[0].opens or group[0].named):
            del group[: next(at for at, field in enumerate(group) if field.opens)]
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
        return field.closes or (isinstance(field.mention, DateMention) and _is_deadline(self.text, field.mention))

    def _detached(self, group: list[Field]) -> list[Field]:
        """A date or time that stands apart from the sender: labelled, or at the other end of the message."""
        found: list[Field] = []
        if not any(_is(DateMention, field) for field in group):
            dates = [index for index, field in enumerate(self.fields) if _is(DateMention, field)]
            titled = [index for index in dates if self.fields[index].named]
            for index in sorted(titled, key=lambda index: not self.fields[index].opens)[:1] + dates[-1:] + dates[:1]:
                date, run = self.fields[index], self._neighbours(index, without=SenderMention)
                opposite = (self._starts(group) and self._finishes(run)) or (
                    self._finishes(group) and self._starts(run)
                )
                apart = run[0].opens and run[-1].closes
                bare = (self._is_in_figures(date) and not self._belongs_to_words(run[0])) or (
                    self._starts(run) and apart
                )
                named = any(field.labelled for field in group) and (date.named or apart)
                if named or (opposite and (apart or date.named or bare or self._ends_bare(date, group))):
                    found = [field for field in run if field not in group]
                    break
        if not any(_is(TimeMention, field) for field in group + found):
            found += [field for field in self.fields if _is(TimeMention, field) and field.named and field.opens][:1]
        return found

    def _ends_bare(self, date: Field, group: list[Field]) -> bool:
        """Whether a date with no separator before it is a field: in figures, or after "98... loan"."""
        if not isinstance(date.mention, DateMention) or _is_deadline(self.text, date.mention):
            return False
        after_label = group[-1].end < date.start and is_label(self.text[group[-1].end : date.start])
        return self._is_in_figures(date) or (after_label and not (date.labelled or _TODAY.match(self.text, date.start)))

    def _is_safe(self, sender: Field, group: list[Field], chosen: list[Field], layout: Layout) -> bool:
        """Whether the sender field is surely the subscriber's doing, and not a part of the spam."""
        mention, text, rest = sender.mention, self.text, self._words(layout)
        assert isinstance(mention, SenderMention)
        date = next((field for field in chosen if _is(DateMention, field)), None)
        if _ONWARDS.match(text, mention.end) or (mention.sender is None and not (sender.alone or sender.named or date)):
            return False
        if sender.named or (self.announced and self._starts(group)) or not rest:
            return True
        referred = is_referred(text, mention.start, mention.end)
        if self.complains and not referred and mention.form > Form.WORD and is_label(rest):
            return True
        # An account that names a sender, or quotes the spam, is for the sentence reader.
        account = is_account(rest) and not (_NAMES_SENDER.search(rest) or is_pitch(rest))
        ours = account or is_label(rest)
        if sender is group[0] and not sender.opens:
            # "AC repair 98... today" is an invitation to ring today.
            invites = date and _TODAY.match(text, date.start) and (referred or not names_spam(rest)) and not account
            if invites or before(_OWNED, text, sender.start) or (referred and not ours):
                return False
        if referred and (date is None or date.start < sender.start) and not (account or names_spam(text)):
            return False  # notices end in "Date: ... Ph: ..."
        if referred and not is_label(rest) and self._has_rival(sender):
            return False
        if sender.labelled and date and date.named:
            return ours or not referred
        bounded, at_edge = group[0].opens and group[-1].closes, self._starts(group) or self._finishes(group)
        if mention.form is Form.HEADER and mention.sender:
            usual = len(mention.sender.id) == 6 and (bool(mention.sender.network.operator) or sender.alone)
            if (usual or mention.sender.suffix or date) and (bounded or at_edge):
                return True
        if date is None:
            ours = is_label(rest) and self._is_bare_label(rest)
            written = text[mention.start : mention.end]
            shouted = written.isdigit() or (written.isupper() and not rest.isupper()) or sender.labelled
            return ours and bounded and (mention.form is Form.NUMBER or (shouted and at_edge))
        if ours and (sender.alone or date in group or self._starts([sender])):
            return at_edge or bounded or sender.opens or (self._is_in_figures(date) and names_spam(rest))
        # "9 March" needs no year to be the complaint's date, once it follows the sender.
        follows = date in group and sender.start < date.start
        exact = self._is_in_figures(date) or (follows and any(map(str.isdigit, text[date.start : date.end])))
        if follows and sender.opens and self._finishes(group):
            return date.opens or exact
        if follows and sender.alone and exact and text.startswith((". ", "! "), group[-1].end):
            return True
        if self._starts(group) and sender.alone and not sender.labelled:
            return True
        mixed = sender.closes and not sender.opens and sender is group[0] and text[sender.start - 2] not in ".!"
        return exact and not mixed and (at_edge or bounded) and (date in group or sender.alone)

    def _has_rival(self, sender: Field) -> bool:
        """Whether another sender stands at an end of the message, so that this may be the spam's own number."""
        ends = self.fields[:2] + self.fields[-1:]
        return any(field is not sender and _is(SenderMention, field) and field.opens for field in ends)

    def _is_bare_label(self, label: str) -> bool:
        """With no date to mark it as a complaint, "Gold loan, 98..." must not look like a small advertisement."""
        if self.forwarded or any(_is(DateMention, field) for field in self.fields):
            return False
        return names_spam(label) or (len(label.split()) <= 4 and "," not in label)

    def _likelihood(self, sender: Field, group: list[Field], layout: Layout) -> tuple[bool, ...]:
        rest = self._words(layout)
        return (
            sender.named,
            self.announced and self._starts(group) and layout.date is not None and not has_letter(rest),
            not is_referred(self.text, sender.mention.start, sender.mention.end),
            not is_plain_sender(rest, self.headers),
            sender.alone and is_coded_header(sender.mention),
            layout.date is not None,
            (isinstance(sender.mention, SenderMention) and sender.mention.form > Form.WORD) or self._is_standard(group),
            any(_is(DateMention, field) for field in group),
            sender.labelled,
            sender.alone and len(group) > 1 and sender is group[0],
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
        piece = self.text[start:end]
        if not start:
            start = end - len(piece.lstrip())
        else:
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
