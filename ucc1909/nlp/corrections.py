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
    # The X of "not X, it was ...". Without a word of regret, that corrects only if X is what we hold.
    denied: str | None = None
    regrets: bool = True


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
_SORRY = (
    r"(?:oh,? )?(?:sorry|sry|no+|wait)|oops|nope|actually|correction|typo|i meant?|my (?:mistake|bad)|nahin?|नहीं|सॉरी"
    r"|maaf \S+|माफ़? \S+|(?:yes|ok|haan|हाँ),? (?:but|lekin|लेकिन)"
)
_APOLOGY = rf"(?:(?:{_SORRY}){END}{_GAP})"
_ADMISSION = r"(?:(?:that'?s|that is|that was|it'?s|i (?:gave|sent|told|typed|entered|wrote|said)(?: you)?) )?"
_THE = r"(?:(?:the|that|my) )?"
# "The number is ..." is how people answer, so a bare "number" needs a word of regret to be a correction.
_CUE = re.compile(
    rf"\s*{_APOLOGY}{{0,3}}(?P<cue>{_ADMISSION}{_THE}(?:{_WRONG}) (?:{_ANY_NAME})"
    rf"|{_THE}(?:{_ANY_NAME}) (?:is |was )?(?:{_WRONG})|(?:change|correct|fix|update) {_THE}(?:{_ANY_NAME})(?: to| is)?"
    rf"|(?:sahi|सही|{_THE}(?:right|correct)) (?:{_ANY_NAME})|{_THE}(?:{_ANY_NAME}) should be"
    rf"|(?P<label>{_THE}(?:sender|header|date|description|{_NAMES[Slot.RTN]})(?: (?:is|was)(?: actually)?| ?:)))"
    rf"(?:{END}|(?<=:))(?: (?:hai|tha|thi|है|था|थी){END})?{_GAP}",
    re.IGNORECASE,
)
_REGRET = re.compile(rf"\s*(?:{_APOLOGY}|(?:that'?s |that is )?(?:{_WRONG}){END}{_GAP}){{1,3}}", re.IGNORECASE)
_AFTERTHOUGHT = re.compile(r"\A((?:the number|it) (?:is|was)) actually\b", re.IGNORECASE)
_NOT = r"(?:nahin?|nhi|नहीं)"
_WAS = r"(?:tha|thi|hai|था|थी|है)"
_SWAPS = [
    re.compile(wording, re.IGNORECASE)
    for wording in (
        r"(?:it(?:'s| is| was)? )?(?:not|wasn'?t) (?P<old>.+?)(?:,|\. | but | (?=it(?:'?s| is| was) ))(?P<new>.+)",
        r"(?P<new>.+?),? (?:and )?(?:not|instead of) (?P<old>.+)",
        rf"(?P<old>.+?) {_NOT}(?: {_WAS})?,? (?P<new>.+)",
        rf"(?P<new>.+?) {_WAS},? (?P<old>.+?) {_NOT}\W*",
    )
]
_MISTAKE = phrases(rf"{_WRONG}|mistake|typo|galti|गलती")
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
    rest = plain[regret.end() if regret else 0 :].strip()
    if swap := next(filter(None, (pattern.fullmatch(rest) for pattern in _SWAPS)), None):
        return Correction(None, swap["new"].strip(), denied=swap["old"].strip(), regrets=bool(regret))
    rest, is_afterthought = _AFTERTHOUGHT.subn(r"\1", rest)
    return Correction(None, rest) if rest and (regret or is_afterthought) else None


def admits_mistake(text: str) -> bool:
    """Whether `text` says that something is wrong, though perhaps not what."""
    return bool(_MISTAKE.search(text))


def named_slot(text: str) -> Slot | None:
    """The fact that `text` names: "the date", "नंबर"."""
    return next((slot for slot, names in _NAMED.items() if names.search(text)), None)
