"""Typed senders: headers in all their forms, telephone numbers, and what only looks like them."""

import re
from collections.abc import Iterator
from enum import IntEnum
from importlib.resources import files

from spacy.lang.en.stop_words import STOP_WORDS

from ucc1909.complaints.numbers import to_e164
from ucc1909.complaints.registers import HeaderRegister
from ucc1909.complaints.senders import OPERATORS, SERVICE_AREAS, Sender
from ucc1909.complaints.values import value
from ucc1909.nlp.cues import END, START
from ucc1909.nlp.name_words import word_kinds

_WORD_LIST = files(__package__).joinpath("data", "ordinary_words.txt").read_text(encoding="utf-8")
_ORDINARY = frozenset(STOP_WORDS).union(*(line.split() for line in _WORD_LIST.splitlines() if line[:1] != "#"))
_ENDINGS = ("", "s", "es", "d", "ed", "ing", "er", "ly")

_WITHHELD = re.compile(
    r"(?:an? )?(?:unknown|private|hidden|withheld|anonymous|blocked|restricted|masked|unavailable|null|none|nil"
    r"|n/?a|x{3,}|\?+"
    r"|no caller id|not (?:known|shown|available)|do ?n'?t know|no number|pata nahi|अज्ञात)"
    r"(?: (?:number|no|caller|sender))?",
    re.IGNORECASE,
)
_PREFIXED = re.compile(r"([A-Z]{2})( ?[-_/] ?| )([A-Z0-9]{2,11})(?: ?[-_ ] ?([PSTG]))?")
_BARE = re.compile(r"([A-Z0-9]{3,11})(?: ?[-_] ?([PSTG]))?")
_RUN_TOGETHER = re.compile(r"([A-Z]{2})([A-Z]{6}|[A-Z0-9]{6})([PSTG])?")
_DIGITS = re.compile(r"\(?\+? ?\(?[\dxX*•#][\dxX*•# ().-]*")
_UNSAYABLE = re.compile(r"[^AEIOUY]{4}|^[^AEIOUY]+$|[A-Z]\d|\d[A-Z]{3}")
_DRAWLED = re.compile(r"([A-Z])\1\1")  # "hmmmm"
_WORD_START = re.compile(r"[AEIOU].|.[AEIOUYHLRW]|S[KMNPT]")

_HEADER_IN_TEXT = re.compile(
    rf"(?<![/.@=]){START}(?:[A-Z]{{2}}-[A-Z0-9]{{3,11}}(?:-[PSTG])?|[A-Z0-9]{{3,11}}-[PSTG]){END}", re.IGNORECASE
)
_NUMBER_IN_TEXT = re.compile(
    rf"(?:(?:\(\+|\+ ?|\((?=\d{{2,5}}\)))\d|(?:(?<=\bph)|(?<=\bno)|(?<=\bmob))\d"
    rf"|(?<=[a-z]{{3}})(?=[6-9]\d{{9}}[ ,;]+~)\d|{START}(?:\d|[x*•]{{2,10}}(?=\d)))"
    r"(?:[x*•]{2,12}|(?:\) ?-?| ?\(| - |[ .-])?\d| [x*]{4,6}(?![a-z]))*",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"(?<=\d,)\d{3}")  # the end of "Rs 4,999"
_COUNT = re.compile(rf"(?<=\d) \d\d? (?:times|calls|baa?r|बार){END}", re.IGNORECASE)


class Form(IntEnum):
    """How plainly its form shows that something is meant as a sender."""

    WORD = 1  # HDFCBK or 611123, which only its place makes a sender
    NUMBER = 2
    HEADER = 3  # AX-HDFCBK


@value
class SenderMention:
    """Something offered as a sender. `sender` is None if it is masked, withheld, short or long."""

    start: int
    end: int
    sender: Sender | None
    form: Form


def is_ordinary(word: str) -> bool:
    word = word.lower()
    return any(word.endswith(ending) and word.removesuffix(ending) in _ORDINARY for ending in _ENDINGS[:2]) or any(
        word.endswith(ending) and len(stem := word.removesuffix(ending)) > 3 and stem in _ORDINARY
        for ending in _ENDINGS[2:]
    )


def read_sender(
    text: str, start: int, end: int, headers: HeaderRegister, *, asked: bool = False, in_place: bool = False
) -> SenderMention | None:
    """What `text[start:end]` offers if the whole of it is a sender.

    `asked` says that a question or a label calls for one, and `in_place` that this is the standard layout's field.
    """
    written = text[start:end].strip(" \t\n.:!\"'<>[]").removesuffix("#")
    if written[:1] == "(" and written[-1:] == ")":
        written = written[1:-1]
    if len(written) > 32 or _THOUSANDS.fullmatch(text, start, end):
        return None
    if _WITHHELD.fullmatch(written):
        return SenderMention(start, end, None, Form.WORD)
    if in_place and len(written) == 6 and written.isdigit():
        # Elsewhere, six digits that start with no category's digit are more likely an OTP.
        return SenderMention(start, end, Sender(written), Form.WORD)
    if _DIGITS.fullmatch(written) and any(map(str.isdigit, written)):
        return _number(written, start, end, headers)
    if sender := _prefixed(written, headers):
        return SenderMention(start, end, sender, Form.HEADER)
    if in_place and written.isupper() and written.isalpha() and headers.owner(written):
        return SenderMention(start, end, Sender(written), Form.WORD)
    if sender := _bare(written, headers, asked):
        return SenderMention(start, end, sender, Form.HEADER if sender.suffix else Form.WORD)
    return None


def find_senders(text: str, headers: HeaderRegister) -> list[SenderMention]:
    """Every number and hyphenated header in `text`, in order. Whether one sent the spam is for the caller to say."""
    found = [read_sender(text, *match.span(), headers) for match in _HEADER_IN_TEXT.finditer(text)]
    mentions = [mention for mention in found if mention and mention.form is Form.HEADER]
    taken = {index for mention in mentions for index in range(mention.start, mention.end)}
    mentions += [number for number in _numbers(text, headers) if number.start not in taken]
    return sorted(mentions, key=lambda mention: mention.start)


def _numbers(text: str, headers: HeaderRegister) -> Iterator[SenderMention]:
    for run in _NUMBER_IN_TEXT.finditer(text):
        if len(run[0]) < 6:
            continue
        if count := _COUNT.search(text, run.end() - 3, run.end() + 10):
            yield _number(text[run.start() : count.start()], run.start(), count.start(), headers)
            continue
        whole = _number(run[0], *run.span(), headers)
        # An unbroken number may stand beside an amount or another number; beside one digit it may be too long.
        words = [] if whole.sender else list(re.finditer(r"\S+", run[0]))
        parts = [(word, number) for word in words if (number := to_e164(word[0]))]
        if parts and all(len(word[0]) > 2 or word[0] == "-" for word in words):
            for word, number in parts:
                yield SenderMention(run.start() + word.start(), run.start() + word.end(), Sender(number), Form.NUMBER)
        else:
            yield whole


def _number(written: str, start: int, end: int, headers: HeaderRegister) -> SenderMention:
    if number := to_e164(written):
        return SenderMention(start, end, Sender(number), Form.NUMBER)
    if len(written) == 6 and written.isdigit() and (written[0] in "12345678" or headers.owner(written)):
        return SenderMention(start, end, Sender(written), Form.WORD)
    return SenderMention(start, end, None, Form.NUMBER if len(written) > 6 else Form.WORD)


def _is_current_prefix(prefix: str) -> bool:
    return prefix[0] in OPERATORS and prefix[1] in SERVICE_AREAS


def _prefixed(written: str, headers: HeaderRegister) -> Sender | None:
    if not (match := _PREFIXED.fullmatch(written.upper())):
        return None
    prefix, joint, header, suffix = match.groups()
    if header.isdigit() and len(header) > 6:
        return None
    if joint in (" ", "/"):
        # "AT SCHOOL" and "Rs 500000" have this form too.
        is_word = prefix.lower() in _ORDINARY or is_ordinary(header)
        sure = len(header) == 6 and _is_current_prefix(prefix) and not is_word
    elif written.isupper():
        sure = prefix != "RS" and (len(header) > 2 or bool(suffix))
    else:
        usual = len(header) == 6 or bool(suffix) or headers.owner(header) is not None
        sure = usual and (_is_current_prefix(prefix) or not (is_ordinary(header) or prefix.lower() in _ORDINARY))
    return Sender(header, prefix, suffix) if sure else None


def _bare(written: str, headers: HeaderRegister, asked: bool) -> Sender | None:
    if not written.isascii() or not (match := _BARE.fullmatch(written.upper())):
        return None
    header, suffix = match.groups()
    if is_ordinary(header) and not (suffix and written.isupper()):
        return None
    if header.isdigit():
        return Sender(header, None, suffix) if len(header) == 6 else None
    if headers.owner(header):
        return Sender(header, None, suffix)
    if sender := _without_hyphens(header, suffix, written.isupper(), headers):
        return sender
    if sum(map(str.isdigit, header)) > 5 or re.fullmatch(r"\d+(?:ST|ND|RD|TH|[AP]M|K|L|BHK|GB|RS)|RS\d+", header):
        return None
    if (header.lower() in word_kinds() or _DRAWLED.search(header)) and not (
        written.isupper() and (len(header) == 6 or not asked)
    ):
        return None
    # A capitalised word in a field is more likely a name or a place, but phones capitalise a one-word answer.
    usual = len(header) == 6 and (asked or not written.istitle())
    return Sender(header, None, suffix) if written.isupper() or usual or (len(header) > 5 and is_code(header)) else None


def is_code(header: str) -> bool:
    return 4 <= len(header) <= 7 and bool(_UNSAYABLE.search(re.sub(r"[CSTPBDKG]H|NG|CK", "C", header)))


def _without_hyphens(word: str, suffix: str | None, in_capitals: bool, headers: HeaderRegister) -> Sender | None:
    """VMHDFCBK, as some phones show VM-HDFCBK. FLIPKART has the same length, and is not that."""
    if not (match := _RUN_TOGETHER.fullmatch(word)):
        return None
    prefix, header, own_suffix = match.groups()
    starts_no_word = not _WORD_START.fullmatch(prefix)
    current = _is_current_prefix(prefix) and (header.isdigit() or is_code(header) or (in_capitals and prefix[0] == "A"))
    if headers.owner(header) or current or (starts_no_word and prefix[1] in SERVICE_AREAS):
        return Sender(header, prefix, suffix or own_suffix)
    return None
