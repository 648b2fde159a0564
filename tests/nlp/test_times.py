import pytest

from tests.nlp.phrases import cases, listed
from ucc1909.nlp.times import find_times

TIMES = {
    "16:30": """
        4.30 pm | 4:30PM | 430 pm | 4 30 pm | 16:30 | 16:30:59 | 1630 hrs | 4:30 p.m. | four thirty pm
        half past four in the afternoon | shaam saade char baje | शाम साढ़े चार बजे | evening around 4:30
        4 pm, no, 4:30 pm | 2027-03-09T16:30:00 | 09.03.27 4.30 pm | शाम 4 बजकर 30 मिनट
    """,
    "09:00": "9am | at 9 in the morning | this morning at nine | subah 9 baje | 09:00 | March 10 9 am",
    "21:00": "last night at 8, sorry, 9 pm | at 9 tonight | raat nau baje | 9 o'clock at night | रात ९ बजे",
    "00:00": "12 am | raat 12 baje | at midnight",
    "12:00": "12 pm | 12 noon | around noon | dopahar 12 baje",
    "02:00": "raat 2 baje | 2 am",
    "13:30": "दोपहर डेढ़ बजे",
    "11:45": "quarter to 12 pm | subah paune barah baje",
    "17:10": "ten past five pm | 10 minutes past 5 in the evening",
    "17:40": "twenty to six in the evening",
}
NO_TIME = """
    at 5 | 4:30 | 5 baje | Rs 10.30 | 1:1 | 5 a day | flat 2A | 25:00 | 13 am | 10:75 | 09.03.27 | 9812345670
    24 hrs | good morning | I am here | open 10 to 6 pm | 2 amazing offers | 3 night stay
"""


@pytest.mark.parametrize(("text", "time"), cases(TIMES))
def test_a_time_of_day_is_found(text, time):
    assert [f"{found.time:%H:%M}" for found in find_times(text)] == [time]


@pytest.mark.parametrize("text", listed(NO_TIME))
def test_an_unclear_time_or_other_number_is_left_out(text):
    assert find_times(text) == []


def test_the_span_leaves_the_date_alone():
    text = "December 10 11 pm, a loan"
    assert [text[found.start : found.end] for found in find_times(text)] == ["11 pm"]
