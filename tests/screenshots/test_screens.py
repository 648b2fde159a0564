import datetime as dt

import pytest

from tests.conftest import NOW
from ucc1909.complaints.registers import NoHeaders
from ucc1909.complaints.senders import Sender, UccType
from ucc1909.nlp.screens import Line, read_screen

SPAM = "Get a quick loan today, call us on"
CENTRE = None


class Registered(NoHeaders):
    def owner(self, header):
        return "Zorvik Loans" if header in ("ZORV1K", "ZORVIK") else None


def line(text, top, left=0.06, *, confidence=1.0, panel_top=0.0):
    width = 0.018 * len(text)
    left = (1 - width) / 2 if left is CENTRE else left
    return Line(text, left, top, left + width, top + 0.05, panel_top, (confidence,) * len(text))


def read(*lines, headers=None):
    return read_screen([line("9:47 AM", 0.01), line("5G 82%", 0.01, 0.8), *lines], NOW, headers or NoHeaders())


def thread(*lines, title="AX-QWKLNS-P", confidence=1.0, headers=None):
    top_bar = line(title, 0.12, 0.25, confidence=confidence)
    return read(top_bar, *lines, line("Text message", 2.0), headers=headers)


def test_the_title_is_the_sender_and_the_status_bar_is_not_the_time():
    facts = thread(line(SPAM, 0.5), line("9700011122", 0.555))
    assert facts.sender == Sender("QWKLNS", "AX", "P")
    assert (facts.date, facts.time, facts.description) == (None, None, f"{SPAM} 9700011122")


@pytest.mark.parametrize(
    ("divider", "day", "time"),
    [
        ("Yesterday", 20, None),
        ("Sat, 19 Dec", 19, None),
        ("Sat, 19 Dec at 4:20 PM", 19, dt.time(16, 20)),
        ("Friday• 16:20", 18, dt.time(16, 20)),
        ("Dec 5, 2026, 4:20 pm", 5, dt.time(16, 20)),
        ("12/12/2026", 12, None),
        ("Today 9:15 AM", 21, dt.time(9, 15)),
        ("Today 4:20 PM", None, dt.time(16, 20)),
        ("Monday", None, None),
        ("Fri, 19 Dec", None, None),
        ("4:20 PM", None, dt.time(16, 20)),
        ("\ufffd", None, None),
    ],
)
def test_the_last_bubble_is_dated_by_the_divider_over_it(divider, day, time):
    older = line("1 Dec, 8:00 AM", 0.3, CENTRE), line("An older message of theirs", 0.4)
    facts = thread(*older, line(divider, 0.6, CENTRE), line(SPAM, 0.7))
    assert (facts.date, facts.time, facts.description) == (day and dt.date(2026, 12, day), time, SPAM)


def test_a_divider_gives_its_time_only_to_the_first_bubble():
    bubbles = line("Yesterday 8:00 AM", 0.3, CENTRE), line("An older message of theirs", 0.4), line(SPAM, 0.6)
    assert (thread(*bubbles).date, thread(*bubbles).time) == (dt.date(2026, 12, 20), None)
    assert thread(*bubbles, line("4:20 PM", 0.62, 0.8)).time == dt.time(16, 20)


def test_a_date_in_the_message_is_only_text():
    facts = thread(line(SPAM, 0.5), line("Yesterday", 0.555))
    assert (facts.date, facts.description) == (None, f"{SPAM} Yesterday")


def test_a_blank_line_stays_inside_its_bubble():
    facts = thread(line(SPAM, 0.5, panel_top=0.48), line("Team Zorvik Loans", 0.61, panel_top=0.48))
    assert facts.description == f"{SPAM} Team Zorvik Loans"


def test_replies_and_the_apps_own_words_are_not_the_spam():
    notice = line("The sender is not in your contact list.", 0.9, CENTRE), line("Renort lunk", 0.955, CENTRE)
    footer = line("Okay", 1.6), line("Sender can't accept replies. Learn", 1.8), line("more", 1.855)
    facts = thread(line(SPAM, 0.5), line("Please stop texting me", 0.7, 0.55), *notice, *footer)
    assert facts.description == SPAM


@pytest.mark.parametrize(
    "title", ["Ramesh", "RAMESH", "Loan Agent", "AX-QWKL…", "AX-QWKLN", "AX-ZORV1K", "AX-ZORVlK", "+91 98123 4567"]
)
def test_a_name_or_a_doubtful_title_is_no_sender(title):
    assert thread(line(SPAM, 0.5), title=title).sender is None


def test_an_unsure_character_is_no_sender():
    assert thread(line(SPAM, 0.5), title="+91 98123 45670").sender == Sender("+919812345670")
    assert thread(line(SPAM, 0.5), title="+91 98123 45670", confidence=0.8).sender is None


@pytest.mark.parametrize(("title", "header"), [("AX-ZORV1K", "ZORV1K"), ("ZORVIK", "ZORVIK")])
def test_the_register_vouches_for_an_odd_header(title, header):
    assert thread(line(SPAM, 0.5), title=title, headers=Registered()).sender.id == header


@pytest.mark.parametrize("left", [0.06, 0.18])
def test_a_number_in_a_cropped_bubble_is_no_sender(left):
    assert read(line("9700011122", 0.12, left), line(SPAM, 0.3, left)).sender is None


@pytest.mark.parametrize("unread", ["7629048404\ufffd", "可T ! 3 5500"])
def test_a_message_read_in_part_gives_no_text(unread):
    facts = thread(line(SPAM, 0.5), line(unread, 0.555))
    assert (facts.sender.id, facts.description) == ("QWKLNS", None)


def call_log(*callers):
    lines = [line("Recents", 0.12)]
    for index, caller in enumerate(callers):
        top = 0.25 + 0.16 * index
        lines += [line(caller, top, 0.17), line(f"Mobile • {19 - index} Dec, 4:20 PM", top + 0.06, 0.17)]
    return read(*lines)


def test_a_log_of_one_caller_gives_the_latest_call():
    facts = call_log("098123 45670 (2)", "+91 98123 45670")
    assert (facts.sender, facts.ucc_type, facts.description) == (Sender("+919812345670"), UccType.CALL, None)
    assert (facts.date, facts.time) == (dt.date(2026, 12, 19), dt.time(16, 20))


@pytest.mark.parametrize("other", ["+91 97000 11122", "Gas Agency", "Private number", "\ufffd" * 8])
def test_a_log_of_several_callers_names_none(other):
    for facts in (call_log("+91 98123 45670", other), call_log(other, "+91 98123 45670")):
        assert (facts.sender, facts.date) == (None, None)


@pytest.mark.parametrize(
    ("direction", "when"), [("Incoming", (dt.date(2026, 12, 20), dt.time(12, 13))), ("Outgoing", (None, None))]
)
def test_call_details_are_timed_by_a_call_received_and_not_by_its_length(direction, when):
    call = line(f"{direction} call", 0.76), line("10:35", 0.79, 0.85), line("Yesterday, 12:13 PM", 0.82)
    facts = read(line("+91 98123 45670", 0.37, CENTRE), *call)
    assert (facts.sender.id, facts.date, facts.time) == ("+919812345670", *when)
