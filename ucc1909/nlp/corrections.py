"""The opening words by which someone takes back an earlier answer: "wrong number, it was ..."."""

import re
from dataclasses import dataclass
from enum import StrEnum

from ucc1909.nlp.cues import END, phrases
from ucc1909.nlp.normalise import normalise


class Slot(StrEnum):
    SENDER = "sender"
    DATE = "date"
    DESCRIPTION = "description"
    RTN = "rtn"


@dataclass(frozen=True, slots=True)
class Correction:
    # None after a mere "sorry" or "actually": what follows must show which fact is meant, if any.
    slot: Slot | None
    rest: str
    # "Wrong number" takes something back; "Sender: ..." might as well open a new complaint.
    retracts: bool = False


_NAMES = {
    Slot.RTN: r"rtn|(?:referred|call[ -]?back|other) number|number (?:to call|in (?:it|the \w+))|बताया गया नंबर",
    Slot.SENDER: r"sender(?:'s)?(?: (?:number|id|name))?|header|caller|(?:phone |mobile )?(?:number|num|no\.?)|nambar"
    r"|नंबर|नम्बर|हेडर|भेजने वाला",
    Slot.DATE: r"date|day|taa?r(?:ee|i)kh|din|तारीख़?|तारीख़|दिन",
    Slot.DESCRIPTION: r"description|subject|topic|details?|विवरण|विषय",
}
_ANY_NAME = "|".join(f"(?:{names})" for names in _NAMES.values())
_NAMED = {slot: phrases(names) for slot, names in _NAMES.items()}
_WRONG = r"wrong|incorrect|not (?:right|correct)|gh?alat|गलत|ग़लत|ग़लत"
_GAP = r"[\s,.:;!-]*"
_SORRY = r"sorry|oops|no+|nope|wait|actually|correction|i meant?|my (?:mistake|bad)|nahin?|नहीं|सॉरी|माफ़? \S+"
_APOLOGY = rf"(?:(?:{_SORRY}){END}{_GAP})"
_ADMISSION = r"(?:(?:that'?s|that is|that was|it'?s|i gave|i sent) )?"
_THE = r"(?:(?:the|that|my) )?"
# "The number is ..." is how people answer, so a bare "number" needs a word of regret to be a correction.
_CUE = re.compile(
    rf"\s*{_APOLOGY}{{0,3}}(?P<cue>{_ADMISSION}{_THE}(?:{_WRONG}) (?:{_ANY_NAME})"
    rf"|{_THE}(?:{_ANY_NAME}) (?:is |was )?(?:{_WRONG})|(?:change|correct|fix|update) {_THE}(?:{_ANY_NAME})(?: to| is)?"
    rf"|(?:sahi|सही|{_THE}(?:right|correct)) (?:{_ANY_NAME})|{_THE}(?:{_ANY_NAME}) should be"
    rf"|(?P<label>{_THE}(?:sender|header|date|description)(?: (?:is|was)(?: actually)?| ?:)))"
    rf"(?:{END}|(?<=:))(?: (?:hai|tha|thi|है|था|थी){END})?{_GAP}",
    re.IGNORECASE,
)
_REGRET = re.compile(rf"\s*(?:{_APOLOGY}|(?:that'?s |that is )?(?:{_WRONG}){END}{_GAP}){{1,3}}", re.IGNORECASE)
_LEAD_IN = re.compile(
    r"\A(?:(?:it|that)(?:'s| is| was| should be)|i meant?)(?: actually| really)?\b[\s:]*", re.IGNORECASE
)
_LONGEST = 200


def read_correction(text: str) -> Correction | None:
    if len(text) > _LONGEST:
        return None
    plain = normalise(text)
    if cue := _CUE.match(plain):
        rest = _LEAD_IN.sub("", plain[cue.end() :].strip())
        return Correction(named_slot(cue["cue"]), rest, retracts=not cue["label"])
    regret = _REGRET.match(plain)
    if regret and (rest := plain[regret.end() :].strip()):
        return Correction(None, rest)
    return None


def named_slot(text: str) -> Slot | None:
    """The fact that `text` names: "the date", "नंबर"."""
    return next((slot for slot, names in _NAMED.items() if names.search(text)), None)
