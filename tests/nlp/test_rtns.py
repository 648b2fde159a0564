import pytest

from tests.nlp.reading import NUMBER, OTHER, read
from ucc1909.nlp.facts import Expect
from ucc1909.nlp.rtns import find_rtns


@pytest.mark.parametrize(
    "text",
    [
        *(
            "Call 9812345670",
            "Call9812345670",
            "Ph.9812345670",
            "M:98123-45670",
            "Dr Rao 0 98123 45670",
            "+919812345670",
        ),
        *(
            "wa.me/919812345670",
            "https://wa.me/+919812345670?text=Hi",
            "api.whatsapp.com/send?phone=919812345670&text=1",
        ),
        *(
            "wa.me/9812345670",
            "tel:9812345670",
            "Only Rs 499 9812345670",
            "9812345670 24x7",
            "98123 45670 10 am to 6 pm",
        ),
        *("To order 9812345670", "For booking 9812345670", "Order on 9812345670", "Order now: 9812345670"),
        *("Use this code. 9812345670 for help", "Call 9812345670 or SMS 9812345670", "Till 20-12-2026 9812345670"),
        *(
            "Give a missed call to 9812345670 to get Rs.500",
            "OTP 482913. Not you? Call 9812345670",
            "PIN 560001 9812345670",
        ),
        *(
            "Save my number 9812345670",
            "Customer care no. 9812345670",
            "Call our officer at 981 234 5670.",
            "Call.9812345670/-",
        ),
        *(
            "Home delivery order 9812345670",
            "Helpline:9812345670,T&C",
            "कॉल करें9812345670",
            "Call 98I2345670 or 9812345670",
        ),
    ],
)
def test_one_number_however_it_is_written(text):
    assert find_rtns(text) == (NUMBER,)


@pytest.mark.parametrize(
    ("text", "rtns"),
    [
        ("9812345670/9700011122", (NUMBER, OTHER)),
        ("9812345670-9700011122", (NUMBER, OTHER)),
        ("98123 45670 97000 11122", (NUMBER, OTHER)),
        ("wa.me/919812345670 or call 9700011122", (NUMBER, OTHER)),
        ("Toll free 1800-22-1234", ("+911800221234",)),
        ("Dial 1800 103 4567 24 hrs", ("+9118001034567",)),
        ("1860-500-1234", ("+9118605001234",)),
        ("(022) 2345 6789", ("+912223456789",)),
        ("Ph 2345 6789", ("23456789",)),
        ("Ph 044-23456789 / 23456790", ("+914423456789", "23456790")),
        ("WhatsApp +44 7700 900123", ("+447700900123",)),
        ("wa.me/447700900123", ("+447700900123",)),
    ],
)
def test_every_number_in_order(text, rtns):
    assert find_rtns(text) == rtns


@pytest.mark.parametrize(
    "text",
    [
        *("Your OTP is 48291375", "48291375 is your login code", "OTP for your purchase at Shopkart is 48291375"),
        *(
            "A/c no. 9812345670 credited",
            "Account: 9812345670",
            "Order #9812345670 shipped",
            "Your order 9812345670 is late",
        ),
        *("Order ID 9812345670", "PNR 8123456701", "Ref:9812345670", "AWB 9812345670", "Policy No.9812345670"),
        *("Consumer number 9812345670", "Txn 912345678901", "Win Rs.25000000", "Win 25000000 today", "₹ 9812345670"),
        *(
            "Earn 60000-90000 monthly",
            "Sizes 28 30 32 34 36",
            "Sale on 25122026",
            "From 10.12.2026 10:30",
            "SMS GO to 56161",
        ),
        *(
            "Recharge your Jio number 9812345670",
            "Dear 9812345670, you won",
            "Plan for 98123XXXXX",
            "Card 4123 4567 8901 2345",
        ),
        *(
            "Aadhaar 9812 3456 7012",
            "ex.in/9812345670",
            "https://ex.in/p?m=9812345670",
            "Pay 9812345670@upi",
            "INV9812345670",
        ),
        *(
            "Session 2025-2026",
            "Dial *121*9812345670#",
            "Your plan on Jio no. 9812345670 expires",
            "IMEI 356938035643809",
        ),
    ],
)
def test_what_is_not_a_number_to_call(text):
    assert find_rtns(text) == ()


@pytest.mark.parametrize(
    ("answer", "speech", "rtns"),
    [
        ("9812345670, 97000 11122", False, (NUMBER, OTHER)),
        ("yes 9812345670", False, (NUMBER,)),
        ("no. 9812345670", False, (NUMBER,)),
        ("2345 6789", False, ("23456789",)),
        ("98123, 45670 and nine seven triple zero triple one double two.", True, (NUMBER, OTHER)),
        ("981234", False, ()),
    ],
)
def test_asked_for_a_number(answer, speech, rtns):
    facts = read(answer, Expect.RTN, speech=speech)
    assert (facts.rtns, facts.yes_no) == (rtns, None)


@pytest.mark.parametrize(
    "answer", ["none", "No", "nahi", "SKIP", "नहीं", "no number", "there wasn't one", "don't know", "NA"]
)
def test_asked_for_a_number_and_there_is_none(answer):
    facts = read(answer, Expect.RTN)
    assert (facts.rtns, facts.yes_no) == ((), False)


@pytest.mark.parametrize(
    "text",
    [
        *("wa.me/c/919812345670", "https://api.whatsapp.com/send/?text=hi&phone=919812345670", "Ask Ravi9812345670"),
        *("Chennai-600017-9812345670", "WhatsApp for ID: 9812345670", "www.ex.com-Call:9812345670"),
        *("New flats.Call/WhatsApp:9812345670", "For recharge 9812345670", "Congrats! Call 9812345670"),
    ],
)
def test_a_number_against_a_link_a_name_or_a_postcode(text):
    assert find_rtns(text) == (NUMBER,)


@pytest.mark.parametrize(
    "text", ["Congrats! 9812345670 won", "Recharge 9812345670 with Rs 299", "Airtel Mobile 9812345670 bill is due"]
)
def test_the_readers_own_number_is_not_one_to_call(text):
    assert find_rtns(text) == ()


def test_an_eight_digit_toll_free_number_needs_an_invitation():
    assert find_rtns("Call 1800 1234") == ("+9118001234",)
    assert find_rtns("Plots of 1800 2400 sq ft") == ()
