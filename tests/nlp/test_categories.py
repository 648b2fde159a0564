"""The messages are model-written."""

from functools import cache

import pytest

from ucc1909.complaints.senders import Sender
from ucc1909.nlp.pipeline import Pipeline
from ucc1909.nlp.wording import Wording, read_lists

pipeline = cache(Pipeline)


def category_of(text, header=None):
    return pipeline().classify(text, header and Sender(header), None)[1]


@pytest.mark.parametrize(
    ("text", "category"),
    [
        ("Need cash? Get upto 5L in 10 min, no paperwork", 1),
        ("Y0ur L0an 0f Rs.2,5O,OOO is Ready t0 Transfer", 1),
        ("JACKPOT CALL: Buy at 2.10, target 5 in 15 days. Buy huge qty", 1),
        ("मुझे लोन के लिए कॉल आया", 1),
        ("insurence company call", 1),
        ("3BHK in Kollur, ready to move", 2),
        ("प्लॉट बेचने वाले परेशान कर रहे हैं", 2),
        ("NEET repeaters batch starts 10 July", 3),
        ("Full body check-up, 72 tests at 999", 4),
        ("Kamar dard ka ilaaj, bina operation", 4),
        ("Shirts Rs.299, jeans Rs.499, last 3 days", 5),
        ("Book a test drive today", 5),
        ("Aapka data pack khatam ho gaya hai", 6),
        ("Get 200% bonus on your first deposit. Play rummy now", 6),
        ("Thailand 5N/6D Rs.29,999 with flights", 7),
        ("Hungry? Get 60% off on your next 3 meals", 8),
    ],
)
def test_the_words_give_the_category(text, category):
    assert category_of(text) == category


@pytest.mark.parametrize(
    ("text", "category"),
    [
        ("Home loan for your new 2BHK", 1),
        ("Health insurance at Rs.17 a day", 1),
        ("10% off on sarees with any credit card", 5),
        ("Find a new home, loan-free: plots from 9 lakh, 2BHK from 30", 2),
        ("Get a personal loan on the Airtel Thanks app", 1),
    ],
)
def test_what_is_sold_outweighs_what_is_only_mentioned(text, category):
    assert category_of(text) == category


@pytest.mark.parametrize(
    ("text", "category"),
    [
        ("We miss you! Come back to Zomato", 8),
        ("Apollo Tutorials opens on Monday. Visit Apollo Tutorials", 3),
        ("Tonight only: www.rummybaba.com", 6),
        ("Last day! Adidas, Reebok, Skechers and more", 5),
    ],
)
def test_names_and_links_give_the_category(text, category):
    assert category_of(text) == category


def test_a_numeric_header_gives_its_first_digit_unless_the_text_clearly_disagrees():
    assert category_of("Visit us this weekend", "240111") == 2
    assert category_of("Visit us this weekend", "940111") is None
    assert category_of("Personal loan at a low interest rate", "540111") == 1


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Recorded voice, kept repeating press one",
        "Flipkart is hiring, work from home, daily salary 2000-8000",
        "Talk to expert astrologers today",
        "Hair spa and haircut at Rs.999",
        "You won 25 lakh in our lottery",
    ],
)
def test_no_category_covers_some_trades(text):
    assert category_of(text) is None


def test_no_topic_is_listed_as_a_number_or_a_link():
    """All of those share one token, so such an entry would match every number."""
    phrases = (phrase for entries in read_lists("topics.txt").values() for phrase in entries)
    assert [phrase for phrase in phrases if Wording.cut(phrase).spellings() == ["_"]] == []
