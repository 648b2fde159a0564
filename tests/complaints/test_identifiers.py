import datetime as dt
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ucc1909.complaints.numbers import subscriber_number, to_e164
from ucc1909.complaints.senders import Network, Sender
from ucc1909.complaints.urns import is_urn, new_preference_reference, new_urn


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.dates(dt.date(2000, 1, 1), dt.date(2100, 1, 1)), st.integers())
def test_a_urn_catches_any_one_slip(day, seed):
    urn = new_urn(day, Random(seed))
    assert is_urn(urn) and urn[0] in "1234567"
    assert new_preference_reference(day, Random(seed))[0] == "8"
    wrong_digits = {urn[:at] + digit + urn[at + 1 :] for at in range(12) for digit in "0123456789"}
    swaps = {urn[:at] + urn[at + 1] + urn[at] + urn[at + 2 :] for at in range(11)}
    assert set(filter(is_urn, wrong_digits | swaps)) == {urn}


@pytest.mark.parametrize(
    ("written", "number"),
    [
        ("90000 00001", "+919000000001"),
        ("09000000001", "+919000000001"),
        ("919000000001", "+919000000001"),
        ("1401234567", "+911401234567"),
        ("080-12345678", "+918012345678"),
        ("+1 (500) 555-0006", "+15005550006"),
        ("900000001", None),
        ("90000000012", None),
        ("90000XXXXX", None),
    ],
)
def test_numbers_have_one_stored_form(written, number):
    assert to_e164(written) == number


def test_a_carriers_word_is_taken_for_an_odd_foreign_subscriber():
    assert [subscriber_number(each) for each in ("+99912345678", "+9112345", "1909")] == ["+99912345678", None, None]


def test_headers_and_the_140_and_160_series_are_registered_telemarketers():
    senders = ("ABCDEF", "+911401234567", "+911600123456", "+911601123456", "+919000000001", "+15005550006")
    assert [Sender(id).telemarketer for id in senders] == ["RTM"] * 4 + ["UTM"] * 2


def test_a_prefix_tells_the_network_as_far_as_it_is_known():
    assert Sender("ABCDEF", "JK").network == Network("Jio", "Kolkata")
    assert Sender("ABCDEF", "DM").network == Network(None, "Mumbai")
