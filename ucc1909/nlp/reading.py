"""One text being read, for all but its brand and category."""

import datetime as dt
import re
from dataclasses import dataclass, replace
from functools import cached_property

from ucc1909.complaints.categories import Category
from ucc1909.complaints.registers import HeaderRegister
from ucc1909.complaints.senders import Sender, UccType
from ucc1909.nlp.answers import answered_senders
from ucc1909.nlp.cues import blank, has_letter, phrases
from ucc1909.nlp.dates import DateMention, find_dates, read_date
from ucc1909.nlp.facts import Facts, Problem
from ucc1909.nlp.fields import whole_dates
from ucc1909.nlp.free_layouts import read_layout
from ucc1909.nlp.layouts import Layout, preamble_end, read_standard
from ucc1909.nlp.normalise import as_written, normalise
from ucc1909.nlp.pipeline import Pipeline
from ucc1909.nlp.rtns import find_rtns, is_referred
from ucc1909.nlp.senders import Form, SenderMention, find_senders, is_code
from ucc1909.nlp.sentences import credited_senders, is_disowned, spelled_sender, the_date, unclaimed_senders
from ucc1909.nlp.speech import spoken_digits
from ucc1909.nlp.times import find_times
from ucc1909.nlp.voices import describes, is_account, is_label, is_pitch, note_gap, quote_start, ucc_type
from ucc1909.nlp.yes_no import declines, read_yes_no

_TOPIC = phrases(r"about|regarding|selling|offering|promoting|advertising|(?:ke|के) (?:baa?re|liye|बारे|लिए)", r" \S")
_FROM = phrases(r"from|frm|se|से")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_NUMBER_WORDS = phrases(r"zero|nine|eight|seven|six|double|triple|nau|aath|saat|नौ|आठ|सात")


@dataclass(slots=True, kw_only=True)
class Notes:
    """`Facts` in the making."""

    sender: Sender | None = None
    date: dt.date | None = None
    time: dt.time | None = None
    description: str | None = None
    rtns: tuple[str, ...] = ()
    yes_no: bool | None = None
    ucc_type: UccType | None = None
    problems: frozenset[Problem] = frozenset()
    laid_out: bool = False
    has_broken_number: bool = False
    # The words in which a brand and a category are to be looked for, if they are.
    about: str | None = None

    def facts(self, brand: str | None = None, category: Category | None = None) -> Facts:
        return Facts(
            sender=self.sender,
            date=self.date,
            time=self.time,
            description=self.description,
            rtns=self.rtns,
            brand=brand,
            category=category,
            yes_no=self.yes_no,
            ucc_type=self.ucc_type,
            problems=self.problems,
            laid_out=self.laid_out,
            has_broken_number=self.has_broken_number,
        )


class Reading:
    """Spans are into `body`: the normal form of the text, after any preamble."""

    def __init__(self, text: str, today: dt.date, speech: bool, headers: HeaderRegister, pipeline: Pipeline) -> None:
        self.text, self.today, self.speech, self.headers, self.pipeline = text, today, speech, headers, pipeline
        self.plain = normalise(text)
        self.offset = preamble_end(self.plain)
        self.body = self.plain[self.offset :]
        self._dates_in: dict[str, list[DateMention]] = {}

    def first_message(self) -> Notes:
        notes = self._opening()
        sender = notes.sender
        is_lone_word = sender and sender.is_header and self.body.strip(" .\n").upper() == sender.id
        if (
            sender
            and is_lone_word
            and not (self.headers.owner(sender.id) or (self.body.isupper() and is_code(sender.id)))
        ):
            # Nobody asked for a sender, so one stray word is not taken for a header.
            return Notes()
        return notes

    def _opening(self) -> Notes:
        if self.speech:
            return self._from_sentence()
        layout = self.layout
        if layout and layout.sender:
            notes = self._from_layout(layout)
            # "They keep texting. Sender: AX-ABCDEF. Last one today" is a sentence after all.
            told = self._from_sentence() if not notes.date and is_account(self.body) else notes
            return told if told.date and told.sender == notes.sender else notes
        if noted := self._from_note():
            return noted
        if layout and not any(_FROM.search(self.body, *span) for span in layout.description):
            return self._from_layout(layout)
        told = self._from_sentence()
        return self._from_layout(layout) if layout and not told.sender else told

    def sender_answer(self) -> Notes:
        if (layout := self._resent_complaint()) and layout.sender:
            return self._from_layout(layout)
        dates = self._dates(self.body)
        digits = self._undated(
            spoken_digits(self.body) if self.speech or _NUMBER_WORDS.search(self.body) else self.body
        )
        senders = answered_senders(digits, self.headers, speech=self.speech)
        if not senders and self.speech:
            senders = answered_senders(self._undated(self.body), self.headers, speech=True)
        # A number that was read out in groups can sound like a date.
        date = the_date(self.body, dates)
        return self._with_asides(_settled(senders, date if date and date.date else None), digits, senders)

    def date_answer(self) -> Notes:
        if (layout := self._resent_complaint()) and layout.date:
            return self._from_layout(layout)
        digits = self._undated(spoken_digits(self.body) if self.speech else self.body)
        offered = [found for found in find_senders(digits, self.headers) if found.form > Form.WORD]
        mentions = [found for found in offered if found.sender]
        date = self._date_beside(mentions)
        # Digits that the date does not need may be a mistyped sender. A recogniser's are too often noise.
        if offered != mentions and date and not self.speech and self._date_beside(offered):
            mentions = offered
        senders = credited_senders(digits, mentions, self.headers) if mentions else []
        notes = _settled(senders or (unclaimed_senders(digits, mentions, asked=True) if date else []), date)
        return self._with_asides(notes, digits, senders or mentions)

    def description_answer(self) -> Notes:
        # What is left of "Suspected spam:" is nothing, and yet it was the answer.
        start = self.offset if has_letter(self.body) else 0
        digits = spoken_digits(self.body) if self.speech else self.body
        notes = Notes(rtns=find_rtns(digits), ucc_type=_own_ucc_type(self.body))
        if not has_letter(self.plain):
            return notes
        return self._described(notes, [(start - self.offset, len(self.body))])

    def rtn_answer(self) -> Notes:
        rtns = () if self.speech else find_rtns(self.body, asked=True)
        if self.speech or (not rtns and _NUMBER_WORDS.search(self.body)):
            rtns = find_rtns(spoken_digits(self.body), asked=True)
        offered_digits = bool(re.search(r"\d{3}", self.body))
        return Notes(rtns=rtns, yes_no=False if not (rtns or offered_digits) and declines(self.body) else None)

    def yes_no_answer(self) -> Notes:
        return Notes(yes_no=read_yes_no(self.plain))

    @cached_property
    def layout(self) -> Layout | None:
        return read_standard(self.body, self.today, self.headers) or read_layout(
            self.body, self.today, self.headers, preamble=self.plain[: self.offset]
        )

    def _date_beside(self, numbers: list[SenderMention]) -> DateMention | None:
        unnumbered = self.body if self.speech else blank(self.body, [(each.start, each.end) for each in numbers])
        return read_date(unnumbered, self.today, speech=self.speech)

    def _resent_complaint(self) -> Layout | None:
        """Asked for one thing, people often send the whole complaint again."""
        layout = None if self.speech or len(self.body) < 15 else self.layout
        if layout and layout.sender and layout.date:
            described = any(describes(self.body[start:end]) for start, end in layout.description)
            return layout if described else replace(layout, description=[])
        return None

    def _from_layout(self, layout: Layout) -> Notes:
        words = " ".join(self.body[start:end] for start, end in layout.description)
        notes = _settled([layout.sender] if layout.sender else [], layout.date)
        notes.time = layout.time.time if layout.time else None
        notes.rtns, notes.ucc_type = find_rtns(words), _own_ucc_type(words)
        notes.laid_out = bool(layout.sender and layout.date and layout.sure)
        return self._described(notes, layout.description)

    def _from_note(self) -> Notes | None:
        """A forwarded spam with a line of the subscriber's under it, which must give both sender and date."""
        if not (gap := note_gap(self.body)) or is_account(spam := self.body[: gap[0]]):
            return None
        note = self.body[gap[1] :]
        digits = self._undated(note)
        senders = credited_senders(digits, find_senders(digits, self.headers), self.headers)
        notes = _settled(senders, the_date(note, self._dates(note)))
        if not (notes.sender and notes.date) or describes(self._rest(digits, senders)):
            return None
        notes.time, notes.rtns, notes.ucc_type = _the_time(note), find_rtns(spam), ucc_type(note)
        return self._described(notes, [(0, gap[0])])

    def _from_sentence(self) -> Notes:
        body = self.body
        digits = self._undated(spoken_digits(body) if self.speech else body)
        own = self.speech or is_account(body)
        mentions = find_senders(digits, self.headers)
        senders = credited_senders(digits, mentions, self.headers) if own or not is_pitch(digits) else []
        if not senders and own:
            senders = unclaimed_senders(digits, mentions, asked=self.speech and not is_account(body))
        elif not senders and len(mentions) == 1 and _is_heading(digits, mentions[0]):
            senders = unclaimed_senders(digits, mentions)
        if not senders and self.speech:
            senders = spelled_sender(digits, self.headers)
        dates = self._dates(body)
        rest = self._rest(digits, senders + [mention for mention in mentions if is_disowned(digits, mention)])
        invites = bool(mentions) and is_pitch(digits)
        if not (own or senders) and (invites or (describes(rest) and not (is_label(rest) and ucc_type(rest)))):
            return self._described(Notes(rtns=find_rtns(body)), [(0, len(body))])
        notes = _settled(senders, the_date(body, dates))
        notes.time, notes.rtns, notes.ucc_type = _the_time(body[: quote_start(body)]), find_rtns(rest), ucc_type(body)
        return self._described(notes, [(0, len(body))] if describes(rest) else [], about=rest)

    def _with_asides(self, notes: Notes, digits: str, senders: list[SenderMention]) -> Notes:
        """`notes`, and whatever else an answer clearly gives."""
        rest = self._rest(digits, senders)
        notes.time, notes.ucc_type = _the_time(self.body), ucc_type(rest)
        if notes.sender:
            notes.rtns = find_rtns(rest)
        if not describes(rest):
            return notes
        topic = _TOPIC.search(rest)
        if (topic and describes(rest.replace(topic[0][:-1], ""))) or (
            notes.sender and self.pipeline.classify(rest, None, None)[1]
        ):
            return self._described(notes, [(0, len(self.body))], about=rest)
        return notes

    def _described(self, notes: Notes, spans: list[tuple[int, int]], about: str | None = None) -> Notes:
        """`notes` with the description that these spans make. Brand and category are those of `about`, or of it."""
        spans = [(start + self.offset, end + self.offset) for start, end in spans]
        description = ""
        for part in as_written(self.text, self.plain, spans):
            description += (", " if description[-1:].isalnum() else " ") + part.strip().strip(_INVISIBLE).strip()
        words = " ".join(self.plain[start:end] for start, end in spans).strip()
        if words:
            notes.description, notes.about = description.strip(), words if about is None else about
        elif notes.sender:
            notes.about = ""
        return notes

    def _dates(self, text: str) -> list[DateMention]:
        if text not in self._dates_in:
            self._dates_in[text] = whole_dates(text, find_dates(text, self.today, speech=self.speech), self.today)
        return self._dates_in[text]

    def _undated(self, text: str) -> str:
        """`text` without its dates and times, whose digits would otherwise run into a number."""
        spans = [(date.start, date.end) for date in self._dates(text)]
        return blank(text, spans + [(time.start, time.end) for time in find_times(text)])

    @staticmethod
    def _rest(digits: str, senders: list[SenderMention]) -> str:
        """What is left of a sentence without its sender, date and time."""
        return re.sub("~+", "~", blank(digits, [(sender.start, sender.end) for sender in senders]))


def _own_ucc_type(words: str) -> UccType | None:
    """How the spam came, unless `words` are the spam itself, whose "call now" says nothing of that."""
    said = ucc_type(words)
    return said if said and (is_label(words) or is_account(words)) else None


def _is_heading(digits: str, mention: SenderMention) -> bool:
    """Whether the words around a number only say what kind of call or message it was: "98... loan call"."""
    words = digits[: mention.start] + "~" + digits[mention.end :]
    return is_label(words) and bool(ucc_type(words)) and not is_referred(digits, mention.start, mention.end)


def _the_time(text: str) -> dt.time | None:
    times = {mention.time for mention in find_times(text)}
    return times.pop() if len(times) == 1 else None


def _settled(senders: list[SenderMention], date: DateMention | None) -> Notes:
    """The sender, if those offered agree, and the date, with the reason for any that was offered in vain."""
    offered = {mention.sender.id if mention.sender else None for mention in senders}
    problems = {Problem.BAD_SENDER} if offered == {None} else set()
    if date and date.problem:
        problems.add(date.problem)
    sender = senders[0].sender if len(offered) == 1 else None
    is_broken = offered == {None} and any(mention.form is Form.NUMBER for mention in senders)
    return Notes(
        sender=sender, date=date.date if date else None, problems=frozenset(problems), has_broken_number=is_broken
    )
