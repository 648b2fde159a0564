"""When an operator acts against a sender, and how hard."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.desk.book import Rtm, Sanction, Utm
from ucc1909.complaints.desk.cases import Case, Investigation, Profile
from ucc1909.complaints.desk.evidence import Period
from ucc1909.complaints.desk.spans import DAY, BusinessCalendar, day_start, month_start, months_later
from ucc1909.complaints.desk.terms import RESTRICTIONS, Measure, Remark

# Gravest first.
_TOLD_AS = {
    Measure.BLACKLISTING: (Remark.BLACKLISTED, "blacklisted"),
    Measure.DISCONNECTION: (Remark.DISCONNECTED, "disconnected"),
    Measure.BAR: (Remark.RESTRICTED, "barred"),
    Measure.SUSPENSION: (Remark.RESTRICTED, "suspended"),
    Measure.USAGE_CAP: (Remark.RESTRICTED, "put under a usage cap"),
    Measure.PENALTY: (Remark.PENALTY, "penalised"),
    Measure.WARNING: (Remark.WARNED, "warned"),
}


def threshold(rules: Utm, profile: Profile, now: dt.datetime) -> int:
    """A sender of unknown class gets the higher threshold."""
    is_flagged = profile.flagged_at is not None and now - profile.flagged_at <= rules.flag_days * DAY
    lower = (
        rules.complainants_if_individual if profile.enterprise is False else None,
        rules.complainants_if_flagged if is_flagged else None,
    )
    return min(each for each in (rules.complainants, *lower) if each)


def windows(rules: Utm, received_at: dt.datetime) -> list[Period]:
    """Every window that holds this complaint, earliest first, since late records confirm complaints in any order."""
    if rules.within_days == "calendar month":
        return [Period(month_start(received_at), month_start(received_at, 1))]
    length, last = rules.within_days * DAY, day_start(india_date(received_at))
    starts = (last - days * DAY for days in reversed(range(rules.within_days)))
    return [Period(start, start + length) for start in starts]


def fullest(periods: Sequence[Period], complaints: Sequence[tuple[str, dt.datetime]]) -> tuple[int, Period]:
    """The most unique complainants that any one of the periods holds, and the earliest period that does."""
    counts = [len({who for who, at in complaints if each.start <= at < each.end}) for each in periods]
    return max(counts), periods[counts.index(max(counts))]


def belongs_to(case: Case, earlier: Investigation, rules: Utm, calendar: BusinessCalendar) -> bool:
    """Whether it is part of an open investigation or of the violation last found, so that one burst is one instance."""
    if earlier.concluded_at is None:
        return True
    if earlier.instance is None:
        return False
    gathers = rules.instance_gathers
    return (
        case.received_at < earlier.concluded_at
        or case.ucc_date <= india_date(earlier.concluded_at)
        or (gathers is not None and case.received_at <= gathers.after(earlier.first_complaint_at, calendar))
    )


def sanction_for(rules: Utm, instance: int) -> Sanction:
    return rules.violations[min(instance, len(rules.violations)) - 1]


def ends_at(sanction: Sanction, now: dt.datetime, calendar: BusinessCalendar) -> dt.datetime | None:
    term = sanction.lasts.after(now, calendar) if sanction.lasts else None
    return max(term or now, month_start(now, 1)) if sanction.to_month_end else term


def told(sanction: Sanction) -> tuple[Remark, str]:
    """The standard remark for a sanction, and the words for the complainant."""
    said = [_TOLD_AS[measure] for measure in _TOLD_AS if measure in sanction.measures]
    if not said:
        return Remark.WARNED, "Sender notified"
    words = "Sender " + " and ".join(verb for _, verb in reversed(said))
    if sanction.lasts and not sanction.to_month_end and set(sanction.measures) & set(RESTRICTIONS):
        words += f" for {sanction.lasts}"
    return said[0][0], words


@dataclass(frozen=True, slots=True)
class Breach:
    """A valid complaint against a registered telemarketer."""

    received_at: dt.datetime
    ucc_date: dt.date
    service_area: str | None


@dataclass(frozen=True, slots=True)
class Penalty:
    # None where the amount is left to the telemarketer's agreement.
    rupees: int | None
    instance: int
    sanction: Sanction


def penalty_period(received_at: dt.datetime) -> Period:
    """The twelve calendar months over which a telemarketer's breaches add up."""
    end = month_start(received_at, 1)
    return Period(months_later(end, -12), end)


def penalty(rules: Rtm, breach: Breach, earlier: Sequence[Breach]) -> Penalty:
    """`earlier` are those already found in the `penalty_period`. All the spam of one day is one instance."""
    days = {each.ucc_date for each in earlier}
    instance, is_new_instance = len(days | {breach.ucc_date}), breach.ucc_date not in days
    rupees, also = None, None
    if rules.months:
        month = month_start(breach.received_at)
        months = [month_start(each.received_at) for each in earlier if each.service_area == breach.service_area]
        column = rules.months[min(len({*months, month}), len(rules.months)) - 1]
        rupees = column.rupees[bisect_left(rules.bands, months.count(month) + 1)]
        also = None if month in months else column.also
    if is_new_instance and rules.last_instance and instance >= rules.last_instance:
        also = rules.at_last_instance
    elif is_new_instance and rules.warn_each_instance and not also:
        also = Sanction(measures=(Measure.WARNING,))
    if also is None:
        return Penalty(rupees, instance, Sanction(measures=(Measure.PENALTY,)))
    return Penalty(rupees, instance, also.model_copy(update={"measures": (Measure.PENALTY, *also.measures)}))
