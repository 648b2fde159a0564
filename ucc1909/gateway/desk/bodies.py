"""What the desk's routes accept."""

import datetime as dt
import re
from typing import Annotated, Literal

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field, StrictBool, field_validator

from ucc1909.adapters.registers import networks, values
from ucc1909.complaints.calendar import INDIA
from ucc1909.complaints.desk.book import Written
from ucc1909.complaints.desk.terms import Measure, Precheck, Remark
from ucc1909.complaints.numbers import to_e164
from ucc1909.complaints.rules import Kind
from ucc1909.complaints.senders import UccType
from ucc1909.gateway.json_requests import Number, Words
from ucc1909.gateway.turn import storable

_FIRST_YEAR = 2018


def sender_id(written: str) -> str:
    """An E.164 number or a bare header, however it is written."""
    try:
        return to_e164(written) or values.header(written.strip())
    except ValueError:
        raise ValueError("not a telephone number or a header") from None


def _filled(words: str) -> str:
    if not words.strip():
        raise ValueError("must not be blank")
    return words.strip()


Said = Annotated[Words, AfterValidator(_filled)]
Name = Annotated[str, Field(max_length=100), AfterValidator(storable), AfterValidator(_filled)]
SenderId = Annotated[str, Field(max_length=100), AfterValidator(sender_id)]
Area = Annotated[Name, AfterValidator(networks.area_name)]
# Cut and not refused: a complaint is not lost for being long.
Account = Annotated[str, AfterValidator(lambda words: storable(words)[:2000])]


class Theirs(BaseModel, coerce_numbers_to_str=True):
    tap: Annotated[Name, AfterValidator(networks.operator_name)]
    urn: Name


class HandOver(Theirs):
    """It ignores other fields, so the `complaint` of a ledger event can be passed on as it is."""

    complainant: Number
    sender: SenderId
    ucc_date: dt.date
    received_at: AwareDatetime | None = None
    kind: Kind = Kind.COMPLAINT
    ucc_time: dt.time | None = None
    ucc_type: UccType | None = None
    description: Account | None = None
    rtns: tuple[Name, ...] | None = Field(None, max_length=100)
    brand: Account | None = None
    tap_service_area: Area | None = None
    oap_service_area: Area | None = None

    @field_validator("ucc_date", "received_at")
    @classmethod
    def _under_the_regulation(cls, value: dt.date | None) -> dt.date | None:
        if value and not _FIRST_YEAR <= value.year < dt.MAXYEAR:
            raise ValueError("the year is out of range")
        return value

    @field_validator("ucc_time")
    @classmethod
    def _in_india(cls, value: dt.time | None) -> dt.time | None:
        if value and value.tzinfo:
            return dt.datetime.combine(dt.date(_FIRST_YEAR, 1, 2), value).astimezone(INDIA).time()
        return value

    @field_validator("rtns")
    @classmethod
    def _as_ours_are_kept(cls, value: tuple[str, ...] | None) -> tuple[str, ...] | None:
        return value and tuple(to_e164(each) or re.sub(r"\s", "", each) for each in value)


class HandOverUpdate(Theirs):
    id: Name
    status: Literal["withdrawn", "reopened"]
    reason: Account | None = None


class ByUrn(BaseModel):
    urn: Name


class SenderPath(BaseModel):
    sender: SenderId


class Listing(BaseModel):
    overdue: bool = False
    limit: int = Field(200, ge=1, le=1000)


class Act(BaseModel, extra="forbid"):
    """A misspelt field must not quietly change what is done to a sender."""

    actor: Name


class Finding(Act):
    matched: StrictBool
    note: Words | None = None


class Prechecks(Act):
    passed: dict[Precheck, StrictBool] = {}
    wrong_template: Name | None = None
    undeclared_auto_dialler: StrictBool = False
    note: Words | None = None


class Closing(Act):
    remark: Remark
    note: Words | None = None


class Signal(Act):
    flagged: StrictBool | None = None
    enterprise: StrictBool | None = None


class Reply(Act):
    reply: Said


class Conclusion(Act):
    violation: StrictBool
    reasons: Said


class Restoration(Act):
    reasons: Said
    set_aside: StrictBool = False


class Direction(Act):
    measure: Measure
    lasts: Written | None = None
    reasons: Said
