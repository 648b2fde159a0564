"""Commands. One counts only as the whole message, so spam that says "Block 2" or "reply STOP" is still spam."""

import re
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from ucc1909.nlp.normalise import normalise


class Verb(StrEnum):
    # About the conversation
    REPEAT = "repeat"
    HELP = "help"
    BACK = "back"
    RESTART = "restart"
    LEAVE = "leave"
    DONT_KNOW = "dont_know"
    AGENT = "agent"
    MENU = "menu"
    THANKS = "thanks"
    HINDI = "hindi"
    ENGLISH = "english"
    # About complaints
    COMPLAIN = "complain"
    ANOTHER = "another"
    CONTINUE = "continue"
    STATUS = "status"
    WITHDRAW = "withdraw"
    REOPEN = "reopen"
    # About preferences
    DND = "dnd"
    FULLY_BLOCK = "fully_block"
    BLOCK_PROMO = "block_promo"
    UNBLOCK_ALL = "unblock_all"
    UNBLOCK_SERVICE = "unblock_service"
    BLOCK = "block"
    UNBLOCK = "unblock"
    START = "start"
    STOP = "stop"
    REVOKE = "revoke"
    PORT = "port"


@dataclass(frozen=True, slots=True)
class Command:
    verb: Verb
    # The digits given as a URN, right or wrong.
    urn: str | None = None
    codes: tuple[int, ...] = ()
    # A reason for reopening, or a header.
    words: str = ""


_URN_LABEL = r"[ :#-]*(?:of |for )?(?:my )?(?:urn|ref|complaint)?(?: ?(?:no|number))?[ :#.<-]*"
_ANY_URN = rf"(?:{_URN_LABEL}(?P<urn>\d(?:[ -]?\d){{2,15}})>?)"
# Before a reason, which may itself start with a digit.
_WHOLE_URN = rf"{_URN_LABEL}(?P<urn>\d{{10,14}}|\d{{4}}[ -]\d{{4}}[ -]\d{{4}})(?!\d)>?"
_CODES = r"[ :-]*(?P<codes>\d{1,2}(?:(?:[ ,&*]| and )+\d{1,2})*)"
_COMPLAINT = r"(?: (?:my |the |a )?(?:last )?complaints?| it)?"
_I_WANT = r"(?:i (?:want|would like|wish|need) to |i'd like to )?"
_MY_COMPLAINT = r"(?:(?:meri|mera|मेरी) )?(?:(?:complaint|shikayat|शिकायत)(?: (?:ka|ki|का|की))? )?"
_DO = r"(?: (?:kar ?o|kar ?do|kar ?dijiye|karna hai|karni hai|करो|करें|कर दो|करना है|करनी है))"
_WORDINGS = {
    Verb.REPEAT: r"(?:(?:can|could) you )?(?:repeat|say (?:that|it) again)(?: (?:that|it|the question))?|again|pardon"
    r"(?: me)?|what|sorry|come again|say again|what did you say|(?:ph|f)ir se(?: bol\w+)?|dobara(?: bol\w+)?"
    r"|(?:फिर से|दोबारा)(?: (?:बोलिए|बोलो|बताइए))?|दोहराएं|दोहराएँ|दोहराइए",
    Verb.HELP: r"help(?: me)?|i need help|info|\?+|format|how(?: to complain)?|what do you mean"
    r"|what(?: is|'?s) (?:an? |the )?(?:rtn|urn|header|sender)|i do(?:n'?t| not) understand"
    r"|madad|samajh nahi\w* aa?ya|मदद|सहायता|समझ नहीं आया",
    Verb.BACK: r"(?:go )?back|previous(?: question)?|undo|p(?:ee|i)chh?e(?: jao)?|wapas|पीछे(?: जाओ| जाएं)?|वापस",
    Verb.RESTART: r"(?:let'?s )?(?:start|begin) (?:again|over|afresh)|restart|reset|shuru se"
    r"|(?:ph|f)ir se shuru(?: kar\w+)?|शुरू से|फिर से शुरू(?: करें| करो)?",
    Verb.LEAVE: r"exit|cancel(?: (?:it|this|that))?|quit|end|abort|never ?mind|nvm|forget (?:about )?it|leave(?: it)?"
    r"|(?:good ?)?bye|drop it|i do(?:n'?t| not) want to complain|re?a?h[ae]?ne d(?:o|ijiye)|chh?odo|chh?od do"
    r"|jaa?ne do|रहने (?:दो|दें|दीजिए)|छोड़ो|छोड़ दो|रद्द(?: करें| करो)?|बाहर|बंद करो",
    Verb.DONT_KNOW: r"(?:i )?(?:do(?:n'?t| not)|can'?t|cannot) (?:know|remember|recall|find it|say)(?: (?:it|the \w+))?"
    r"|(?:i have )?no (?:idea|clue)|(?:i'?m |i am )?not sure|dunno|idk|(?:i )?forgot|unknown|(?:private|hidden|unknown)"
    r" number|(?:mujhe )?(?:(?:pata|yaad|maa?lum) (?:nahin?|nhi)|(?:nahin?|nhi) (?:pata|maa?lum))(?: hai)?"
    r"|(?:मुझे )?(?:(?:पता|याद|मालूम) नहीं?|नहीं? (?:पता|मालूम))(?: है)?",
    Verb.AGENT: r"(?:(?:i want to |let me |can i )?(?:talk|speak) (?:to|with) )?(?:an? )?(?:real )?"
    r"(?:agent|operator|human|person|executive|representative|customer care)|एजेंट(?: से बात\D{0,14})?",
    Verb.MENU: r"(?:main )?menu|options|hi+|hello|hey|namaste|good (?:morning|afternoon|evening)|unstop"
    r"|मेन्यू|मेनू|नमस्ते",
    Verb.THANKS: r"(?:ok(?:ay)?,? )?(?:thanks?(?: you| u)?(?: a lot| so much| very much)?|thx|dhanyavaa?d|shukriya)"
    r"|धन्यवाद|शुक्रिया",
    Verb.HINDI: r"(?:in )?hindi(?: me(?:in)?)?|(?:हिंदी|हिन्दी)(?: में)?",
    Verb.ENGLISH: r"(?:in )?english|(?:अंग्रेज़?ी|अंग्रेज़ी|इंग्लिश)(?: में)?",
    Verb.COMPLAIN: rf"{_I_WANT}(?:(?:file|make|register|lodge|raise) (?:a )?)?"
    r"(?:complaint?|report(?: (?:a )?spam)?)|spam"
    rf"|(?:mujhe |मुझे )?(?:complaint?|shikayat|शिकायत)(?: darj| दर्ज)?{_DO}?",
    Verb.ANOTHER: rf"(?:i have |{_I_WANT}(?:(?:file|make|register) )?)(?:(?:a )?new|another|one more|next) complaint"
    r"|new|(?:ek aur|nayi|एक और|नई) (?:complaint|shikayat|शिकायत)",
    Verb.CONTINUE: r"continue|resume|jaa?ri(?: rakh\w+)?|जारी(?: रखें| रखो)?",
    Verb.STATUS: rf"(?:{_I_WANT}(?:check |know |what is |what's )?(?:the |my )?(?:complaint )?status(?: of)?"
    rf"{_COMPLAINT}|(?:{_I_WANT}(?:check|track) )?my complaints?|track"
    rf"|{_MY_COMPLAINT}(?:status|स्थिति|स्टेटस)(?: (?:kya hai|batao|bataiye|क्या है|बताओ|बताइए))?){_ANY_URN}?",
    Verb.WITHDRAW: rf"(?:{_I_WANT}withdraw{_COMPLAINT}|cancel{_COMPLAINT}(?=\D*\d{{12}})"
    rf"|{_MY_COMPLAINT}(?:[wv]apas|वापस) (?:lo|le lo|leni hai|लें|लो|लेनी है)){_ANY_URN}?",
    Verb.REOPEN: rf"{_I_WANT}(?:re-? ?open|appeal|फिर खोलें|अपील){_COMPLAINT}(?:{_WHOLE_URN}[ ,:;.-]*(?P<words>.*)|)",
    Verb.DND: r"(?:dnd|do not disturb)(?: status)?|(?:my )?preferences?|(?:un)?block|revoke|डीएनडी"
    r"|(?:stop|block) (?:all )?(?:the )?spam(?: (?:calls?|sms|messages?))?",
    Verb.FULLY_BLOCK: r"full(?:y)? ?block|block (?:all|everything)|(?:start|activate) dnd"
    rf"|(?:dnd|डीएनडी) (?:on|activate|chaa?lu|चालू){_DO}?",
    Verb.BLOCK_PROMO: r"block (?:all )?promo(?:s|tions?|tional)?",
    Verb.UNBLOCK_ALL: r"unblock ?(?:all|everything)|(?:stop|deactivate) dnd"
    rf"|(?:dnd|डीएनडी) (?:off|deactivate|band|बंद){_DO}?",
    Verb.UNBLOCK_SERVICE: r"unblock services?",
    Verb.BLOCK: rf"block{_CODES}",
    Verb.UNBLOCK: rf"unblock{_CODES}",
    Verb.START: rf"start(?:{_CODES})?",
    Verb.STOP: rf"stop(?:{_CODES})?|stop ?all|unsubscribe|opt ?out",
    Verb.REVOKE: r"revoke[ :]+<?(?P<words>[\w-]{2,16})>?",
    Verb.PORT: r"port(?: ?\+?\d[\d -]{8,14})?",
}
_PATTERNS = {verb: re.compile(wording, re.IGNORECASE) for verb, wording in _WORDINGS.items()}
_COURTESY = re.compile(
    r"""\A(?:(?:please|pls|plz|kindly|oh|um+|uh)\b|कृपया|[ "'.,!])+"""
    r"""|(?:[ ,]+(?:please|pls|plz|sir)|[ "'.,!])+\Z""",
    re.IGNORECASE,
)
_URN_FIRST = re.compile(r"\A((?:urn\W*)?\d{12})\W+(status|withdraw)\Z", re.IGNORECASE)
# Only a reason for reopening makes a command longer than this, or puts a date in it.
_LONGEST = 80


# A text is asked about twice: when it is read ahead, and in its turn.
@lru_cache(maxsize=128)
def read_command(text: str) -> Command | None:
    words = " ".join(normalise(text).split())
    if len(words) > _LONGEST:
        return _as(Verb.REOPEN, words)
    words = _COURTESY.sub("", words)
    words = words.rstrip(" ?") or words
    if "/" in words:
        return _as(Verb.REOPEN, words)
    if urn_first := _URN_FIRST.match(words):
        words = f"{urn_first[2]} {urn_first[1]}"
    return next(filter(None, (_as(verb, words) for verb in _PATTERNS)), None)


def _as(verb: Verb, words: str) -> Command | None:
    if not (match := _PATTERNS[verb].fullmatch(words)):
        return None
    parts = match.groupdict(default="")
    codes = tuple(dict.fromkeys(map(int, re.findall(r"\d+", parts.get("codes", "")))))
    return Command(verb, re.sub(r"\D", "", parts.get("urn", "")) or None, codes, parts.get("words", ""))
