"""Yes or no, in English, Hinglish and Hindi. An answer that says both, or hedges, says neither."""

import re

from ucc1909.nlp.cues import phrases

_KEYS = {"1": True, "one": True, "won": True, "ek": True, "एक": True, "y": True, "k": True, "👍": True, "✅": True}
_KEYS |= {"2": False, "two": False, "to": False, "too": False, "दो": False, "n": False, "know": False, "👎": False}
# Words that agree when they are the whole answer, and mean something else in a sentence.
_KEYS |= dict.fromkeys(["ji", "jee", "जी", "s", "it is", "i do", "do it", "please", "please do", "good", "true"], True)
_AROUND_KEY = re.compile(r"\b(?:press(?:ed)?|option|number)\b|[\s.,!#*'\"()\U0001f3fb-\U0001f3ff]+")

_UNSURE = phrases(
    r"maybe|may be|perhaps|probably|possibly|unsure|not (?:so |really |quite )?(?:sure|certain)|no (?:idea|clue)|dunno"
    r"|(?:do ?n'?t|do not|can'?t|cannot) (?:know|remember|recall|say|understand|hear)|shayad|शायद|what|why|kya|क्या"
    r"|(?:pata|yaad|malum|maloom|पता|याद|मालूम) (?:nah?in?|nhi|नहीं|नही)|(?:nah?in?|nhi|नहीं) (?:pata|malum|पता|मालूम)"
)
_NO_OBJECTION = phrases(
    r"no (?:problem|issues?|doubt|changes?(?! (?:the|it|my|date|number))|worries)|why not"
    r"|nothing (?:is wrong|wrong|to change)|no need to change"
    r"|uh[ -]huh|koi (?:baat|dikkat) nahin?"
    r"|(?<=haan )na|(?<=hai )na|(?<=do )na"
)
_AGREEING = (
    r"correct|right|ok(?:ay|ey|ie|y|k+)?|fine|(?<=all )good|(?<=s )good|affirmative|go on|(?:send|file) it"
    r"|confirm(?:ed)?|sure|proceed|go ahead|submit|register|agreed?"
    r"|sahi|th?(?:ee|i)k|सही|ठीक|ओके"
)
_EMPHATIC = r"absolutely|definitely|certainly|of course|exactly|bilkul|बिल्कुल|बिलकुल|[zj]aroo?u?r|ज़रूर|जरूर"
_NEGATED = phrases(
    rf"(?:not|isn'?t|do(?:es)? ?n'?t|never|mat)(?: [\w']+){{0,3}}? (?:{_AGREEING}|kar(?:o|na|e))"
    rf"|(?:{_AGREEING}|{_EMPHATIC}) (?:not|nah?in?|nhi|mat|नहीं|नही|मत|wrong|galat|गलत)|correct (?:it|the)"
)
_YES = phrases(
    rf"y+e+s+|yea?h?|yep|yup|yah?|yaa|yas|h+a+n?|haa?nji|hn|hnji|हाँ|हां|हा|हांजी|यस|alright|perfect|done"
    rf"|kar (?:do|dijiye)|kardo|कर (?:दो|दीजिए)|{_AGREEING}|{_EMPHATIC}"
)
_NO = phrases(
    r"no+|nope|nah|naa?|nay|not|never|negative|nah?in?|nahee|nhi|mat|wrong|incorrect|false|mistake|gh?alat|do ?n'?t"
    r"|cancel|change|nai|rehne do|रहने दो|नहीं|नही|ना|न|नो|मत|गलत|ग़लत|ग़लत"
)
_QUESTION = re.compile(r"\W*(?:is|was|are|can|could|should|will|does) (?:it|this|that|you|i)\b")
_NOT_AN_ANSWER = phrases(r"right (?:now|away)")
# A whole complaint or a forwarded spam is bound to have a "no" or a "right" somewhere in it.
_LONG = re.compile(r"(?:\S+ ){8}|.*?\d{5}")
_OPENS_WITH_ANSWER = re.compile(
    r"\W*(?:ye[sa]h?|no|nope|ok|okay|haa?n|nah?in?|ji|wrong|हाँ|हां|नहीं|जी)(?![\w\u0900-\u097f])"
)
_RESERVATION = phrases(r"but|except|lekin|magar|लेकिन|मगर|wait")
_NONE = phrases(r"none|nil|nothing|skip|n/a|(?:did|was|there)n'?t|next|chh?odo|छोड़ो|छोड़ें")


def read_yes_no(text: str) -> bool | None:
    answer = text.casefold()
    if (key := " ".join(_AROUND_KEY.sub(" ", answer).split())) in _KEYS:
        return _KEYS[key]
    answer = _NOT_AN_ANSWER.sub("", _NO_OBJECTION.sub("yes", " ".join(answer.split())))
    if _UNSURE.search(answer) or _QUESTION.match(answer):
        return None
    if _LONG.match(answer) and not _OPENS_WITH_ANSWER.match(answer):
        return None
    answer = _NEGATED.sub("no", answer)
    yes, no = bool(_YES.search(answer)), bool(_NO.search(answer))
    if yes == no or (yes and _RESERVATION.search(answer)):
        return None
    return yes


def declines(text: str) -> bool:
    """Whether the answer to an optional question is that there is nothing to give."""
    if text.strip(" .") in {"0", "#", "-"}:
        return True
    return bool(_NONE.search(text) or (_UNSURE.search(text) and _NO.search(text))) or read_yes_no(text) is False
