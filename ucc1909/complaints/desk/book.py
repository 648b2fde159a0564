"""The `[desk]` part of a rule book."""

import datetime as dt
from typing import Annotated, Literal, Self, get_args

from pydantic import BaseModel, Field, PlainSerializer, PlainValidator, PositiveInt, model_validator

from ucc1909.complaints.desk.spans import Span
from ucc1909.complaints.desk.terms import STANDARD_REMARKS, Measure, Precheck, Remark

Written = Annotated[Span, PlainValidator(Span.parse), PlainSerializer(str)]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]


class Rule(BaseModel, frozen=True, extra="forbid"):
    """A misspelt key must not quietly leave a default in force."""


class Week(Rule, frozen=True):
    weekend: tuple[Weekday, ...] = Field(("saturday", "sunday"), max_length=6)
    opens: dt.time = dt.time(9)
    closes: dt.time = dt.time(18)

    @property
    def days_off(self) -> set[int]:
        return {get_args(Weekday).index(day) for day in self.weekend}

    @model_validator(mode="after")
    def _opens_first(self) -> Self:
        if self.opens >= self.closes:
            raise ValueError("closes is not after opens")
        return self


class Deadlines(Rule, frozen=True):
    """Each runs from the complaint's receipt, unless it says otherwise."""

    # With none, the complainant's operator doesn't check its own records.
    tap_records: Written | None = None
    records: Written
    prechecks: Written
    # Also the time allowed for a reopened complaint, from its reopening.
    action: Written
    investigation: Written
    investigation_from: Literal["complaint", "reply"]


class Sanction(Rule, frozen=True):
    measures: tuple[Measure, ...] = Field(min_length=1)
    # With no term, a restriction stands until it is lifted.
    lasts: Written | None = None
    # Then `lasts` is the least that it lasts.
    to_month_end: bool = False


class Utm(Rule, frozen=True):
    complainants: PositiveInt
    complainants_if_individual: PositiveInt | None = None
    complainants_if_flagged: PositiveInt | None = None
    flag_days: PositiveInt = 30
    within_days: Annotated[int, Field(gt=0, le=366)] | Literal["calendar month"]
    warn_below_threshold: bool = False
    meanwhile: Sanction
    # Complaints that come this soon after an instance's first are part of it.
    instance_gathers: Written | None = None
    # By instance; the last stands for all later ones.
    violations: tuple[Sanction, ...] = Field(min_length=1)


class PenaltyMonth(Rule, frozen=True):
    rupees: tuple[PositiveInt, ...]
    also: Sanction | None = None


class Rtm(Rule, frozen=True):
    prechecks: tuple[Precheck, ...] = Field(min_length=1)
    # The last count of each band of the penalty table but the highest.
    bands: tuple[PositiveInt, ...] = ()
    # By month of violations; the last stands for all later ones. With none, the amount is the agreement's.
    months: tuple[PenaltyMonth, ...] = ()
    warn_each_instance: bool = False
    last_instance: PositiveInt | None = None
    at_last_instance: Sanction | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if list(self.bands) != sorted(set(self.bands)):
            raise ValueError("bands must rise")
        if any(len(month.rupees) != len(self.bands) + 1 for month in self.months):
            raise ValueError(f"each month needs {len(self.bands) + 1} amounts, one for each band")
        if (self.last_instance is None) != (self.at_last_instance is None):
            raise ValueError("last_instance and at_last_instance go together")
        return self


class DeskRules(Rule, frozen=True):
    advise_on_match: bool = False
    week: Week = Week()
    deadlines: Deadlines
    utm: Utm
    rtm: Rtm
    remarks: dict[Remark, Annotated[str, Field(min_length=1)]] = {}

    def wording(self, remark: Remark) -> str:
        return self.remarks.get(remark, STANDARD_REMARKS[remark])
