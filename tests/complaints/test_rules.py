import pytest

from ucc1909.complaints.preferences import Preferences
from ucc1909.complaints.rules import RuleBookError, parse_rule_book, shipped_names, shipped_rule_book
from ucc1909.complaints.senders import Sender

UTM, RTM = Sender("+919000000001"), Sender("ABCDEF")


@pytest.mark.parametrize(
    ("book", "kinds"),
    [
        ("trai-2025", ["complaint", "complaint", "complaint", "report", "report"]),
        ("trai-2026", ["complaint", "complaint", "complaint", "report", "report"]),
        ("airtel-2018", ["complaint", "report", "report", "report", "report"]),
        ("trai-draft-2024", ["complaint", "report", "report", "report", "report"]),
        ("jio-2024", ["complaint", "report", "report", None, None]),
        ("vi-2024", ["complaint", "report", "report", None, None]),
    ],
)
def test_age_decides_complaint_report_or_refusal(book, kinds):
    assert [shipped_rule_book(book).judge(UTM, days, None).kind for days in (3, 4, 7, 8, 400)] == kinds


@pytest.mark.parametrize("book", shipped_names())
def test_only_a_known_lack_of_preference_makes_a_report(book):
    judge = shipped_rule_book(book).judge
    assert judge(RTM, 0, Preferences()).reason == "no_preference"
    assert judge(RTM, 0, Preferences().applying([1])).kind == judge(RTM, 0, None).kind == "complaint"
    assert judge(UTM, 0, Preferences()).kind == ("complaint" if book.startswith("trai") else "report")


def test_an_operators_book_extends_a_shipped_one():
    book = parse_rule_book('name = "ours"\nextends = "jio-2024"\n[intake]\ncomplaint_days = 5')
    assert (book.name, book.intake.complaint_days, book.intake.report_days) == ("ours", 5, 7)


@pytest.mark.parametrize(
    ("toml", "named"),
    [
        ('name = "x"\nextends = "trai-2025"\n[intake]\ncomplaint_dayz = 5', "intake.complaint_dayz"),
        ('name = "x"\nextends = "jio-2024"\n[intake]\ncomplaint_days = 9', "report_days"),
        ('name = "x"\nextends = "nothing"', "nothing"),
        ('extends = "trai-2025"', "name"),
        ('name = ""\nextends = "trai-2025"', "name"),
        ("name = ", "TOML"),
    ],
)
def test_a_bad_book_names_its_fault(toml, named):
    with pytest.raises(RuleBookError, match=named):
        parse_rule_book(toml)
