"""Operators and service areas by the many names and codes that lists give them."""

import re
from contextlib import suppress

from ucc1909.adapters.registers.errors import BadValueError
from ucc1909.complaints.senders import OPERATORS, SERVICE_AREAS

_OTHER_OPERATOR_NAMES = {
    "Airtel": "AT, Bharti, Bharti Airtel, Bharti Hexacom, BAL",
    "BSNL": "CG, BS, CellOne, Bharat Sanchar Nigam",
    "Jio": "RJ, RJIL, RJio, Reliance Jio, Reliance Jio Infocomm",
    "MTNL": "MT, Dolphin, Mahanagar Telephone Nigam",
    "Quadrant": "QTL, Quadrant Televentures",
    "Tata": "TTSL, TTML, Tata Docomo, Tata Tele, Tata Teleservices",
    "Vi": "VIL, VF, ID, Vodafone, Idea, Idea Cellular, Vodafone Idea",
}
_OTHER_AREA_NAMES = {
    "Andhra Pradesh": "AP, Telangana, Andhra Pradesh and Telangana",
    "Assam": "AS",
    "Bihar": "BR, BH, Jharkhand, Bihar and Jharkhand",
    "Delhi": "DL, New Delhi, Delhi NCR",
    "Gujarat": "GJ",
    "Haryana": "HR",
    "Himachal Pradesh": "HP",
    "Jammu and Kashmir": "JK",
    "Karnataka": "KA, KN, KTK",
    "Kerala": "KL",
    "Kolkata": "KO, KOL, Calcutta",
    "Madhya Pradesh": "MP, Chhattisgarh, Madhya Pradesh and Chhattisgarh",
    "Maharashtra": "MH, Goa, Maharashtra and Goa",
    "Mumbai": "MU, MUM, Bombay",
    "North East": "NE",
    "Odisha": "OR, OD, Orissa",
    "Punjab": "PB",
    "Rajasthan": "RJ",
    "Tamil Nadu": "TN, CH, Chennai",
    "UP East": "UE, UPE, Uttar Pradesh East",
    "UP West": "UW, UPW, Uttarakhand, Uttar Pradesh West, UP West and Uttarakhand",
    "West Bengal": "WB",
}
_NOISE = re.compile(r"\b(?:and|ltd|limited|pvt|private|india|telecom|circle|lsa|metro)\b|[\W_]")
_LONGEST_CODE = 3


def _folded(name: str) -> str:
    return _NOISE.sub("", name.casefold())


def _index(by_letter: dict[str, str], others: dict[str, str]) -> dict[str, str]:
    return {
        _folded(written): name
        for letter, name in by_letter.items()
        for written in (letter, name, *others[name].split(","))
    }


_OPERATORS = _index(OPERATORS, _OTHER_OPERATOR_NAMES)
_AREAS = _index(SERVICE_AREAS, _OTHER_AREA_NAMES)


def is_operator(written: str) -> bool:
    return _folded(written) in _OPERATORS


def is_service_area(written: str) -> bool:
    return _folded(written) in _AREAS


def operator(written: str) -> str:
    """An operator that is named in full need not be one we know; an unknown code would mean nothing to anyone."""
    name = _folded(written)
    if name in _OPERATORS:
        return _OPERATORS[name]
    # "Vi (Vodafone Idea)", "Airtel Prepaid".
    if len(known := {_OPERATORS.get(word) for word in re.findall(r"\w{3,}", written.casefold())} - {None}) == 1:
        return str(known.pop())
    if known or name in _AREAS or sum(map(str.isalpha, name)) <= _LONGEST_CODE:
        raise BadValueError("is not a known operator")
    return written


def service_area(written: str) -> str:
    if not is_service_area(written):
        raise BadValueError("is not a known service area")
    return _AREAS[_folded(written)]


def operator_name(written: str) -> str:
    """One spelling for each operator that we know, and any other as it is written."""
    with suppress(BadValueError):
        return operator(written)
    return written


def area_name(written: str) -> str:
    """The same for a service area."""
    return _AREAS.get(_folded(written), written)
