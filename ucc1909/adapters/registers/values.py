"""Cells read as headers, numbers and preferences, undoing what spreadsheets do to them."""

import re
import unicodedata
from contextlib import suppress

from ucc1909.adapters.registers.errors import BadValueError
from ucc1909.adapters.registers.lookup import SERIES_LENGTHS
from ucc1909.complaints.numbers import to_e164
from ucc1909.complaints.preferences import BLOCK_CODES, BLOCK_PROMO, FULLY_BLOCK

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_KEPT_AS_TEXT = re.compile(r"=\"(.*)\"|'([^']*)'?")
_DASHES = re.compile("[\u2010-\u2015\u2212]")
_SCIENTIFIC = re.compile(r"([1-9])(?:[.,]([0-9]+)E\+?|E\+)([0-9]{1,3})")
_WHOLE = re.compile(r"([0-9]+|[0-9]{1,3}(?:[,.' ][0-9]{2,3})*[,.' ][0-9]{3})(?:[.,]00?)?")
_HEADER = re.compile(r"(?:[A-Z]{2} ?[-_] ?(?=[A-Z0-9]{2}))?([A-Z0-9]{1,11})(?: ?[-_] ?[PSTG])?")
_SERIES = re.compile(r"(?:\+91[ -]?|91[ -]|0)?([1-9][0-9 ]*)[X* -]*")
_LONGEST_SHORT_NUMBER = 8
_KEYPAD = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "22233344455566677778889999")

_PREFERENCE_WORDS = {
    **dict.fromkeys(("FULLY BLOCK", "FULLY BLOCKED", "FULL", "ALL", "BLOCK ALL", "START 0"), (FULLY_BLOCK,)),
    **dict.fromkeys(("BLOCK PROMO", "PROMO"), (BLOCK_PROMO,)),
    **dict.fromkeys(("NONE", "UNBLOCK ALL", "[]"), ()),
}
_SWITCH_WORDS = {
    **dict.fromkeys(("A", "ACTIVE", "Y", "YES", "ON", "TRUE", "1", "DND", "REGISTERED", "BLOCKED"), "on"),
    **dict.fromkeys(("D", "INACTIVE", "N", "NO", "OFF", "FALSE", "0", "NON DND", "DEACTIVATED", "DEREGISTERED"), "off"),
}


def tidy(cell: str) -> str:
    return " ".join(_INVISIBLE.sub("", cell).split())


def _code(written: str) -> str:
    """Upper-case ASCII where there is an equivalent, and a whole number as its digits alone."""
    if not written.isascii():
        written = _DASHES.sub("-", unicodedata.normalize("NFKC", written))
        written = "".join(str(unicodedata.decimal(character, character)) for character in written)
    written = written.upper()
    if written.isalnum():
        return written
    if kept := _KEPT_AS_TEXT.fullmatch(written):
        written = (kept[1] or kept[2] or "").strip()
    if scientific := _SCIENTIFIC.fullmatch(written):
        digits, length = scientific[1] + (scientific[2] or ""), int(scientific[3]) + 1
        if len(digits) < length:
            raise BadValueError("lost digits to scientific notation; format the column as text and export it again")
        return written if digits[length:].strip("0") else digits[:length]
    if whole := _WHOLE.fullmatch(written):
        return re.sub(r"\D", "", whole[1])
    return written


def header(written: str) -> str:
    found = _HEADER.fullmatch(_code(written))
    if not found:
        raise BadValueError("is not a header of up to 11 letters or digits")
    if found[1].isdigit() and len(found[1]) >= 10:
        raise BadValueError("is a telephone number, not a header")
    return found[1]


def keypad(header: str) -> str:
    return header.translate(_KEYPAD)


def name(written: str) -> str:
    if not any(map(str.isalpha, written)):
        raise BadValueError("is not a name")
    # UTF-8 that was once opened as Windows-1252 and saved again.
    if "â€" in written or "Ã" in written:
        with suppress(UnicodeError):
            written = written.encode("windows-1252").decode()
    return unicodedata.normalize("NFC", written)


def number(written: str) -> str:
    e164 = to_e164(_code(written))
    if not e164 or not e164.startswith("+91"):
        raise BadValueError("is not a ten-digit Indian number")
    return e164


def party(written: str) -> str:
    """Either end of a call or a text: a number of any country, a short code or a header."""
    code = _code(written)
    if e164 := to_e164(code):
        return e164
    if code.isdigit() and len(code) > _LONGEST_SHORT_NUMBER:
        raise BadValueError("is not a whole telephone number")
    try:
        return header(written)
    except BadValueError:
        raise BadValueError("is not a telephone number or a header") from None


def recipient(written: str) -> str:
    found = party(written)
    if not found.lstrip("+").isdigit():
        raise BadValueError("is not a telephone number")
    return found


def series(written: str) -> str:
    found = _SERIES.fullmatch(_code(written))
    digits = found[1].replace(" ", "") if found else ""
    if len(digits) not in SERIES_LENGTHS:
        raise BadValueError(f"is not the first {SERIES_LENGTHS[0]} to {SERIES_LENGTHS[-1]} digits of a number")
    return digits


def block_codes(written: str) -> list[int]:
    # A list is split first, or "10,20" would be read as one number with its digits grouped.
    words = written.upper().replace("_", " ")
    if words in _PREFERENCE_WORDS:
        return list(_PREFERENCE_WORDS[words])
    codes = [_code(part) for part in re.findall(r"[^\s,;#|/&+\[\]]+", words.replace("BLOCK", " "))]
    if not codes or not all(re.fullmatch("[0-9]{1,2}", code) and int(code) in BLOCK_CODES for code in codes):
        raise BadValueError("is not a list of block codes, such as 1,4 or 0 for everything")
    return sorted({int(code) for code in codes})


def switch(written: str) -> str:
    if (state := _SWITCH_WORDS.get(_code(written).replace("-", " "))) is None:
        raise BadValueError("is neither active nor inactive")
    return state
