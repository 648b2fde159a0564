"""Unique reference numbers: four digits for the day, seven random ones and a check digit."""

import datetime as dt
from random import Random

from stdnum import damm

URN_LENGTH = 12
_EPOCH = dt.date(2020, 1, 1)


def new_urn(day: dt.date, random: Random) -> str:
    """A candidate, which the store makes unique. Starting with the day keeps the index's writes together."""
    return _completed(1000 + (day - _EPOCH).days % 7000, random)


def new_preference_reference(day: dt.date, random: Random) -> str:
    """The same shape as a URN, but starting with 8, as no URN does."""
    return _completed(8000 + (day - _EPOCH).days % 1000, random)


def is_urn(digits: str) -> bool:
    """Damm's check digit catches any one wrong digit and any swap of two neighbours."""
    return len(digits) == URN_LENGTH and digits.isascii() and digits.isdigit() and bool(damm.is_valid(digits))


def _completed(day_number: int, random: Random) -> str:
    body = f"{day_number}{random.randrange(10**7):07}"
    return f"{body}{damm.calc_check_digit(body)}"
