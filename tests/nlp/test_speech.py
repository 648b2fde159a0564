import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.nlp.phrases import cases, listed
from tests.nlp.reading import read, sender_of
from ucc1909.nlp.facts import Expect
from ucc1909.nlp.speech import spoken_digits

NUMBERS = {
    "+919876543210": """
        nine eight seven six five four three two one zero | 98 76 54 32 10 | 987-654-3210. | (987) 654-3210
        ninety eight seventy six fifty four thirty two ten | 9 8 7, 6 5 for 3 to 1 oh | 9,876,543,210 | 9:87 654 3210
        nau aath saat chhe paanch chaar teen do ek shunya | नौ आठ सात छह पांच चार तीन दो एक शून्य | ९८७६५ ४३२१०
        अट्ठानवे छिहत्तर चौवन बत्तीस दस | nine ate seven six five for three too won zero | 98.76.54.32.10
        nine hundred eighty seven six hundred fifty four three two one zero | plus nine one 98765 43210
        zero 98765 43210 | 98765 um 43210 | 98765 then 43210 | 98765. 43210. Thank you. | Oh, 98765 43210
        98765 43211, sorry, 98765 43210 | 98765 43210, I repeat, 98765 43210 | 98765 43210 98765 43210
        98765 43210 called me 2 times | 98765 43210 at 4 pm | 98765 43210 for a loan | 98765 43210 too
        the number for this one is 98765 43210 | one second, 98765 43210 | 98765 43210 do not call
        98765 43210 ko block kar do | number likh do 98765 43210 | 98765 43210, no one answered
    """,
    "+919822000111": """
        98 double 2 triple 0 triple 1 | 98 tutu triple zero triple one | 98 double to triple oh triple 1
        98, double-two, triple-zero, triple-one | 98 doubled 2, tripled 0, triple 1 | 98 doubletwo 000111
        9822 three times zero triple one | 98 double 2 three zeros triple 1 | 98 double 2000 triple 1
        nau aath do baar do teen baar zero teen baar ek | नौ आठ डबल दो ट्रिपल जीरो ट्रिपल एक
    """,
    "+919800012345": "98 thousand 12345 | ninety eight thousand one two three four five",
    "+911401234567": "one forty 123 4567 | 1:40 123 4567 | won for oh 1234567",
    "+911123456789": "0 double 1 2345 6789 | zero one one two three four five six seven eight nine",
}
IN_DOUBT = """
    98765 4321 | 98765 432100 | 98765 something 3210 | nine eight seven | it ended in 43210 | x x x x x 43210
    98765 43210 or 98765 43211 | 98765 43210 or 11 | 98765 43211, no, 43210 | 98765 43210 double
    98765 4321 for a loan | to 98765 4321 | 98765 4321 one minute | 98765 4321 do not call | 98765 4321 one of those
    between 70000 and 80000
"""


def heard(text):
    return sender_of(read(text, Expect.SENDER, speech=True))


@pytest.mark.parametrize(("text", "number"), cases(NUMBERS))
def test_a_spoken_number_is_the_sender(text, number):
    assert heard(text) == number


@pytest.mark.parametrize("text", listed(IN_DOUBT))
def test_lost_extra_or_amended_digits_accuse_nobody(text):
    assert heard(text) is None


@pytest.mark.parametrize(
    "text", listed("I want to talk for one minute | on 9 March 2027 at 4.30 pm | 09/03/27 | do din pehle | Rs 4,500")
)
def test_other_words_dates_and_prices_stay(text):
    assert spoken_digits(text) == text


def test_a_date_does_not_run_into_the_number_beside_it():
    assert spoken_digits("98765 43210 9 March") == "9876543210 9 March"
    assert spoken_digits("March 9, 2027, 98765 43210") == "March 9, 2027, 9876543210"


NAMES = listed("zero | one | two | three | four | five | six | seven | eight | nine")


@settings(derandomize=True, deadline=None)
@given(st.integers(6 * 10**9, 10**10 - 1), st.data())
def test_any_number_comes_back_however_its_digits_are_written(number, data):
    words = [data.draw(st.sampled_from([digit, NAMES[int(digit)]])) for digit in str(number)]
    said = "".join(word + data.draw(st.sampled_from([" ", ", "])) for word in words).strip(", ")
    assert spoken_digits(f"it was {said}.") == f"it was {number}."


WORDS = sorted({word for text, _ in cases(NUMBERS) for word in text.split()} | set(IN_DOUBT.split()))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=14).map(" ".join))
def test_no_text_raises_or_loses_its_other_words(text):
    assert spoken_digits(f"before {text} after").startswith("before ")
