"""The sender and date in a subscriber's own sentence, in English, Hinglish or Hindi."""

import re

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.nlp.cues import END, WORD, before, phrases
from ucc1909.nlp.dates import DateMention
from ucc1909.nlp.rtns import is_referred
from ucc1909.nlp.senders import Form, SenderMention, is_code, read_sender
from ucc1909.nlp.spelling import spelled_header
from ucc1909.nlp.voices import CONTACT, CONTACTED, is_account, is_filler, names_spam, quote_start

_NUMBER = r"(?:number|num|no|nambar|mobile|landline|phone|header|sender|id|नंबर|नम्बर)"
_WHICH = rf"(?:[ ,]+(?:the|this|that|an?|some|unknown|new|{_NUMBER}|called|named)\.?)*[ ,:(\"'-]*\Z"
_FROM = phrases(
    r"from|frm|form|fm|(?:sent|call(?:ed)?|sms|spammed|harassed|offer(?:ed)?) by"
    r"|(?:called|calling|rang)(?: \w+){0,2} (?:using|via|through)",
    _WHICH,
)
_NAMED = phrases(
    rf"(?:sender|caller|header|spammer)(?:'s)?(?: {_NUMBER})?(?: is| was)?"
    rf"|(?:the|their|his|her|that|this|spam) {_NUMBER}(?: is| was)?"
    r"|(?:complain|complaint) (?:about|against|for|on)|report|block|against|it was"
    rf"|(?:uska|unka|उसका|उनका) {_NUMBER}(?: hai| tha| है| था)?",
    _WHICH,
)
_ACTED = re.compile(
    rf"[)\"']?(?: (?:is |iss |wale |vale |इस |वाले )?{_NUMBER})?"
    r"(?: (?:se|sa|sey|ne|से|ने)(?! (?:sampark|contact|baat|jud|संपर्क|बात|जुड))|"
    rf" (?:ka|ki|का|की) (?:\S+ ){{0,2}}(?:{CONTACT})"
    r"|(?: (?:is|was|has|have|had|been|keeps?|kept|just|again|on))* "
    rf"(?:{CONTACTED}|sent|sends|sending|calls|texts|spams"
    r"|offered|tried|(?:troubl|disturb|bother)(?:ed|ing))|(?: \S+){0,5} (?:pareshaa?n|परेशान)"
    r"| (?:par|पर) (?:action|कार्रवाई)| जो| jo| द्वारा| (?:ko|को) (?:block|band|ब्लॉक|बंद)"
    r"| is (?:a |the )?(?:spam\w*|fraud|scam\w*|sender)| (?:ke|के) (?:khilaa?f|खिलाफ)"
    rf"| (?:ki|की) (?:shikayat|complaint|शिकायत)){END}",
    re.IGNORECASE,
)
_INVITING = phrases(
    r"(?:call|contact|ring|text|message|sms|reach|whatsapp) (?:me|us|them|him|her|back)|order|buy|book", r" from[^.]*\Z"
)
_PROMISED = phrases(r"will|expect|you(?:'ll| may| have)", r"(?: \w+){0,4} from[^.]*\Z")
_MINE = phrases(
    rf"(?:my|mera|mere|meri|मेरा|मेरे)(?: own)?(?: \w+)?(?: {_NUMBER}){{1,2}}(?: is| hai| है)?|on my|me on|me at"
    r"|(?:writing|texting|complaining) from",
    r"[ .:,(-]*\Z",
)
_DENIED = phrases(r"not(?: from)?", r" \Z")
_CORRECTION = re.compile(
    r"[ ,.~-]*(?:(?:sorry|no|i mean|actually|oops|nahi|नहीं|correction)[ ,.:!-]*){1,3}(?:it(?: was| is|'s) )?"
    r"(?:from )?",
    re.IGNORECASE,
)
_ON_MINE = re.compile(rf" (?:is my|(?:{_NUMBER} )?(?:par|pe|पर)(?! (?:call|कॉल) (?:kar|back|कर))){END}", re.IGNORECASE)
_SENT_TO = phrases(
    rf"(?:got|get|getting|rec[ei]{{2}}ved)(?: \w+){{0,3}} (?:{CONTACT})(?<!to call) on(?: {_NUMBER})?", r" \Z"
)
_REACHED = phrases(r"on|to", r" \Z")
_GIVEN = phrases(
    r"gave|given|giving|left|ask\w*|told|tell\w*|want\w* me|with|ha[sd]|mention\w*|pay|send|account|order|otp|id"
    r"|ref|will"
    r"|said|says|saying|bola|बोला",
    r"[^.]*\Z",
)
_HANDED_OVER = phrases(
    r"gave|given|left|ha[sd]|mention\w*|pay|account|order|otp|ref|reference|ticket|txn|transaction|urn",
    r"(?: \w+){0,3}[ .:#]*\Z",
)
_DIAL = phrases(r"call|contact|dial|ring|whatsapp", r"(?: (?:us|me|on|at|now))*[ :]*\Z")
_SENTENCE_END = re.compile(r"[.!?]\s|\n")
_BREAK = re.compile(r"[.:!\n\"]| - ")
_AND = re.compile(r" ?(?:,|/|&|and|or|aur|और)? ?(?:from )?", re.IGNORECASE)
_RANGE = re.compile(r" (?:to|onwards|rs|rupees)\b", re.IGNORECASE)
_WORD = re.compile(r"(?<![\w/.@-])[A-Za-z0-9]{3,11}(?![\w/@-]|\.\w)")
_TEXTED = phrases(r"sms|te?xt(?:ed)?|messaged?|msg|header|sender|मैसेज|संदेश")
_SPAMS_DATE = phrases(
    r"by|before|till|until|upto|ends?|ending|valid|expir\w+|closes?|starts?|due|last date|for|pay|visit|come",
    r"(?: is| on| the)*[ :-]*\Z",
)
_SPELLING = re.compile(
    r"\b(?:from|sender (?:is|was)|header (?:is|was)) ((?:[a-z][ ,.-]|[a-z]+,)[^~]{4,160}?)"
    r"(?= ?~| (?:about|regarding|on|offering|selling)\b|\Z)",
    re.IGNORECASE,
)
_BACKGROUND = phrases(r"since|complain(?:ing)?|report(?:ing)?|writing", r"(?: (?:it|this|last))? \Z")
_UNTIL = re.compile(r" (?:tak|तक|se pehle|से पहले)", re.IGNORECASE)


def is_disowned(text: str, mention: SenderMention) -> bool:
    """Whether the subscriber says that this is the number that the spam reached, or that it is not the one."""
    start, end = mention.start, mention.end
    if any(before(cue, text, start) for cue in (_MINE, _DENIED, _SENT_TO)):
        return True
    return bool(before(_REACHED, text, start) or _ON_MINE.match(text, end)) and not (
        is_referred(text, start, end) or before(_GIVEN, text, start) or _is_credited(text, start, end)
    )


def corrects(text: str, wrong: SenderMention, right: SenderMention) -> bool:
    return bool(_CORRECTION.fullmatch(text, wrong.end, right.start))


def credited_senders(text: str, mentions: list[SenderMention], headers: HeaderRegister) -> list[SenderMention]:
    """Those that the sentence says a spam came from: "from X", "X se", "X keeps calling"."""
    credited: list[SenderMention] = []
    texted, quoted = _TEXTED.search(text), quote_start(text)
    for mention in sorted(mentions + _bare_headers(text, headers), key=lambda mention: mention.start):
        if mention.form is Form.WORD and not (mention.sender and texted):
            continue
        if mention.form is Form.WORD and _RANGE.match(text, mention.end):
            continue
        listed = bool(credited and _AND.fullmatch(text, credited[-1].end, mention.start))
        if credited and corrects(text, credited[-1], mention):
            credited[-1] = mention
        elif (listed or _is_credited(text, mention.start, mention.end)) and not is_disowned(text, mention):
            credited.append(mention)
    # "From HDFCBK, number 98..." and what the spam itself says come second to the plainest claim.
    told = [mention for mention in credited if mention.start < quoted] or credited
    return [mention for mention in told if mention.form > Form.WORD] or told


def unclaimed_senders(text: str, mentions: list[SenderMention], *, asked: bool = False) -> list[SenderMention]:
    """Numbers and headers that no word gives another role. Unless `asked`, they must stand by a word like "call"."""
    return [
        mention
        for mention in mentions
        if mention.form > Form.WORD
        and not is_disowned(text, mention)
        and not before(_HANDED_OVER if asked else _GIVEN, text, mention.start)
        and (mention.form is Form.HEADER or not is_referred(text, mention.start, mention.end, in_account=True))
        and not _is_told_to_dial(text, mention)
        and (asked or _stands_by_spam(text, mention))
    ]


def _is_told_to_dial(text: str, mention: SenderMention) -> bool:
    """In a later sentence that tells of no spam, "call" is a verb: "Message received. If urgent call 98..."."""
    if mention.form is not Form.NUMBER or not before(_DIAL, text, mention.start):
        return False
    *earlier, sentence = _SENTENCE_END.split(text[max(0, mention.start - 120) : mention.start])
    return bool(earlier) and not is_account(sentence)


def _stands_by_spam(text: str, mention: SenderMention) -> bool:
    """True of "got a loan call 98..." and "98... spam"; not of a signature, or of a number in a pasted spam."""
    words = WORD.findall(text, max(0, mention.start - 80), mention.start)
    if not words:
        return names_spam(" ".join(WORD.findall(text, mention.end, mention.end + 40)[:3]))
    others = 0
    for word in reversed(words):
        if names_spam(word):
            return others == 0 or not _BREAK.search(text, text.rfind(word, 0, mention.start), mention.start)
        others += not is_filler(word)
        if others > 2 or (word.istitle() and not is_filler(word)):
            break
    return False


def the_date(text: str, dates: list[DateMention]) -> DateMention | None:
    """The day that the spam came; None if the sentence gives several, or only the spam's own deadlines."""
    dates = [date for date in dates if not before(_SPAMS_DATE, text, date.start) and not _UNTIL.match(text, date.end)]
    quoted = quote_start(text)
    told = [date for date in dates if date.start < quoted] or [date for date in dates if _is_told(text, date, quoted)]
    told = [date for date in told if not before(_BACKGROUND, text, date.start)] or told
    past = [date for date in told if date.date] or told
    return past[0] if len({date.date for date in past}) == 1 else None


def _is_told(text: str, date: DateMention, quoted: int) -> bool:
    """Whether a date after quoted words is the subscriber's again: "It said ... This was yesterday"."""
    return bool(before(_IT_CAME, text, date.start)) or date.start <= quoted + 2


_IT_CAME = phrases(r"(?:it|this|that) (?:was|came)|rec[ei]{2}ved|got it|date|from \S+", r"(?: on)?[ :,]*\Z")


def _is_credited(text: str, start: int, end: int) -> bool:
    if before(_FROM, text, start):
        return not (before(_INVITING, text, start) or before(_PROMISED, text, start))
    if _ACTED.match(text, end):
        return True
    return bool(before(_NAMED, text, start)) and not before(_GIVEN_NUMBER, text, start)


_GIVEN_NUMBER = phrases(
    r"call(?: back)?(?: on)?|dial|contact|gave(?: me)?|whatsapp|pay to|with|ha[sd]",
    r" (?:the|this|their|his|her) [^.]*\Z",
)


def _bare_headers(text: str, headers: HeaderRegister) -> list[SenderMention]:
    """Words written as headers are, in a sender's place. "From Myntra" names a brand, whose header we can't know."""
    found, in_capitals = [], text.isupper()
    for word in _WORD.finditer(text):
        coded = len(word[0]) >= 6 and not word[0].isdigit() and not word[0].istitle()
        if coded and _is_credited(text, *word.span()) and (mention := read_sender(text, *word.span(), headers)):
            shouted = word[0].isupper() and not in_capitals and len(word[0]) == 6
            if mention.sender and (shouted or mention.sender.prefix or is_code(mention.sender.id)):
                found.append(mention)
    return found


def spelled_sender(text: str, headers: HeaderRegister) -> list[SenderMention]:
    """A header spelled out in a spoken sentence: "a message from H D F C B K about a loan"."""
    for clause in _SPELLING.finditer(text):
        if header := spelled_header(clause[1], headers):
            return [SenderMention(*clause.span(1), header, Form.HEADER)]
    return []
