"""The sender in an answer to "who sent it?", typed or spoken."""

import re

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.cues import before, blank, phrases
from ucc1909.nlp.senders import Form, SenderMention, find_senders, is_code, read_sender
from ucc1909.nlp.sentences import corrects, credited_senders, is_disowned, unclaimed_senders
from ucc1909.nlp.spelling import spelled_header
from ucc1909.nlp.voices import is_filler

_PARTIAL = phrases(r"(?:start|end|begin)(?:s|ed|ing)? (?:with|in)|last digits?(?: are| were)?", r" \Z")
_COMMA_IN_NUMBER = re.compile(r"(?<=(?<!\d)\d{5}),(?=\d{5}(?!\d))")
_TOKEN = re.compile(r"[^\s,.;:!?\"()]+")
_SPELLED_OUT = re.compile(r"(?:(?<![\w'])[A-Za-z][ ,.-]+){3}|\b[A-Za-z] (?:for|as in) \w", re.IGNORECASE)


def answered_senders(text: str, headers: HeaderRegister, *, speech: bool) -> list[SenderMention]:
    """What an answer, with its dates blanked, offers as the sender. Several different ones leave it in doubt."""
    if not speech and (whole := read_sender(text, 0, len(text), headers, asked=True)):
        return [whole]
    text = _COMMA_IN_NUMBER.sub("-", text)
    found = find_senders(text, headers)
    mentions = [mention for mention in found if not _is_ruled_out(text, mention)]
    text = blank(text, [(mention.start, mention.end) for mention in found if _is_ruled_out(text, mention)])
    if numbers := [mention for mention in mentions if mention.form is Form.NUMBER or not speech]:
        return _meant(text, numbers, headers)
    if (speech or _SPELLED_OUT.search(text)) and (header := spelled_header(text, headers)):
        return [SenderMention(0, len(text), header, Form.HEADER)]
    if mentions:
        # A hyphen in what a recogniser wrote is no sign of a header.
        return [each for each in mentions if not speech or each.sender is None or _is_heard_whole(each.sender, headers)]
    words = _among_filler(text, headers)
    # A recogniser writes any word it likes, so one that it wrote whole must be known.
    return [word for word in words if not speech or word.sender is None or _is_known(word.sender, headers)]


def _is_heard_whole(sender: Sender, headers: HeaderRegister) -> bool:
    return len(sender.id) == 6 or _is_known(sender, headers)


def _is_known(sender: Sender, headers: HeaderRegister) -> bool:
    return bool(headers.owner(sender.id)) or (len(sender.id) == 6 and is_code(sender.id))


def _is_ruled_out(text: str, mention: SenderMention) -> bool:
    return is_disowned(text, mention) or (mention.form is Form.WORD and bool(before(_PARTIAL, text, mention.start)))


def _meant(text: str, mentions: list[SenderMention], headers: HeaderRegister) -> list[SenderMention]:
    if len(mentions) > 1 and corrects(text, *mentions[-2:]):
        return mentions[-1:]
    unclaimed = unclaimed_senders(text, mentions, asked=True)
    return credited_senders(text, mentions, headers) or unclaimed or [m for m in mentions if m.form is Form.WORD]


def _among_filler(text: str, headers: HeaderRegister) -> list[SenderMention]:
    """A bare header that is all an answer says ("it was hdfcbk"), or the one word in it that is written like one."""
    words = [word for word in _TOKEN.finditer(text) if not is_filler(word[0]) and word[0].strip("~-")]
    if words and (only := read_sender(text, words[0].start(), words[-1].end(), headers)):
        return [only]
    return [
        mention
        for word in words
        if len(word[0]) in (6, 8)
        and (mention := read_sender(text, *word.span(), headers))
        and mention.sender
        and len(mention.sender.id) == 6
        and (is_code(mention.sender.id) or (word[0].isupper() and not text.isupper()))
    ]
