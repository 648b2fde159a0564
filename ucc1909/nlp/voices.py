"""Whose words these are: a subscriber's account of a spam, or the spam itself.

"From 98...", a date or a number after a comma means one thing in the first and another in the second.
"""

import re

from ucc1909.complaints.senders import UccType
from ucc1909.nlp.cues import END, WORD, Cue, cue

CALL = r"(?:robo|phone ?)?calls?|phone|fone?|कॉल|काल|फोन|फ़ोन|फ़ोन"
MESSAGE = r"sms(?:es)?|te?xts?|m[ae]ss?ages?|msgs?|मैसेज|मेसेज|संदेश|एसएमएस"
CONTACT = rf"{CALL}|{MESSAGE}"
CAME = (
    r"aa?y[aei]|aa?yi|aa?i|aa? ?(?:rah[aei]|rh[aei])|aat[aei]|mila|kiya|bheja|आया|आई|आए|आये|आयी|आ रह[ाेी]|आत[ाे]"
    r"|मिला|किया|भेजा"
)
CONTACTED = r"call(?:ed|ing)|rang|ringing|phoned|text(?:ed|ing)|messag(?:ed|ing)|msged|spamm(?:ed|ing)|harass(?:ed|ing)"

_I_GOT = (
    r"(?:i|we)(?:'ve|'m| have| had| am| just| also| keep| kept| been| again){0,4}"
    r" (?:got|get|getting|rec[ei]{2}v(?:ed?|ing)|re?cv?d)"
)
# No spam says these, whoever else the text addresses.
_PLAIN_ACCOUNT = cue(
    rf"{_I_GOT}(?: [\w-]+){{0,4}} (?:{CONTACT}|this|one) (?:from|frm)(?= (?:\+?\d|[a-z]{{2}}-))"
    rf"|(?:called|rang|phoned|texted|messaged|spammed|offered|sell) me(?<!you called me)"
    r"|(?:on|despite|in|your|aapke|apke) dnd|dnd (?:ke|के) (?:baa?d|baa?vajood|bawajood|बाद)"
)
_ACCOUNT = cue(
    rf"{_I_GOT}(?! (?:you|your|ur)\b)(?: \S+){{0,5}} (?:{CONTACT}|this|it|one|from)"
    rf"|(?<!you )(?<!'ve )(?<!have )(?<!u )(?:got|getting|rec[ei]{{2}}v(?:ed|ing)|rcvd|recd)(?: [\w-]+){{0,4}} "
    rf"(?:{CONTACT})(?= from| on| at| ab| yes| tod|[.,]|$)"
    rf"|(?:{CONTACT}) (?:came|(?:was |were )?(?:rec[ei]{{2}}ved|from)(?= (?:from|on|was|\+?\d)))"
    r"(?<!missed call from)(?<!will call from)"
    rf"|(?:{CONTACT})(?: \S+){{0,4}} (?:{CAME})"
    rf"|(?:{CONTACTED}|sent|sending) me|(?:asked|told) me to|(?:they|someone|somebody|he|she) (?:\w+ )?"
    rf"(?:{CONTACTED}|said|sen[td]\w*|offered)"
    rf"|(?:lady|woman|girl|guy|man|person|agent|broker)(?: \w+){{0,3}} (?:{CONTACTED})|(?:pareshaa?n|परेशान) (?:k|क)\S+"
    r"|(?<!not )(?<!no )(?<!stop )(?<!of )spam|spammers?|unsolicited|ucc|telemarketers?|स्पैम"
    r"|(?:want|like|wish) to (?:complain|report)|complaint? (?:about|against)"
    rf"|(?<!report )(?<!of )(?:unwanted|fraud|scam|fake|promotional|marketing) (?:{CONTACT})|shikayat|शिकायत"
)
_NAMES_SPAM = cue(
    rf"{CONTACT}|{CONTACTED}|spam|scam|fraud|ucc|dnd|complaint?|offers?|pitch|ads?|promo\w*|shikayat|शिकायत|स्पैम"
)
# The subscriber's own note under a forwarded spam.
_NOTE = re.compile(
    r"(?:(?<=[.!?)\"]) |(?<=\n)| -+ | \()(?=(?:(?:this|it|(?:the )?above)(?: \w+)? "
    r"(?:came|(?:was |is )?(?:sent|rec[ei]{2}ved)|was|is) "
    r"|(?:i )?(?:got|rec[ei]{2}ved|re?cv?d|sent) (?:(?:this|it)(?: \w+)? )?)?(?:from|by) \S"
    rf"|(?:ye|yeh|यह|ये) (?:{MESSAGE}) )| (?=from (?-i:[A-Z]{{2}}-[A-Z0-9]{{6}}))",
    re.IGNORECASE,
)
_ADDRESSES_READER = cue(
    r"dear(?! (?:sir|madam|team|trai))|(?<!thank )(?<!can )(?<!could )(?<!request )you|your|ur|our|aa?pk[aeio]"
    r"|आपक[ाेीो]|प्रिय"
)
_ADVERT = Cue(
    r"[!%₹\n]|\d{4}|\w[.?] +\w|\w\.[a-z]{2,3}\b|(?:^| )-\w|\w - \w"
    rf"|\b(?:rs|inr|t&c|tnc|now|hurry|click|visit|dial|contact|regards|team|thanks|dear|your?|ur|our|us|only|available"
    rf"|details|enquir(?:y|ies)|helpline|ph|mob|whatsapp(?! (?:{CONTACT}))|sampark|karein|kare"
    r"|for (?:sale|rent)|admissions? open|valid|venue|near|opp|starting|chahiye|kamaye)\b|संपर्क|करें|बिकाऊ|उपलब्ध"
    r"|चाहिए"
    r"|^(?:call|sms|get|buy|book|win|join|apply|order|need|want|earn|enjoy|grab|shop|meet|learn|for)\b"
    r"(?! (?:about|for|regarding|offering|selling|from))"
    rf"|\b(?:please|pls|or|to|and|info) call{END}|\bcall me\b"
)
_SELLING = Cue(
    r"[!%₹]|\w\.[a-z]{2,3}/|^(?:get|buy|book|win|order|shop|call (?:me|us|now))\b"
    r"|\b(?:rs|inr|t&c|tnc|hurry|click|visit|our|call (?:now|us|me|back)|i am|i'm|this is|karein|kare|karo|paye)\b"
    r"|करें"
)
_LABEL_WORDS = 9
_LONGEST_NOTE = 100
_QUOTE = Cue(
    r"""(?<!complaint)(?<!शिकायत)(?<!spam)[:"]\s|\s["']"""
    r"|(?:(?<=this spam)|(?<=this sms)|(?<=this message))[.\n]| - (?=[^.!]{0,60}!)"
    r"|\b(?:saying|said|says|reads|bola|bole|likha|kaha)\b|बोला|कहा|लिखा"
)

_SAYS_CALL = cue(rf"(?:{CALL})(?! (?:back|me|us|on|them|number|no|\+?\d))(?<!to call)|call(?:ed|ing|er)|rang|phoned")
_SAYS_MESSAGE = cue(rf"{MESSAGE}|text(?:ed|ing)|messag(?:ed|ing)")
# A part of every word of those two, as a test checks. Most spam has none, which is much quicker to see.
_MAY_SAY_EITHER = Cue("call|phone|fon|rang|xt|m[ae]?s|कॉल|काल|फ|\u095e|मैसेज|मेसेज|संदेश|एसएमएस")

_FILLER_WORDS = """
    a an the this that these it its it's i i'm i've we me my us they them he she someone somebody is am are was were
    be been have has had do did does got get getting receive received recieved receiving rcvd recd came come coming
    sent send sending want wanted would like wish need to of from on at in by for with and or but so about against
    regarding around some any one another same again just also still keep keeps kept many lot lots several times time
    twice very too there here which who please pls plz kindly sir madam hi hello hey dear ok okay yes yeah no not
    sorry thanks thank you um uh hmm well actually idea think guess maybe says said shows showed see saw let wait know
    don't dont remember sure help can could how what call calls called calling caller rang phoned phone missed sms
    text texts texted texting message messages messaged msg msgs number numbers num mobile sender header id date dated
    unknown spam spams spamming spammed spammer unwanted unsolicited complain complaint complaints comp report file
    register lodge raise make log new take action stop block morning afternoon evening night last today yesterday day
    ago o'clock dash top screen written
    mujhe mujhko mere mera meri ko se ka ki ke ne par pe pr me mein ek ye yeh is us wo woh hai hain he tha thi aa aaya
    aya aayi aaye aye raha rahe rahi rha mila kiya bheja karna karni karo kare kijiye darj shikayat baar bar ji haan
    bhai fon nambar subah shaam sham raat dopahar baje kal aaj nahi pata yaad shayad
    मुझे मेरे मेरा को से का की के ने पर में एक यह ये इस उस है हैं था थी थे आ आया आई आए आये रहा रहे रही मिला किया भेजा
    करना करनी करें दर्ज शिकायत बार जी हाँ हां कॉल काल फोन फ़ोन मैसेज संदेश एसएमएस नंबर स्पैम सुबह शाम रात दोपहर बजे कल
    आज नहीं पता कृपया
"""
_FILLER = frozenset(_FILLER_WORDS.split())


def is_account(text: str) -> bool:
    """Whether a subscriber tells of a spam: "I got a call...". A spam turns to its reader before it says so."""
    account = _ACCOUNT.search(text)
    if account and not _ADDRESSES_READER.search(text, 0, account.end()):
        return True
    return bool(_PLAIN_ACCOUNT.search(text))


def names_spam(text: str) -> bool:
    """Whether `text` has a word that people call a spam by: "loan call", "insurance pitch"."""
    return bool(_NAMES_SPAM.search(text))


def note_gap(text: str) -> tuple[int, int] | None:
    """The gap between a forwarded spam and a closing "This came from 98... yesterday"."""
    notes = list(_NOTE.finditer(text, max(0, len(text) - _LONGEST_NOTE)))
    return notes[-1].span() if notes else None


def is_label(text: str) -> bool:
    """Whether `text` is a few words that name a spam ("Loan offer"), and not the spam's own pitch."""
    return len(text.split(maxsplit=_LABEL_WORDS)) <= _LABEL_WORDS and not _ADVERT.search(text)


def is_pitch(text: str) -> bool:
    """Whether `text` may be a spam speaking for itself, before any words that it quotes."""
    opening = text[: quote_start(text)]
    return bool(_ADDRESSES_READER.search(opening) or _SELLING.search(opening))


def quote_start(text: str) -> int:
    """Where an account begins to repeat what the spam said, or its end."""
    quote = _QUOTE.search(text)
    return quote.start() if quote else len(text)


def is_filler(word: str) -> bool:
    return word.lower() in _FILLER


def describes(text: str) -> bool:
    """Whether `text` says anything beyond that a spam came."""
    return any(len(word) > 1 and not is_filler(word) for word in WORD.findall(text))


def ucc_type(own_words: str) -> UccType | None:
    """How the subscriber says the spam came; None if they say neither or both."""
    if not _MAY_SAY_EITHER.search(own_words):
        return None
    own_words = own_words[: quote_start(own_words)] or own_words
    call, message = bool(_SAYS_CALL.search(own_words)), bool(_SAYS_MESSAGE.search(own_words))
    if call == message:
        return None
    return UccType.CALL if call else UccType.SMS
