import datetime as dt
import string

from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from tests.nlp.reading import TODAY, Register, read, reader, sender_of
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect
from ucc1909.nlp.layouts import preamble_end
from ucc1909.nlp.normalise import normalise
from ucc1909.nlp.pipeline import Pipeline

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=400)

# Random characters seldom reach a rule, so most texts are made of pieces that the rules look for.
PIECES = [
    *("9812345670", "+91 97000 11122", "98123XXXXX", "080-41234567", "512340", "090327", "AX-QWKLNS-S", "QWKLNS"),
    *("09/03/27", "31/02/27", "9 March", "9th", "0/0/00", "99:99", "16:20", "4 pm", "today", "kal", "परसों", "Friday"),
    *(
        "COMP TEL NO",
        "Sender:",
        "Date:",
        "from",
        "on",
        "se",
        "call",
        "no",
        "sorry",
        "not",
        "I got a",
        "spam",
        "3 times",
    ),
    *("double", "nine", "B for Bombay", "days ago", "Rs", "wa.me/", "https://ex.in/", "Zomato", "loan", "लोन", "yes"),
    *(",", ", ", ";", "|", "\n", "\r\n", " ", " ", " ", "-", "/", ".", ":", "(", ")", '"', "<", "~", "1.", "2)", "*"),
    *("\u200e", "\ufeff", "\x00", "\ud800", "९", "²", "½", "İ", "ß", "ſ", "👍", "9" * 25),
]
pieces = st.lists(st.sampled_from(PIECES), max_size=14)
texts = st.text() | pieces.map("".join) | pieces.map(" ".join)


def digits(count):
    return st.text(string.digits, min_size=count, max_size=count)


@st.composite
def numbers(draw):
    series = draw(st.sampled_from(["6", "7", "8", "9", "140", "1600", "22", "80"]))
    number = series + draw(digits(10 - len(series)))
    form = draw(st.sampled_from(["{}{}", "0{}{}", "91{}{}", "+91{}{}", "+91 {} {}", "{}-{}"]))
    return form.format(number[:5], number[5:]), f"+91{number}"


@st.composite
def headers(draw):
    header = draw(st.text(string.ascii_uppercase, min_size=6, max_size=6) | digits(5).map("5".__add__))
    return draw(st.sampled_from(["VM-{}", "AD-{}-P", "JK-{}-S"])).format(header), header


@seeded
@given(texts, st.sampled_from(Expect), st.booleans())
@example("9" * MAX_TEXT_LENGTH, Expect.DATE, True)
def test_no_text_raises_and_no_date_is_in_the_future(text, expect, speech):
    facts = read(text, expect, speech=speech, headers=Register())
    assert facts.date is None or facts.date <= TODAY
    assert len(set(facts.rtns)) == len(facts.rtns)


@seeded
@given(
    texts.map(str.strip),
    numbers() | headers(),
    st.dates(TODAY - dt.timedelta(days=700), TODAY),
    st.sampled_from(["%d/%m/%y", "%d/%m/%Y", "%d-%m-%y", "%d.%m.%Y"]),
    st.none() | st.times().map(lambda time: time.replace(second=0, microsecond=0, fold=0)),
)
def test_the_standard_layout_comes_back_exactly(description, sender, date, date_format, time):
    # Blank and invisible ends are trimmed, and an opening "COMP" or spam warning is no part of a description.
    assume(description and normalise(description[0]).strip() and normalise(description[-1]).strip())
    assume(not preamble_end(normalise(description + ",")))
    # A header that stands first as a field of its own is the sender.
    assume("QWKLNS" not in description.partition(",")[0] or "," not in description)
    written, sender_id = sender
    facts = read(f"{description}, {written}, {date:{date_format}}" + (f", {time:%H:%M}" if time else ""))
    assert (facts.description, sender_of(facts), facts.date, facts.time) == (description, sender_id, date, time)
    assert facts.laid_out or "," in normalise(description)


@seeded
@given(st.lists(texts, max_size=5))
def test_texts_read_together_say_what_they_do_alone(several):
    alone = [read(text, headers=Register()) for text in several]
    assert reader().read_first_messages(several, TODAY, headers=Register()) == alone


def test_the_vocabulary_does_not_grow_and_answers_stay_the_same():
    pipeline = Pipeline()
    size, expected = pipeline.vocabulary_size, pipeline.classify("Order biryani on Zomato", None, None)
    for number in range(500):
        pipeline.classify("".join(string.ascii_lowercase[int(digit)] for digit in f"{number:05}"), None, None)
    assert pipeline.vocabulary_size == size
    assert expected[0] == "Zomato"
    assert pipeline.classify("Order biryani on Zomato", None, None) == expected
