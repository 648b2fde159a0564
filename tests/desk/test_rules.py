import datetime as dt

import pytest

from ucc1909.complaints.calendar import INDIA
from ucc1909.complaints.desk import ladder
from ucc1909.complaints.desk.cases import Case, Investigation, Profile
from ucc1909.complaints.desk.evidence import Finding, Period, judge, period_to_search
from ucc1909.complaints.desk.spans import BusinessCalendar, Span
from ucc1909.complaints.desk.terms import STANDARD_REMARKS, Remark
from ucc1909.complaints.rules import RuleBookError, parse_rule_book, shipped_names, shipped_rule_book

CALENDAR = BusinessCalendar(lambda day: day == dt.date(2026, 12, 25))


def at(written):
    """In December 2026 unless it says otherwise. The 21st is a Monday."""
    return dt.datetime.fromisoformat(written if written[4] == "-" else f"2026-12-{written}").replace(tzinfo=INDIA)


def desk(name):
    return shipped_rule_book(name).desk


@pytest.mark.parametrize(
    ("span", "start", "end"),
    [
        ("1 business day", "21 10:00", "22 23:59:59"),
        ("1 business day", "21 00:10", "22 23:59:59"),
        ("1 business day", "24 10:00", "28 23:59:59"),
        ("2 business days", "19 10:00", "22 23:59:59"),
        ("30 business days", "21 10:00", "2027-02-02 23:59:59"),
        ("2 hours", "24 23:00", "25 01:00"),
        ("2 business hours", "21 10:00", "21 12:00"),
        ("2 business hours", "21 06:00", "21 11:00"),
        ("2 business hours", "24 17:00", "28 10:00"),
        ("2 business hours", "24 20:00", "28 11:00"),
        ("10 business hours", "26 12:00", "29 10:00"),
        ("15 days", "21 10:00", "2027-01-05 10:00"),
        ("6 months", "31 10:00", "2027-06-30 10:00"),
        ("1 year", "2028-02-29 10:00", "2029-02-28 10:00"),
    ],
)
def test_when_a_span_ends(span, start, end):
    assert Span.parse(span).after(at(start).astimezone(dt.UTC), CALENDAR) == at(end)


@pytest.mark.parametrize(
    ("moments", "untimed", "complete", "finding"),
    [
        (["20 15:00"], [], [], "matched"),
        (["19 23:40"], [], [], "matched"),
        (["21 00:20"], [], [], "matched"),
        ([], [20], [], "matched"),
        ([], [], [], "unknown"),
        (["19 15:00"], [], [], "unknown"),
        ([], [], [("20 00:00", "21 00:00")], "unknown"),
        ([], [], [("19 00:00", "20 12:00"), ("20 13:00", "22 00:00")], "unknown"),
        ([], [19], [("18 00:00", "22 00:00")], "unknown"),
        ([], [], [("20 12:00", "21 06:00"), ("19 00:00", "20 12:00")], "not_matched"),
        (["19 15:00", "21 09:00"], [18], [("18 00:00", "22 00:00")], "not_matched"),
    ],
)
def test_what_records_say_of_spam_on_the_20th(moments, untimed, complete, finding):
    period = period_to_search(dt.date(2026, 12, 20), at("21 10:00"))
    days, covered = [dt.date(2026, 12, day) for day in untimed], [Period(*map(at, each)) for each in complete]
    assert judge(period, map(at, moments), days, covered) == finding


def test_a_call_after_the_complaint_does_not_bear_it_out():
    period = period_to_search(dt.date(2026, 12, 21), at("21 10:00"))
    assert judge(period, [at("21 11:00")], [], [Period(at("20 00:00"), at("21 12:00"))]) is Finding.NOT_MATCHED


@pytest.mark.parametrize(
    ("book", "known", "complainants"),
    [
        ("trai-2025", {}, 5),
        ("trai-2025", {"flagged_at": at("21 09:00"), "enterprise": False}, 5),
        ("trai-2026", {}, 5),
        ("trai-2026", {"flagged_at": at("21 09:00")}, 3),
        ("airtel-2018", {}, 10),
        ("jio-2024", {"flagged_at": at("01 09:00")}, 1),
        ("vi-2024", {"flagged_at": at("2026-11-20 09:00")}, 10),
        ("trai-draft-2024", {}, 10),
        ("trai-draft-2024", {"enterprise": True}, 10),
        ("trai-draft-2024", {"enterprise": False}, 3),
    ],
)
def test_thresholds(book, known, complainants):
    assert ladder.threshold(desk(book).utm, Profile(sender="+919000000001", **known), at("21 10:00")) == complainants


@pytest.mark.parametrize(
    ("book", "others", "count"),
    [
        ("trai-2025", [("b", "12 00:00")], 2),
        ("trai-2025", [("b", "11 23:59")], 1),
        ("trai-2025", [("a", "20 10:00")], 1),
        ("trai-2025", [("b", "17 10:00"), ("c", "26 10:00")], 3),
        ("trai-2025", [("b", "17 10:00"), ("c", "27 10:00")], 2),
        ("airtel-2018", [("b", "15 00:00"), ("c", "14 23:59")], 2),
        ("trai-draft-2024", [("b", "01 00:00"), ("c", "2026-11-30 23:59"), ("d", "31 23:59")], 3),
    ],
)
def test_unique_complainants_in_a_window(book, others, count):
    complaints = [(who, at(when)) for who, when in [("a", "21 10:00"), *others]]
    assert ladder.fullest(ladder.windows(desk(book).utm, at("21 10:00")), complaints)[0] == count


@pytest.mark.parametrize(
    ("book", "instance", "spam_day", "received", "belongs"),
    [
        ("airtel-2018", 1, 16, "16 23:00", True),
        ("airtel-2018", 1, 17, "17 09:00", False),
        ("airtel-2018", 1, 14, "17 09:00", True),
        ("trai-2025", 1, 16, "16 23:00", False),
        ("trai-2025", 1, 15, "18 09:00", True),
        ("trai-2025", None, 14, "14 12:00", False),
    ],
)
def test_what_is_part_of_an_instance_concluded_on_the_15th(book, instance, spam_day, received, belongs):
    first = at("14 10:00")
    earlier = Investigation(
        sender="S", first_complaint_at=first, opened_at=first, concluded_at=at("15 10:00"), instance=instance
    )
    unread = dict.fromkeys(("urn", "tap", "as_tap", "as_oap", "kind", "complainant", "sender", "sender_type"))
    case = Case(ucc_date=dt.date(2026, 12, spam_day), received_at=at(received), referred_at=at(received), **unread)
    assert ladder.belongs_to(case, earlier, desk(book).utm, CALENDAR) is belongs


@pytest.mark.parametrize(("now", "end"), [("10 10:00", "2027-01-01 00:00"), ("28 10:00", "2027-01-04 10:00")])
def test_the_drafts_bar_lasts_to_the_months_end_and_at_least_a_week(now, end):
    assert ladder.ends_at(ladder.sanction_for(desk("trai-draft-2024").utm, 1), at(now), CALENDAR) == at(end)


def breach(month, day=1, area="Delhi"):
    return ladder.Breach(at(f"2026-{month:02}-{day:02} 10:00"), dt.date(2026, month, day), area)


@pytest.mark.parametrize(
    ("earlier", "rupees", "also"),
    [
        ([], 1000, []),
        ([breach(12)] * 9, 1000, []),
        ([breach(12)] * 10, 5000, []),
        ([breach(12)] * 49, 5000, []),
        ([breach(12)] * 50, 10000, []),
        ([breach(12, area="Kerala")] * 50 + [breach(11, area="Kerala")], 1000, []),
        ([breach(11)] * 60, 1000, ["warning"]),
        ([breach(11), breach(12)], 1000, []),
        ([breach(7), breach(11)], 5000, ["warning"]),
        ([breach(9), breach(10), breach(11)], 10000, ["disconnection"]),
        ([breach(8), breach(9), breach(10), breach(11)], 10000, ["disconnection"]),
    ],
)
def test_airtels_penalty_table(earlier, rupees, also):
    penalty = ladder.penalty(desk("airtel-2018").rtm, breach(12), earlier)
    assert (penalty.rupees, list(penalty.sanction.measures)) == (rupees, ["penalty", *also])


@pytest.mark.parametrize("book", ["jio-2024", "vi-2024"])
@pytest.mark.parametrize(
    ("days", "instance", "remark"),
    [([], 1, "penalty"), ([20] * 30, 1, "penalty"), (range(1, 11), 11, "penalty"), (range(1, 12), 12, "blacklisted")],
)
def test_the_twelfth_day_of_spam_blacklists_a_telemarketer(book, days, instance, remark):
    penalty = ladder.penalty(desk(book).rtm, breach(12, 20), [breach(12, day) for day in days])
    assert (penalty.rupees, penalty.instance, ladder.told(penalty.sanction)[0]) == (None, instance, remark)


def test_every_shipped_book_has_a_desk_and_every_remark_its_words():
    assert all(desk(name) for name in shipped_names()) and STANDARD_REMARKS.keys() == set(Remark)


def test_a_book_needs_no_desk():
    assert parse_rule_book('name = "own"\n[intake]\ncomplaint_days = 3\npreference_needed = "never"').desk is None


@pytest.mark.parametrize(
    ("toml", "fault"),
    [
        ('[desk.deadlines]\nrecords = "soon"', "desk.deadlines.records: .*a count and a unit"),
        ("[desk.utm]\ncomplainant = 3", "desk.utm.complainant: Extra"),
        ("[desk.utm]\nviolations = []", "desk.utm.violations"),
        ("[desk.rtm]\nbands = [10]", "needs 2 amounts"),
        ("[desk.rtm]\nlast_instance = 3", "go together"),
        ('[desk.week]\nopens = "19:00"', "closes is not after opens"),
    ],
)
def test_a_faulty_desk_section_is_named(toml, fault):
    with pytest.raises(RuleBookError, match=fault):
        parse_rule_book(f'name = "own"\nextends = "airtel-2018"\n{toml}')
