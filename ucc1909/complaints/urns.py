"""Unique reference numbers: four digits for the day, seven from a random start and a check digit."""

import datetime as dt
from random import Random

from stdnum import damm

URN_LENGTH = 12
_EPOCH = dt.date(2020, 1, 1)
_SERIALS = 10**7


def new_urn(day: dt.date, random: Random) -> str:
    """A candidate, which the store makes unique. Starting with the day keeps the index's writes together."""
    return neighbouring_urns(day, random, 1)[0]


def neighbouring_urns(day: dt.date, random: Random, count: int) -> list[str]:
    """Candidates for complaints that share a commit. Being consecutive, they share the pages of three indexes too."""
    day_number, first = 1000 + (day - _EPOCH).days % 7000, random.randrange(_SERIALS)
    return [_completed(day_number, serial % _SERIALS) for serial in range(first, first + count)]


def new_preference_reference(day: dt.date, random: Random) -> str:
    """The same shape as a URN, but starting with 8, as no URN does."""
    return _completed(8000 + (day - _EPOCH).days % 1000, random.randrange(_SERIALS))


def is_urn(digits: str) -> bool:
    """Damm's check digit catches any one wrong digit and any swap of two neighbours."""
    return len(digits) == URN_LENGTH and digits.isascii() and digits.isdigit() and bool(damm.is_valid(digits))


def _completed(day_number: int, serial: int) -> str:
    body = f"{day_number}{serial:07}"
    return f"{body}{damm.calc_check_digit(body)}"
