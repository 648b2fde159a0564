"""Whose complaint a letter holds, and about what. Whatever is in doubt is left out, to be asked for."""

import datetime as dt
import re
from collections import defaultdict
from itertools import islice

from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.numbers import to_e164
from ucc1909.complaints.registers import HeaderRegister
from ucc1909.gateway.channels.mail.labels import ANYONES, COMPLAINANT, OWN_NUMBER, Labelled, labelled, one_field_a_line
from ucc1909.gateway.channels.mail.letters import Letter
from ucc1909.gateway.channels.mail.wording import without_ours
from ucc1909.gateway.core import shared_reader
from ucc1909.gateway.forms import as_entered
from ucc1909.nlp.cues import before, phrases
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts
from ucc1909.nlp.normalise import normalise
from ucc1909.nlp.voices import describes, is_account, quote_start

# `complainant` and the fields of an `Entry`. An empty value was given but is unusable, so nothing stands in for it.
Draft = dict[str, str]

# Mail servers keep trying for about this long.
_LONGEST_DELAY = dt.timedelta(days=5)
_MOST_MENTIONS = 20
_MOBILE = r"(?<![\d+])(?:(?:\+ ?|00)?91[ -]?|0)?[6-9](?:[ -]?\d){9}(?!\d)"
_OWN_IN_PROSE = re.compile(
    rf"(?:\b(?:on|to|at) )?(?<!\w){OWN_NUMBER}\.?,?(?: (?:is|hai|है))?[ :(-]*(?P<number>{_MOBILE})\)?"
    r"(?: (?:hai|par|pe|है|पर)(?!\w))?",
    re.IGNORECASE,
)
_ONLY_A_MOBILE = re.compile(rf"(?:it is |it'?s )?{_MOBILE}\.?", re.IGNORECASE)
# "Call me on my number" is the spammer speaking.
_INVITATION = re.compile(
    r"(?:(?:\A|[.,!?:\n]|\b(?:please|pls|plz|just|to|and|or|so)) *(?:call|whats ?app|contact|text|msg|message|sms|ping)"
    r"(?: me| us)?|\b(?:call|whats ?app|contact|text|ping|reach) (?:me|us)(?: back| now)?) *\Z",
    re.IGNORECASE,
)
# A spam may say "My number:" too, so after a description only these words make it the complainant's.
_SURELY_OWN = phrases(r"mobile|मोबाइल|complainant|subscriber|customer")
_GREETING = re.compile(
    r"(?:dear|hi|hello|respected|to|namaste|नमस्ते|महोदय)?[ ,]*"
    r"(?:(?:sir|madam|ma'am|team|all|there|customer care|support|1909|jio|airtel|vi|bsnl)[ /,.!]*){0,4}",
    re.IGNORECASE,
)
_SIGN_OFF = phrases(
    r"(?:(?:with|best|kind|warm|thanks (?:and|&)) )*regards|(?:many )?thanks|thank(?:ing)? you|(?:yours )?sincerely"
    r"|yours (?:faithfully|truly)|धन्यवाद|सादर",
    r"[ .!]*(?:,.{0,60})?\Z",
)
_FOOTER = re.compile(r"--\Z|sent from (?:my |yahoo|outlook|mail )|get outlook for|disclaimer\b", re.IGNORECASE)
_REPLY_PREFIX = re.compile(r"\A(?:(?:re|fwd?) ?: *)+", re.IGNORECASE)
# A line this long was probably broken by the mail program.
_WRAPPED = re.compile(r"(?<=[^\n]{55})\n(?!\n)")


def read_letter(letter: Letter, earlier: Draft, now: dt.datetime, headers: HeaderRegister) -> Draft:
    """The letter's own words count most, then the `earlier` mail that it completes, its subject and its enclosures."""
    is_credible = letter.written_at and dt.timedelta() <= now - letter.written_at <= _LONGEST_DELAY
    today = india_date(letter.written_at if letter.written_at and is_credible else now)
    fresh, old = _Reading(today, headers, is_old=False), _Reading(today, headers, is_old=True)

    own_text = without_ours(letter.own)
    is_asked_number = earlier.get("sender") and not earlier.get(COMPLAINANT)
    own = fresh.draft(own_text, is_asked_number=bool(is_asked_number))
    if not _may_be_same_spam(earlier, own):
        earlier = {COMPLAINANT: earlier.get(COMPLAINANT, "")}
    elif earlier.get("ucc_date") and "ucc_date" not in _labels(own_text):
        # "I sent it today" doesn't correct the spam's date.
        own = {name: value for name, value in own.items() if name not in ("ucc_date", "ucc_time", "ucc_type")}
    subject = (old if _REPLY_PREFIX.match(letter.subject) else fresh).draft(_REPLY_PREFIX.sub("", letter.subject))
    remarks = own.pop("remarks", ""), subject.pop("remarks", "")
    draft = _filled(own, {name: value for name, value in earlier.items() if value})
    if _may_be_same_spam(draft, subject):
        draft = _filled(draft, subject)
    for text in map(without_ours, letter.enclosed):
        told = old.draft(text)
        if _is_complaint(text, told):
            if _may_be_same_spam(draft, told):
                draft = _filled(draft, {name: value for name, value in told.items() if name != "remarks"})
        elif draft.get("sender") and text.strip() and not earlier:
            # The spam itself, whose "my number" and "today" are the spammer's.
            draft.setdefault("description", text[:MAX_TEXT_LENGTH])
    if draft.get("sender") and (remark := next(filter(describes, remarks), None)):
        draft.setdefault("description", remark)
    return draft


def _is_complaint(text: str, draft: Draft) -> bool:
    """Whether enclosed words are somebody's account of a spam, or the format filled in, and not the spam."""
    is_told = bool(draft.get("sender")) and ("ucc_date" in draft or is_account(text))
    return is_told or {"sender", "ucc_date"} <= _labels(text)


def _labels(text: str) -> set[str]:
    return {label.field for line in one_field_a_line(text) if (label := labelled(line))}


def _filled(draft: Draft, fallback: Draft) -> Draft:
    return fallback | draft


def _may_be_same_spam(one: Draft, other: Draft) -> bool:
    return not (one.get("sender") and other.get("sender")) or one["sender"] == other["sender"]


class _Reading:
    def __init__(self, today: dt.date, headers: HeaderRegister, *, is_old: bool) -> None:
        self._today, self._headers, self._is_old = today, headers, is_old

    def draft(self, text: str, *, is_asked_number: bool = False) -> Draft:
        """Also gives `remarks`: words that can serve as the description if there is no better."""
        values, prose = self._fields(text)
        if is_asked_number and not values["sender"] and _ONLY_A_MOBILE.fullmatch(normalise(prose)):
            values[COMPLAINANT].append(prose)
            prose = ""
        own_numbers, prose = _take_own_numbers(prose)
        stated = [_mobile(value) for value in values[COMPLAINANT]] or own_numbers
        draft = {COMPLAINANT: _agreed(stated)} if stated else {}
        if values["sender"]:
            draft["sender"] = _agreed([self._sender(value) for value in values["sender"]])
        if values["ucc_date"]:
            moments = [self._when(value, Expect.DATE) for value in values["ucc_date"]]
            draft |= moments[0] | {"ucc_date": _agreed([moment.get("ucc_date", "") for moment in moments])}
        draft |= {name: values[name][0] for name in ("ucc_time", "rtns", "description") if values[name]}
        if prose and not {"sender", "ucc_date"} <= set(draft):
            draft = _filled(draft, self._told(prose, draft))
        elif prose:
            draft["remarks"] = prose
        if len(values[ANYONES]) == 1 and (is_asked_number or values["sender"]):
            draft.setdefault(COMPLAINANT, _mobile(values[ANYONES][0]))
        return {name: value[:MAX_TEXT_LENGTH] for name, value in draft.items()}

    def _fields(self, text: str) -> tuple[dict[str, list[str]], str]:
        """The values of each labelled field, and the rest of the text without greeting or signature."""
        values: dict[str, list[str]] = defaultdict(list)
        prose: list[str] = []
        description: list[str] = []
        # Where an unlabelled line goes, and the field whose value may be on the next line.
        running, awaited = prose, None
        for line in one_field_a_line(text):
            label = labelled(line)
            if label and running is description and self._is_spams_own(line, label, values):
                label = None
            if label is None and awaited and line:
                value, line = line, ""
                if self._fits(awaited, value):
                    values[awaited].append(value)
                else:
                    line = value
                awaited = None
            if label:
                awaited = None if label.value else label.field
                if label.field == "description":
                    running, awaited = description, None
                    description.append(label.value)
                    continue
                running = prose if running is description else running
                # After the sender, or in a signature, a bare "Mobile" may as well be the spammer's.
                is_unclear = label.field == ANYONES and (values["sender"] or description or running is not prose)
                if is_unclear:
                    awaited = None
                elif label.value:
                    values[label.field].append(label.value)
            elif _FOOTER.match(line) or (_SIGN_OFF.match(line) and (running is not description or any(running))):
                running = []
            elif prose or running is not prose or not _GREETING.fullmatch(line):
                running.append(line)
        if words := "\n".join(description).strip():
            values["description"].append(words)
        return values, _WRAPPED.sub(" ", "\n".join(prose).strip())

    def _is_spams_own(self, line: str, label: Labelled, values: dict[str, list[str]]) -> bool:
        """Whether a labelled line within a description is a part of the pasted spam."""
        field, value = label.field, label.value
        if field == COMPLAINANT and not _SURELY_OWN.search(line):
            return True
        if field == "sender":
            # A second sender is kept as one, so that the mail is refused and no number becomes an RTN by mistake.
            return bool(values[field] and value) and not self._sender(value)
        return field in (ANYONES, "other") or bool(values[field])

    def _fits(self, field: str, line: str) -> bool:
        if field == "sender":
            return len(line) < 30 and not _SIGN_OFF.match(line) and bool(self._sender(line))
        if field == "ucc_date":
            return len(line) < 40 and bool(self._read(line, Expect.DATE).date)
        return field == "other" or bool(re.search(r"\d", line) and not re.search(r"[^\W\d]{3}", line))

    def _told(self, prose: str, known: Draft) -> Draft:
        facts = self._read(prose, Expect.SMS)
        told = self._when(prose, Expect.SMS)
        if facts.sender:
            told["sender"] = as_entered(facts.sender)
        if not _may_be_same_spam(known, told):
            return {}
        if facts.ucc_type:
            told["ucc_type"] = facts.ucc_type
        if facts.description:
            told["description" if facts.sender else "remarks"] = facts.description
        return told

    def _when(self, text: str, expect: Expect) -> Draft:
        facts = self._read(text, expect)
        if facts.date is None:
            return {}
        # Nobody knows which day an enclosed "yesterday" was.
        if self._is_old and self._read(text, expect, later=dt.timedelta(days=8)).date != facts.date:
            return {}
        return {"ucc_date": facts.date.isoformat()} | ({"ucc_time": f"{facts.time:%H:%M}"} if facts.time else {})

    def _sender(self, text: str) -> str:
        sender = self._read(text, Expect.SENDER).sender
        return as_entered(sender) if sender else ""

    def _read(self, text: str, expect: Expect, later: dt.timedelta = dt.timedelta()) -> Facts:
        return shared_reader().read(text[:MAX_TEXT_LENGTH], expect, self._today + later, headers=self._headers)


def _take_own_numbers(prose: str) -> tuple[list[str], str]:
    """The numbers that the writer calls their own, and the prose without those words."""
    plain = normalise(prose)
    mentions = [
        mention
        for mention in islice(_OWN_IN_PROSE.finditer(plain), _MOST_MENTIONS)
        if not before(_INVITATION, plain, mention.start()) and not _is_quoted(plain, mention.start())
    ]
    for mention in reversed(mentions):
        start, end = mention.span()
        if re.match(r" (?:is|has|was) ", plain[end:]):
            # "My number ... is on DND" needs its subject.
            start, end = mention.span("number")
        prose = plain = f"{plain[:start].rstrip(' ')} {plain[end:].lstrip(' ')}"
    return [_mobile(mention["number"]) for mention in mentions], prose.strip(" .,\n") if mentions else prose


def _is_quoted(text: str, position: int) -> bool:
    """Whether its paragraph has begun to repeat the spam, and has not closed the quotation."""
    paragraph = re.split(r"(?<![:\n])\n\n", text[:position])[-1]
    quotes = paragraph.count('"')
    return quotes % 2 == 1 if quotes else quote_start(paragraph + " ") < len(paragraph)


def _mobile(text: str) -> str:
    return _agreed([to_e164(number) or "" for number in re.findall(_MOBILE, normalise(text))])


def _agreed(values: list[str]) -> str:
    return values[0] if len(set(values)) == 1 else ""
