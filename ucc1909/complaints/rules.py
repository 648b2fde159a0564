"""Rule books: the regulation and the operators' Codes of Practice as data, and what they decide."""

import tomllib
from enum import StrEnum
from importlib.resources import files
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, ValidationError, model_validator

from ucc1909.complaints.desk.book import DeskRules
from ucc1909.complaints.preferences import Preferences
from ucc1909.complaints.senders import Sender, Telemarketer, UccType
from ucc1909.complaints.values import value

DEFAULT_RULE_BOOK = "trai-2025"
_SHIPPED = files("ucc1909.complaints") / "rulebooks"


class RuleBookError(ValueError):
    """A rule book that cannot be used; the message names the key."""


class Kind(StrEnum):
    COMPLAINT = "complaint"
    REPORT = "report"


class Reason(StrEnum):
    """Why something is less than a complaint."""

    LATE = "late"
    NO_PREFERENCE = "no_preference"


@value
class Verdict:
    """A `kind` of None is a refusal."""

    kind: Kind | None
    reason: Reason | None = None


class Section(BaseModel):
    # A misspelt key must not quietly leave a default in force.
    model_config = ConfigDict(extra="forbid", frozen=True)


class Intake(Section):
    complaint_days: NonNegativeInt
    report_days: NonNegativeInt | None = None
    preference_needed: Literal["never", "against_rtm", "always"]
    call_needs_description: bool = True
    complaint_revokes_consent: bool = False

    @model_validator(mode="after")
    def _reports_come_after_complaints(self) -> Self:
        if self.report_days is not None and self.report_days < self.complaint_days:
            raise ValueError("report_days is less than complaint_days")
        return self


class LifeCycle(Section):
    rebuttal_hours: NonNegativeInt = 48
    appeal_days: NonNegativeInt = 0


class RuleBook(Section):
    name: str = Field(min_length=1)
    source: str = ""
    intake: Intake
    life_cycle: LifeCycle = LifeCycle()
    # Needed only where the desk is on.
    desk: DeskRules | None = None

    def needs_preference(self, sender: Sender) -> bool:
        needed = self.intake.preference_needed
        return needed == "always" or (needed == "against_rtm" and sender.telemarketer is Telemarketer.REGISTERED)

    def needs_description(self, ucc_type: UccType | None) -> bool:
        """Where a call needs none, a spam that may have been a call gets the benefit of the doubt."""
        return self.intake.call_needs_description or ucc_type is UccType.SMS

    def is_too_late(self, age_days: int) -> bool:
        """Even for a report."""
        return self.intake.report_days is not None and age_days > self.intake.report_days

    def judge(self, sender: Sender, age_days: int, preferences: Preferences | None) -> Verdict:
        """`age_days` leaves out the day of the spam. Unknown preferences get the benefit of the doubt."""
        if self.is_too_late(age_days):
            return Verdict(None, Reason.LATE)
        if age_days > self.intake.complaint_days:
            return Verdict(Kind.REPORT, Reason.LATE)
        if self.needs_preference(sender) and preferences is not None and not preferences.blocks_anything:
            return Verdict(Kind.REPORT, Reason.NO_PREFERENCE)
        return Verdict(Kind.COMPLAINT)


def shipped_names() -> list[str]:
    return sorted(file.name.removesuffix(".toml") for file in _SHIPPED.iterdir() if file.name.endswith(".toml"))


def shipped_rule_book(name: str = DEFAULT_RULE_BOOK) -> RuleBook:
    return parse_rule_book(_shipped_text(name))


def parse_rule_book(toml: str) -> RuleBook:
    try:
        return RuleBook.model_validate(_with_base(toml))
    except tomllib.TOMLDecodeError as error:
        raise RuleBookError(f"not valid TOML: {error}") from None
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
        raise RuleBookError("; ".join(faults)) from None


def _shipped_text(name: object) -> str:
    if name not in shipped_names():
        raise RuleBookError(f"no rule book is called {name!r}; there are {', '.join(shipped_names())}")
    return (_SHIPPED / f"{name}.toml").read_text(encoding="utf-8")


def _with_base(toml: str) -> dict[str, Any]:
    """A book that `extends` a shipped one takes each key that it leaves out from there, except its name."""
    book = tomllib.loads(toml)
    if "extends" not in book:
        return book
    base = _with_base(_shipped_text(book.pop("extends")))
    del base["name"]
    return _overlaid(base, book)


def _overlaid(base: dict[str, Any], top: dict[str, Any]) -> dict[str, Any]:
    return base | {
        key: _overlaid(base[key], value) if isinstance(value, dict) and isinstance(base.get(key), dict) else value
        for key, value in top.items()
    }
