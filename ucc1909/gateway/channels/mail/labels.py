"""The lines of a mail that name their field, as in "Date of the spam: 20/12/26"."""

import re
from dataclasses import dataclass

from ucc1909.nlp.normalise import normalise

COMPLAINANT = "complainant"
# "Mobile number", which doesn't say whose.
ANYONES = "anyones"

_NO = r"(?:no|num|number|नंबर|नम्बर)"
_PHONE = rf"(?:(?:mobile|mob|cell|phone|telephone|contact|मोबाइल|फ़ोन|फोन)(?: phone)?(?: {_NO})?|{_NO})"
_SPAM = r"(?:the )?(?:ucc|spam|sms|call|message|msg)(?: (?:or )?(?:sms|call|message))?"
_RECEIVED = r"(?: (?:was )?received)?"
_HEADER_OR_PHONE = rf"(?:(?:sms )?header(?: (?:or )?{_PHONE})?|{_PHONE} (?:or )?(?:sms )?header)"
OWN_NUMBER = rf"(?:my|mera|mere|मेरा|मेरे) (?:own |registered |jio |airtel |vi |bsnl )?{_PHONE}"
_NAMES = {
    COMPLAINANT: rf"{OWN_NUMBER}|(?:complainant|subscriber|customer)(?:'?s)? {_PHONE}|complainant|received on {_PHONE}"
    rf"|registered mobile(?: {_NO})?",
    "sender": rf"(?:{_SPAM} )?(?:sender|caller|spammer)(?:'?s)?(?: id| {_PHONE}| {_HEADER_OR_PHONE})?"
    rf"|(?:{_SPAM} )?(?:received |sent )?from(?: {_PHONE})?|{_HEADER_OR_PHONE}|(?:spam|ucc|calling) {_PHONE}"
    rf"|(?:{_HEADER_OR_PHONE}|{_PHONE}) from which {_SPAM}{_RECEIVED}|भेजने वाला|प्रेषक",
    "ucc_date": rf"(?:{_SPAM} )?date(?: (?:and |& )?time)?(?: of {_SPAM})?{_RECEIVED}|received on"
    r"|(?:स्पैम की )?(?:तारीख़?|दिनांक)",
    "ucc_time": rf"(?:{_SPAM} )?time(?: of {_SPAM})?|समय",
    "description": rf"(?:brief )?(?:description|details|content|text)(?: of {_SPAM})?{_RECEIVED}"
    rf"|{_SPAM} (?:text|content|description)|message|what it said|विवरण|संदेश",
    "rtns": rf"rtns?|(?:referred|call ?back) (?:tele)?{_PHONE}s?(?: if any)?|number it told you to call(?: if any)?"
    rf"|स्पैम में दिया {_NO}",
    ANYONES: _PHONE,
    # Known only so that what follows them is not read as something else.
    "other": r"name|my name|e ?mail(?: id)?|address|to|circle|operator|नाम",
}
_LABEL = re.compile("|".join(f"(?P<{field}>{names})" for field, names in _NAMES.items()), re.IGNORECASE)
_BULLET = re.compile(r"\A\W*(?:(?:\d|[a-e])[.)] *)?", re.IGNORECASE)
_SEPARATOR = re.compile(r"[:=\t：][-*\s]*| ?[-–—] | [-–—]|\Z")
_ASIDE = re.compile(r"\([^()]*\)|[.,*_/-]")
_GAP = re.compile(r"(?<=\w)(?:[,;|] ?|\. )")
_LONGEST_LABEL = 90


@dataclass(frozen=True, slots=True)
class Labelled:
    field: str
    value: str


def labelled(line: str) -> Labelled | None:
    line = _BULLET.sub("", line)
    separator = _SEPARATOR.search(line)
    if separator is None or separator.start() > _LONGEST_LABEL:
        return None
    name = " ".join(_ASIDE.sub(" ", normalise(line[: separator.start()])).split())
    label = _LABEL.fullmatch(name)
    if not (label and label.lastgroup):
        return None
    value = line[separator.end() :].strip()
    # A letter may open with "From: Ramesh", and a name can look like a header.
    is_writer = name.lower() == "from" and not (value.isupper() or re.search(r"\d{5}|\A[A-Za-z]{2}-", value))
    return Labelled("other" if is_writer else label.lastgroup, value)


def one_field_a_line(text: str) -> list[str]:
    """The lines of `text`, where "Sender: ..., Date: ..." makes two. A description runs to the end of its line."""
    lines = []
    for line in text.split("\n"):
        while (label := labelled(line)) and label.field != "description":
            gaps = _GAP.finditer(line, len(line.rstrip()) - len(label.value), 2 * _LONGEST_LABEL)
            start = next((gap.end() for gap in gaps if labelled(line[gap.end() :])), None)
            if not start:
                break
            lines.append(line[:start].rstrip(",;|. "))
            line = line[start:]
        lines.append(line)
    return lines
