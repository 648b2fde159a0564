"""The kinds of register. A new one is a declaration here, and a query in `lookup`."""

import datetime as dt
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ucc1909.adapters.registers import moments, networks, values
from ucc1909.adapters.registers.errors import BadValueError, RegisterError
from ucc1909.adapters.registers.tables import Fields
from ucc1909.complaints.calendar import INDIA
from ucc1909.complaints.preferences import BLOCK_PROMO, FULLY_BLOCK

CALL_RECORDS_KEPT = dt.timedelta(days=90)
# Among the call records, the alias of each period that they are complete for.
COVERS = "covers"


@dataclass(frozen=True)
class Column:
    name: str
    # Comma-separated, and the likeliest first: a file may have both "Entity name" and "Name".
    headings: str
    parse: Callable[[str], Any]
    # Whether a value that parses is typical enough to tell the column by, in a file with no headings.
    typical: Callable[[str], bool] = lambda _: True
    required: bool = False
    # A bad value costs the row only this field.
    dispensable: bool = False
    # What an empty cell stands for.
    blank: str = ""


def _same(one: object, other: object) -> bool:
    return re.sub(r"[\s.,()'’-]", "", str(one)).casefold() == re.sub(r"[\s.,()'’-]", "", str(other)).casefold()


def _agreed(earlier: Fields, later: Fields) -> tuple[Fields, str | None]:
    """Where two rows disagree, neither is believed."""
    disputed = [field for field in later if field in earlier and not _same(earlier[field], later[field])]
    note = f"its {' and '.join(disputed).replace('_', ' ')} will be unknown" if disputed else None
    return later | earlier | dict.fromkeys(disputed), note


@dataclass(frozen=True)
class Kind:
    name: str
    # The first is the key, and the second the main thing said of it.
    columns: tuple[Column, ...]
    alias: Callable[[str], str | None] = lambda _: None
    # A row's parsed cells, less the key, as they are stored.
    finish: Callable[[dict[str, Any]], Fields] = dict
    # Two rows with one key, as one entry; and if they conflict, what comes of it.
    merge: Callable[[Fields, Fields], tuple[Fields, str | None]] = _agreed
    # Whether a file of nothing but keys means something.
    may_be_bare: bool = False
    # Makes the key from all of a row's parsed cells, where it is more than the first. It then holds the whole row.
    key: Callable[[dict[str, Any]], str] | None = None
    # If set, an import adds to those of this long before it, and doesn't replace them.
    kept: dt.timedelta | None = None
    # Whether a file with its headings is surely of this kind. Any list may have a date.
    distinctive: bool = True


def _blocks(codes: set[int]) -> Fields:
    # Applied after a full block, the narrower code would lift part of it.
    return {"codes": sorted(codes - {BLOCK_PROMO} if FULLY_BLOCK in codes else codes)}


def _preferences(cells: dict[str, Any]) -> Fields:
    codes = [] if cells.get("status") == "off" else cells.get("preferences", [FULLY_BLOCK])
    if cells.get("status") == "on" and not codes:
        raise BadValueError("the status is active, but nothing is blocked")
    return _blocks(set(codes))


def _all_blocks(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> tuple[Fields, str | None]:
    """A block that is dropped could turn a complaint into a report."""
    return _blocks({*earlier["codes"], *later["codes"]}), None if earlier == later else "the blocks of both are kept"


def parties(sender: str, recipient: str) -> str:
    return f"{sender} {recipient}"


def day_of_record(key: str) -> dt.date:
    return dt.date.fromisoformat(key.rpartition(" ")[2][:10])


def _call_record(cells: dict[str, Any]) -> str:
    when = cells["date"]
    if "time" in cells:
        when = dt.datetime.combine(when, cells["time"]).astimezone(INDIA)
    return f"{parties(cells['sender'], cells['recipient'])} {when.isoformat()}"


def _operator(*, required: bool = False) -> Column:
    headings = (
        "current operator, recipient operator, recipient, new operator, ported to, to operator, operator,"
        "operator name, operator code, oap, tsp, tsp name, access provider, service provider, provider, carrier,"
        "network, telco"
    )
    return Column("operator", headings, networks.operator, networks.is_operator, required, dispensable=not required)


_SERVICE_AREA = Column(
    "service_area",
    "current circle, recipient circle, new circle, service area, service area name, licensed service area, lsa,"
    "lsa name, circle, telecom circle, circle name, circle code, lsa code, area",
    networks.service_area,
    dispensable=True,
)
_NUMBER = Column(
    "number",
    "msisdn, mobile number, mobile no, phone number, phone numbers, phone no, telephone number, ported number,"
    "subscriber number, mobile, phone, number, numbers, telephone, subscriber",
    values.number,
    required=True,
)
_HEADER = Column(
    "header",
    "header, header name, sms header, headers, sender id, sender header, cli, sender, header id",
    values.header,
    typical=lambda written: len(values.header(written)) == 6,
    required=True,
)
_OWNER = Column(
    "owner",
    "principal entity name, name of principal entity, name of the principal entity, principal entity, pe name,"
    "entity name, owner, owner name, registered owner, header owner, entity, company name, company, organisation name,"
    "organization name, organisation, organization, business name, business, pe, name, brand",
    values.name,
    typical=lambda written: not networks.is_operator(written) and not networks.is_service_area(written),
    required=True,
)
_SERIES = Column(
    "series",
    "series, number series, mobile series, msc code, prefix, number prefix, mobile prefix, level, code",
    values.series,
    required=True,
)
_PREFERENCES = Column(
    "preferences",
    "preferences, preference, blocked categories, categories, category, block codes, codes, code, blocked, blocks",
    values.block_codes,
    blank="none",
)
_STATUS = Column("status", "opstype, dnd status, dnd, status, active", values.switch, typical=str.isalpha)
_DAY = Column("date", "date, holiday date, dates, day", moments.day, required=True)
_HOLIDAY = Column(
    "holiday",
    "holiday, holiday name, name of holiday, name of the holiday, holidays, occasion, festival, name, description, day",
    str,
    typical=lambda written: any(map(str.isalpha, written)),
    blank="holiday",
)
_CALL_RECORD = (
    Column(
        "sender",
        "sender, calling number, calling no, calling party, calling party number, calling msisdn, caller, a party,"
        "a number, a party number, originating number, originator, cli, header, sender id, from, source",
        values.party,
        required=True,
    ),
    Column(
        "recipient",
        "recipient, called number, called no, called party, called party number, called msisdn, callee, b party,"
        "b number, b party number, terminating number, dialled number, receiver, complainant, to, destination",
        values.recipient,
        required=True,
    ),
    Column(
        "date",
        "date, call date, start date, date time, date and time, call date time, timestamp, started at, at, start,"
        "start time, call start time, call time, time",
        moments.date_or_moment,
        required=True,
    ),
    Column("time", "start time, call start time, call time, time", moments.time_of_day),
)

KINDS = {
    kind.name: kind
    for kind in (
        Kind("headers", (_HEADER, _OWNER, _operator(), _SERVICE_AREA), alias=values.keypad),
        Kind("series", (_SERIES, _operator(), _SERVICE_AREA)),
        Kind("ported", (_NUMBER, _operator(required=True), _SERVICE_AREA)),
        Kind("preferences", (_NUMBER, _PREFERENCES, _STATUS), finish=_preferences, merge=_all_blocks, may_be_bare=True),
        Kind("holidays", (_DAY, _HOLIDAY), finish=lambda _: {}, may_be_bare=True, distinctive=False),
        Kind("cdrs", _CALL_RECORD, key=_call_record, alias=lambda key: key.rpartition(" ")[0], kept=CALL_RECORDS_KEPT),
    )
}


def kind_named(name: str) -> Kind:
    if name.lower() not in KINDS:
        raise RegisterError(f"there is no register called {name!r}; choose from {', '.join(KINDS)}")
    return KINDS[name.lower()]
