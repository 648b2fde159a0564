"""The sender and date in a subscriber's own sentence, in English, Hinglish or Hindi."""

import re

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.nlp.cues import END, before, phrases
from ucc1909.nlp.dates import DateMention
from ucc1909.nlp.rtns import is_referred
from ucc1909.nlp.senders import Form, SenderMention, is_code, read_sender
from ucc1909.nlp.spelling import spelled_header
from ucc1909.nlp.voices import CONTACT, CONTACTED, quote_start

_NUMBER = r"(?:number|num|no|nambar|mobile|landline|phone|header|sender|id|नंबर|नम्बर)"
_WHICH = rf"(?:[ ,]+(?:the|this|that|an?|some|unknown|new|{_NUMBER}|called|named)\.?)*[ ,:(\"'-]*\Z"
_FROM = phrases(r"from|frm|form|fm|sent by|(?:called|spammed|harassed) by", _WHICH)
_NAMED = phrases(
    rf"(?:sender|caller|header|spammer)(?:'s)?(?: {_NUMBER})?(?: is| was)?|(?:the|their|his|her|that|this|spam) {_NUMBER}(?: is| was)?"
    rf"|(?:complain|complaint) (?:about|against|for|on)|report|block|against|it was|(?:uska|unka|उसका|उनका) {_NUMBER}(?: hai| tha| है| था)?",
    _WHICH,
)
_ACTED = re.compile(
    rf"[)\"']?(?: (?:is |iss |wale |vale |इस |वाले )?{_NUMBER})?(?: (?:se|ne|से|ने)|"
    rf" (?:ka|ki|का|की) (?:\S+ ){{0,2}}(?:{CONTACT})"
    rf"|(?: (?:is|was|has|have|had|been|keeps?|kept|just|again|on))* (?:{CONTACTED}|sent|sends|sending|calls|texts|spams)"
    rf"| is (?:a |the )?(?:spam\w*|fraud|scam\w*|sender)| (?:ke|के) (?:khilaa?f|खिलाफ)| (?:ki|की) (?:shikayat|complaint|शिकायत)){END}",
    re.IGNORECASE,
)
_INVITING = phrases(
    r"(?:call|contact|ring|text|message|sms|reach|whatsapp) (?:me|us|them|him|her|back)|order|buy|book", r" from[^.]*\Z"
)
_MINE = phrases(
    rf"(?:my|mera|mere|meri|मेरा|मेरे)(?: own)?(?: \w+)?(?: {_NUMBER}){{1,2}}(?: is| hai| है)?|on my|me on|me at",
    r"[ .:,(-]*\Z",
)
_ON_MINE = re.compile(rf" (?:is my|(?:{_NUMBER} )?(?:par|pe|पर)(?! (?:call|कॉल) (?:kar|back|कर))){END}", re.IGNORECASE)
_SENT_TO = phrases(rf"(?:{CONTACT}|rec[ei]{{2}}ved) (?:on|to)(?: {_NUMBER})?", r" \Z")
_AND = re.compile(r" ?(?:,|/|&|and|or|aur|और)? ?(?:from )?", re.IGNORECASE)
_WORD = re.compile(r"(?<![\w/.@-])[A-Za-z0-9]{3,11}(?![\w/@-]|\.\w)")
_TEXTED = phrases(r"sms|te?xt(?:ed)?|messaged?|msg|header|sender|मैसेज|संदेश")
_SPAMS_DATE = phrases(
    r"by|before|till|until|upto|ends?|ending|valid|expir\w+|closes?|starts?|due|last date|for|pay|visit|come",
    r"(?: is| on| the)*[ :-]*\Z",
)
_SPELLING = re.compile(
    r"\b(?:from|sender (?:is|was)|header (?:is|was)) ((?:[a-z][ ,.-]|[a-z]+,)[^~]{4,160}?)(?= ?~| (?:about|regarding|on|offering|selling)\b|\Z)",
    re.IGNORECASE,
)
_UNTIL = re.compile(r" (?:tak|तक|se pehle|से पहले)", re.IGNORECASE)


def is_own_number(text: str, mention: SenderMention) -> bool:
    """Whether the subscriber gives this as the number that the spam reached."""
    return bool(before(_MINE, text, mention.start))


def credited_senders(text: str, mentions: list[SenderMention], headers: HeaderRegister) -> list[SenderMention]:
    """Those that the sentence says a spam came from: "from X", "X se", "X keeps calling"."""
    credited: list[SenderMention] = []
    for mention in sorted(mentions + _bare_headers(text, headers), key=lambda mention: mention.start):
        if mention.form is Form.WORD and not (mention.sender and _TEXTED.search(text)):
            continue
        listed = bool(credited and _AND.fullmatch(text, credited[-1].end, mention.start))
        if (listed or _is_credited(text, mention.start, mention.end)) and not is_own_number(text, mention):
            credited.append(mention)
    # "From HDFCBK, number 98..." and what the spam itself says come second to the plainest claim.
    told = [mention for mention in credited if mention.start < quote_start(text)] or credited
    return [mention for mention in told if mention.form > Form.WORD] or told


def unclaimed_senders(text: str, mentions: list[SenderMention]) -> list[SenderMention]:
    """Numbers and headers that an account gives with no word to say that they are anything but the sender."""
    quoted = quote_start(text)
    return [
        mention
        for mention in mentions
        if mention.form > Form.WORD
        and (mention.start < quoted or quoted + 3 > mention.start)
        and not is_own_number(text, mention)
        and not _ON_MINE.match(text, mention.end)
        and not before(_SENT_TO, text, mention.start)
        and not before(_GIVEN, text, mention.start)
        and (mention.form is Form.HEADER or not is_referred(text, mention.start, mention.end, in_account=True))
    ]


_GIVEN = phrases(
    r"gave|given|giving|left|ask\w*|told|tell\w*|want\w* me|with|mention\w*|pay|send|account|order|otp|id|ref",
    r"[^.]*\Z",
)


def the_date(text: str, dates: list[DateMention]) -> DateMention | None:
    """The day that the spam came; None if the sentence gives several, or only the spam's own deadlines."""
    dates = [date for date in dates if not before(_SPAMS_DATE, text, date.start) and not _UNTIL.match(text, date.end)]
    quoted = quote_start(text)
    told = [date for date in dates if date.start < quoted] or [date for date in dates if _is_told(text, date)]
    past = [date for date in told if date.date] or told
    return past[0] if len({date.date for date in past}) == 1 else None


def _is_told(text: str, date: DateMention) -> bool:
    """Whether a date after quoted words is the subscriber's again: "It said ... This was yesterday"."""
    return bool(before(_IT_CAME, text, date.start)) or date.start <= quote_start(text) + 2


_IT_CAME = phrases(r"(?:it|this|that) (?:was|came)|rec[ei]{2}ved|got it|date|from \S+", r"(?: on)?[ :,]*\Z")


def _is_credited(text: str, start: int, end: int) -> bool:
    if before(_FROM, text, start):
        return not before(_INVITING, text, start)
    if _ACTED.match(text, end):
        return True
    return bool(before(_NAMED, text, start)) and not before(_GIVEN_NUMBER, text, start)


_GIVEN_NUMBER = phrases(
    r"call(?: back)?(?: on)?|dial|contact|gave(?: me)?|whatsapp|pay to", r" (?:the|this|their|his|her) [^.]*\Z"
)


def _bare_headers(text: str, headers: HeaderRegister) -> list[SenderMention]:
    """Words written as headers are, in a sender's place. "From Myntra" names a brand, whose header we can't know."""
    found = []
    for word in _WORD.finditer(text):
        coded = len(word[0]) >= 6 and not word[0].isdigit() and not word[0].istitle()
        if coded and _is_credited(text, *word.span()) and (mention := read_sender(text, *word.span(), headers)):
            shouted = word[0].isupper() and not text.isupper() and len(word[0]) == 6
            if mention.sender and (shouted or mention.sender.prefix or is_code(mention.sender.id)):
                found.append(mention)
    return found


def spelled_sender(text: str, headers: HeaderRegister) -> list[SenderMention]:
    """A header spelled out in a spoken sentence: "a message from H D F C B K about a loan"."""
    for clause in _SPELLING.finditer(text):
        if header := spelled_header(clause[1], headers):
            return [SenderMention(*clause.span(1), header, Form.HEADER)]
    return []
