"""Telephone numbers in their one stored form, E.164."""

import re

import phonenumbers

_PUNCTUATION = re.compile(r"[\s().-]")
# Numbering tables lag behind allocations, so any ten digits are an Indian number.
_INDIAN = re.compile(r"(?:\+910?|0091|091|91|0)?([1-9][0-9]{9})")
_TOLL_FREE = re.compile(r"(?:\+91)?(18[06]0[0-9]{6,9})")
_FOREIGN = re.compile(r"(?:\+|00)(?!91)([1-9][0-9]{6,14})")
_ANY_E164 = re.compile(r"\+(?!91)[1-9][0-9]{7,14}")
_ANY_NUMBER = re.compile(r"\+?\d(?:[ -]?\d){6,}")


def to_e164(written: str) -> str | None:
    """The whole of `written` as an E.164 number, or None if it is short, long, masked or no number."""
    compact = _PUNCTUATION.sub("", written)
    if indian := _INDIAN.fullmatch(compact) or _TOLL_FREE.fullmatch(compact):
        return f"+91{indian[1]}"
    if foreign := _FOREIGN.fullmatch(compact):
        try:
            number = phonenumbers.parse(f"+{foreign[1]}")
        except phonenumbers.NumberParseException:
            return None
        if phonenumbers.is_possible_number_with_reason(number) == phonenumbers.ValidationResult.IS_POSSIBLE:
            return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    return None


def subscriber_number(written: str) -> str | None:
    """The same, but taking a carrier's word for a foreign number that no numbering table knows."""
    return to_e164(written) or (written if _ANY_E164.fullmatch(written) else None)


def national(number: str) -> str:
    """A number as an Indian phone shows it."""
    return number.removeprefix("+91")


def masked(words: str) -> str:
    """`words` with all but the last three digits of each number left out."""
    return _ANY_NUMBER.sub(lambda number: f"...{number[0][-3:]}", words)
