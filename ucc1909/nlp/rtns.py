"""Referred telephone numbers: those that a spam asks its reader to call or message."""

import re
from collections.abc import Iterator

from ucc1909.complaints.numbers import to_e164
from ucc1909.nlp.cues import END, Cue, before, cue

_ENOUGH_DIGITS = re.compile(r"\d(?:[ ().-]{0,3}\d){6}")
_CHAT_LINK = re.compile(
    r"(?:wa\.me/+(?:c/)?|whatsapp(?:\.com/|://)send/?\?(?:\S{0,200}&)?phone=|t\.me/(?=\+))(?:\+|%2B)?(\d+)", re.I
)
_NOT_DIALLED = re.compile(
    r"(?=[h.*\d])(?:"  # how all of these begin, which saves trying each at every letter
    r"(?:https?://|(?<=[a-z0-9])\.(?!call|sms|ph/|wa/)[a-z]{2,6}(?:/|\?\w+=))[^\s,]*"  # the rest of a link
    r"|(?<!\d)\d{7,15}@[a-z]"  # a UPI or e-mail address
    r"|(?<![\d.-])[0-3]?\d([./-])[01]?\d\1(?:20)?\d\d(?![.-]?\d)"  # a date
    r"|(?<![\d:])[012]?\d:[0-5]\d(?!\d)"  # a time
    r"|(?<=\d )\d\d?(?= ?(?:[ap]m|hrs|hours|days|[x*/]7)\b)"  # opening hours after a number
    r"|\*\d{3}\*[\d*]{1,20}#)",  # a USSD code
    re.IGNORECASE,
)
_RUN = re.compile(r"(?:\+ ?)?\(?\d+(?:(?:\) ?-?| ?\(| ?- ?|[ .])\d+)*")
# A run can hold several numbers, or a number beside a price. It parts at spaces, and after a whole number.
_PIECE = re.compile(r"(?:\+ ?)?\(?(?:\d{10,}|\d(?:(?:[().-]{1,2}(?!\d{10}))?\d)*)")
_MOST_DIGITS = 15

_DIAL = (
    r"call(?:s|ing|back)?|cal|cl|dial|ring|ph|phone|tel|mob|mobile|cell|contact|cont|whats ?app?|wa|sms|msg|helpline"
    r"|help|toll ?free|care|enquir(?:y|ies)|rsvp|reach|landline|sampark|milao|फोन|फ़ोन|कॉल|संपर्क|मो"
)
_DIAL_BEFORE = cue(
    _DIAL.join(("(?:", ")(?:no)?")),
    r"(?:[\s.:@#-]*(?:us|me|now|on|at|to|back|no|nos|number|karein|kare|karo|करें|नंबर))*[\s.:@#-]*\Z",
)
_DIAL_AFTER = re.compile(rf"\s*(?:par|pe|pr|पर|पे) (?:miss(?:ed)? |मिस्ड )?(?:{_DIAL}){END}", re.IGNORECASE)
_NOUN_BEFORE = cue(r"calls?|sms|msg|phone|ph|tel|mobile|mob|कॉल|फोन", r"(?: (?:no|number))?[ .:-]*\Z")
_VERB_BEFORE = cue(r"(?:to|please|pls|should|said|says|saying|and|or) (?:call|sms|msg|phone)", r"[ .:-]*\Z")
_REFERENCE = (
    r"otp|code|pin|password|a/c|ac|acc|acct|account|(?<!to )(?<!for )(?<!delivery )order"
    r"|(?<!for )(?<!new )(?<!get your )id|ref|reference|txn|transaction|utr|rrn|pnr"
    r"|policy|application|awb|tracking|consignment|shipment|invoice|receipt|voucher|coupon|folio|crn|urn|uan|imei"
    r"|aadhaa?r"
    r"|ending|rera|licen[cs]e|fssai|खाता|ऑर्डर|ओटीपी|कोड|आईडी"
)
# These name a reference only with "no" or "number" after them: "Booking 98..." is a number to call.
_NUMBERED = (
    r"booking|ticket|card|loan|consumer|customer|bill|claim|case|file|reg|registration|serial|roll|token|lucky|ca"
    r"|plan|scheme|member(?:ship)?|subscription|contract|agreement|certificate|challan|meter|connection|chassis"
)
_NUMBER = r"(?:no|num|number|नंबर|संख्या)"
_OTHER_BEFORE = cue(
    rf"(?:{_REFERENCE})(?:[\s.]*{_NUMBER})?|(?:{_NUMBERED})[\s.]*(?:{_NUMBER}|(?=#))"
    rf"|(?:your|ur|on my|aapk[ae]|apk[ae]|mere|आपक[ाे]|मेरे) (?:\w+ ){{0,2}}(?:{_NUMBER}|mobile|मोबाइल)"
    rf"|(?:jio|airtel|vi|bsnl) (?:{_NUMBER}\.?|mobile)|(?<!for )(?<!to )recharge|not(?: from)?|complainant"
    r"|your (?:booking|ticket|parcel|card|loan|jio|airtel|vi|bsnl)|dear(?: customer| user)?|hi"
    r"|congrat(?:ulation)?s[!,]?",
    r"(?:[\s.]*(?:is|was|hai))?(?:[ :#-]*|\.[ :#-]{0,2}(?<!\. ))\Z",
)
_NUMBERED_BEFORE = cue(rf"(?:{_REFERENCE}|{_NUMBERED}) ?(?:no|num)|ref|a/c|acct?", r"\.[ :#-]*\Z")
_RECIPIENT_BEFORE = Cue(rf"(?:\A|[\n,;]) ?(?:to|my (?:mobile|phone|{_NUMBER})(?: {_NUMBER})?) ?: ?\Z")
_CODE_BEFORE = cue(r"otp|password|code", r"[^.!?\n]{0,40} is:? *\Z")
_MONEY_BEFORE = Cue(r"(?:(?<![a-z])(?:rs|inr|usd|rupees)|[₹$]|रु)[. :]*\Z")
_OTHER_AFTER = re.compile(
    rf" ?(?:(?<!\d{{10}})/-|%|(?:rs|rupees|inr|points|रुपये){END}(?![. ]*\d))"
    rf"| is (?:your|the) (?:\w+ ){{0,2}}(?:{_REFERENCE}){END}|[x*]{{2}}"
    r"| (?:has won|is selected|is eligible|expires|has expired|to log ?in)\b"
    r"|[ ,]+(?:sorry|i mean)(?:[ ,]+[+\d~]|\W*\Z)",
    re.IGNORECASE,
)
_GLUED_TO_CODE = re.compile(r"(?:[A-Z]{2}|\b[A-LN-Z]|\d[A-Za-z]*|[xX])\Z")  # INV98..., and not Ravi98...
_SHORT_TOLL_FREE = re.compile(r"1800[ -]?\d{4}")
_ROUND_AMOUNTS = re.compile(r"[1-9]\d*00(?:[ -]+[1-9]\d*00)+")
_LOCAL = re.compile(r"[2-9]\d{2,3}[ -]?\d{4}")
_PLAINLY_LOCAL = re.compile(r"(?![0-3]\d[01]\d20\d\d|20\d\d[01]\d[0-3]\d)[2-6]\d{7}(?<!0000)")
_PLAINLY_DIALLED = re.compile(r"\(?(?:[+06-9]|1[46]0|18[06]0)")


def find_rtns(text: str, *, asked: bool = False) -> tuple[str, ...]:
    """Each RTN once, in order. With `asked`, the text answers "which number?", so a number needs no cue."""
    if not (first := _ENOUGH_DIGITS.search(text)):
        return ()
    links = _CHAT_LINK.finditer(text) if "/" in text else ()
    found = [(link.start(), to_e164(link[1]) or to_e164(f"+{link[1]}")) for link in links]
    for pattern in (_CHAT_LINK, _NOT_DIALLED) if found else (_NOT_DIALLED,):
        text = pattern.sub(lambda match: "~" * len(match[0]), text)
    listed_until = -9
    for start, end, number in _candidates(text, max(0, first.start() - len("+ ("))):
        # In "call A or B" the cue carries over to B.
        invited = asked or start - listed_until <= len(" or ") or _is_invited(text, start, end)
        if _is_something_else(text, start, end, invited) or not (invited or _looks_dialled(text[start:end])):
            continue
        found.append((start, number))
        listed_until = end
    return tuple(dict.fromkeys(number for _, number in sorted(found, key=lambda item: item[0]) if number))


def _candidates(text: str, earliest: int) -> Iterator[tuple[int, int, str]]:
    for run in _RUN.finditer(text, earliest):
        if len(run[0]) < 7:
            continue
        pieces = [piece.span() for piece in _PIECE.finditer(text, *run.span())]
        covered = 0
        for index, (start, _) in enumerate(pieces):
            if start >= covered and (longest := _number_from(text, pieces[index : index + _MOST_DIGITS])):
                covered, number = longest
                yield start, covered, number
            elif start >= covered and len(pieces) <= 2 and (local := _local(text, start, run.end())):
                covered = run.end()
                yield start, covered, local


def _number_from(text: str, pieces: list[tuple[int, int]]) -> tuple[int, str] | None:
    """The longest number that begins with the first piece and ends with one of them, and where it ends."""
    start, longest, digits = pieces[0][0], None, 0
    for piece_start, end in pieces:
        digits += sum(map(str.isdigit, text[piece_start:end]))
        if digits > _MOST_DIGITS:
            break
        if digits >= 8 and (number := to_e164(text[start:end])):
            longest = end, number
            if piece_start == start or (not number.startswith("+9118") and number.startswith("+91")):
                break
    return longest


def _local(text: str, start: int, end: int) -> str | None:
    """A number too short for `to_e164`: one with no area code, or a bank's eight-digit toll-free line."""
    digits = re.sub(r"\D", "", text[start:end])
    if _SHORT_TOLL_FREE.fullmatch(text, start, end) and _is_invited(text, start, end):
        return f"+91{digits}"
    return digits if _LOCAL.fullmatch(text, start, end) else None


def _is_invited(text: str, start: int, end: int) -> bool:
    return bool(before(_DIAL_BEFORE, text, start) or _DIAL_AFTER.match(text, end))


def _is_something_else(text: str, start: int, end: int, invited: bool) -> bool:
    if _OTHER_AFTER.match(text, end):
        return True
    if text[start] == "+" and invited:
        return False
    if not invited and text[start] != "+" and _GLUED_TO_CODE.search(text, max(0, start - 12), start):
        return True
    return any(
        before(other, text, start) for other in (_OTHER_BEFORE, _NUMBERED_BEFORE, _MONEY_BEFORE, _RECIPIENT_BEFORE)
    ) or (not invited and bool(before(_CODE_BEFORE, text, start)))


def _looks_dialled(written: str) -> bool:
    """Whether digits are a telephone number by their shape alone."""
    if _LOCAL.fullmatch(written):
        return bool(_PLAINLY_LOCAL.fullmatch(written))
    return bool(_PLAINLY_DIALLED.match(written)) and not _ROUND_AMOUNTS.fullmatch(written)


def is_referred(text: str, start: int, end: int, *, in_account: bool = False) -> bool:
    """Whether the words around a number invite a call to it. In "spam call 98..." the call is the spam."""
    if in_account and before(_NOUN_BEFORE, text, start) and not before(_VERB_BEFORE, text, start):
        return False
    return _is_invited(text, start, end)
