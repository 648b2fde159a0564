import datetime as dt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.nlp.phrases import cases, listed
from ucc1909.nlp import dates
from ucc1909.nlp.dates import find_dates, read_date
from ucc1909.nlp.facts import Problem
from ucc1909.nlp.normalise import normalise

TODAY = dt.date(2027, 3, 10)  # a Wednesday

DAYS_BACK = {
    0: """
        today | 2day | tdy | aaj hi | abhi abhi | just now | a few minutes ago | 10 mins back | half an hour ago
        an hour ago | 2 hrs ago | this morning | earlier today | आज ही | अभी | todays | Today itself
        thodi der pehle | aaj subah | right now | Wednesday | today only | 2de | aadha ghanta pehle
        10/3 | 10.03.27 | this afternoon | current day | इसी दिन | aaj raat
    """,
    1: """
        yesterday | y'day | yday | ystrdy | yestarday | yesturday | yester day | yesterdays | last night | last nite
        kal | kal raat | kal shaam ko | kal hi | कल | बीती रात | beeti raat | गुज़रे कल | one day back | a day ago
        1 day before | previous day | the last day | 9th | 9 march | 9mar | 09mar27 | 9-Mar-2027 | March 9
        9th of march | ninth march | nau march | नौ मार्च | 9 tarikh | 090327 | 09032027 | 0903 | 9 3 27 | 9 3 2027
        09 03 27 | 9,3,27 | 9/3/27 | 2027-03-09 | 2027/3/9 | Tuesday | tue | on tues | mangalwar ko
        nine three twenty seven | zero nine zero three two seven | oh nine oh three twenty twenty seven
        yesterday 4pm | yesterday at 10:30 | yesterday, not today | not today, yesterday | aaj nahi kal
        today no sorry yesterday | yesterday, Tuesday | Tuesday, 9 March 2027 | 24 hours ago | 9/Mar/27
        9 slash 3 slash 27 | 9 dash 3 dash 2027 | 9 March two thousand twenty seven | March the ninth | 9 th March
        kal, 9 march | 2027-03-09T10:30:00 | I think yesterday | yesterday I think | yestrday | yesteday
        yestaday | y day | ystdy | 9March2027 | 9thMarch | Mar 9th '27 | 9 3 | kal ka hai | कल दोपहर | पिछला दिन
        पिछले दिन | 090327# | 9 मार्च, 2027 | 09-03-2027 10:30 AM | yesterday one time | yesterday around 5
        9/3/2027. | kal 2 baar | kal do baar aaya | 2027 3 9 | 2027.03.09 | 9/ 3 /27
        yesterday morning, no, evening | the 9th in the morning | 9 की रात | on 9 I got it | Mar-9-2027
        2027/9/Mar | 9 at 8
    """,
    2: """
        8th, 3rd, 2027 | nine eight seven six five four three two one zero two days ago
        day before yesterday | day b4 yday | the day before yesterday | day before | parso | parson | परसों
        2 days ago | two days back | do din pehle | दो दिन पहले | 2days ago | 2d ago | couple of days ago | Monday
        last monday | this monday | somvar | day before yesterday night | before yesterday | day-before-yesterday
        kal nahi parso | yesterday, no, day before yesterday | yesterday, no wait, the day before | 8th, Monday
        Monday the 8th | 2 din ho gaye | before 2 days | it has been two days | kal se pehle | daybefore yesterday
        48 hours ago | Sunday, no, Monday | Sunday or rather Monday | Sunday... I mean Monday | 7th, sorry 8th March
        7 no 8 March | 7th March, sorry, 8th | Monday not Sunday | not on Sunday but Monday | दो दिन पूर्व | 8 ko
        Sunday, make that Monday | night before last | two nights ago | कल से एक दिन पहले | कल के पहले वाले दिन
        परसों रात | aath tarikh | March 8 at 9 | 8 March 10 am | Mon. | monday morning | mondy | Munday | on 8
        the 8 | 8
    """,
    3: """
        Sunday | sun | on sun | last Sunday | itwar | 3 days ago | three days before | teen din pehle | narso
        sundy | 2 days before yesterday | रविवार के दिन | sunday 7/3
    """,
    7: """
        a week ago | one week back | last wednesday | ek hafta pehle | एक सप्ताह पहले | 1 wk ago
        last week Wednesday | a week ago today | पिछले सप्ताह बुधवार | 7 days ago | wed last week | 3rd | 03/03
        this day last week | Wednesday a week ago
    """,
    10: """
        28 Feb | 28th | feb 28 | 28/2 | 28th of last month | last month 28th | pichle mahine ki 28 tarikh
        twenty eighth february | २८ फ़रवरी | 28 febuary | 28 feburary | last day of february | अट्ठाईस फरवरी
        February twenty-eight | 28 फेब्रुअरी | last Sunday of February | फरवरी के आखिरी दिन | 28 Feb, a Sunday
    """,
    69: """
        31 dec | 31/12 | 31st December | Dec 31 | 31st of December last year | 31.12.26 | new year's eve
        31 दिसम्बर 2026 | thirty first of december twenty twenty six | December 31, '26 | 31 12 2026 | 3112
        इकतीस दिसंबर दो हज़ार छब्बीस
    """,
    68: """
        1 jan | 1st Jan | new year's day | first of january | पहली जनवरी | 1/1 | एक जनवरी | ek january | January one
    """,
    365: """
        a year ago | ek saal pehle
    """,
}
NO_DATE = """
    Friday before last | Today is ago. | do char din pehle
    tomorrow | day after tomorrow | next Monday | 11 March | 11/3/27 | 31/2/27 | 30 feb | 32/1/27 | 0/3/27
    13/13/27 | last week | few days ago | last month | Monday or Tuesday | 8 or 9 March | 2-3 days ago
    do teen din pehle | don't know | I don't remember | yes | no | hello | March | 2027 | 9812345670 | 5 pm | 10:30
    Rs 20 | every day | daily | 3 times | one second | wait a second | I may have got it | not yesterday | kal nahi
    Monday the 9th | in 2 days | 2 days later | agle somvar | aane wala kal | good morning | good evening | 999999
    between Monday and Tuesday | I don't know now | one moment | first tell me who you are | Sundar | I sat at home
    yesterday and today | ek minute | ek second | no one | which one | last one | can't remember the day
    the other day | some day | recently | पता नहीं | abhi yaad nahi | kuch din pehle | two weeks from now
    3 days from today | next week Tuesday | 24/7 | this week | weekend | Sunday to Tuesday | 8th or 9th
    maybe yesterday maybe Monday | आने वाला कल | बता दो | hold on one minute | the first one | the second message
    one more time | I may 2 check | may I know | one may think | in the evening | 2/28/2027
"""


@pytest.mark.parametrize(("text", "back"), cases(DAYS_BACK))
def test_an_answer_names_a_day(text, back):
    for speech in (False, True):
        assert read_date(normalise(text), TODAY, speech=speech).date == TODAY - dt.timedelta(back)


@pytest.mark.parametrize("text", listed(NO_DATE))
def test_a_vague_future_or_unrelated_answer_names_none(text):
    mention = read_date(text, TODAY)
    assert mention is None or mention.date is None


@pytest.mark.parametrize(
    ("text", "problem"),
    cases(
        {
            Problem.FUTURE_DATE: "tomorrow | next Friday | 11/03/27 | 20 March | 110327 | aane wala kal",
            Problem.BAD_DATE: "31/02/27 | 30 Feb | 320127 | 01/13/27 | Monday the 9th"
            " | 0001-01-01 | 01/01/0001 | 00010101",
        }
    ),
)
def test_a_refused_date_says_why(text, problem):
    assert read_date(text, TODAY).problem is problem


@pytest.mark.parametrize("text", listed("31 Dec | 31/12 | the 31st | 3112 | Thursday | parso | 31 tarikh"))
def test_a_missing_year_reaches_back_across_new_year(text):
    assert read_date(text, dt.date(2027, 1, 2)).date == dt.date(2026, 12, 31)


def test_homophones_count_days_only_in_speech():
    assert read_date("for days ago", TODAY, speech=True).date == dt.date(2027, 3, 6)
    assert read_date("for days ago", TODAY) is None


@pytest.mark.parametrize(
    ("text", "spans"),
    [
        ("they rang on Friday, no, Saturday about a loan", ["Friday, no, Saturday"]),
        ("kal call aaya tha", ["kal"]),
        ("came 09/03/27 10:30, offer ends 31st March", ["09/03/27", "31st March"]),
        ("it came just now", ["just now"]),
        ("Call now, open 24/7, 2nd floor, 3 BHK at Rs 20.50", []),
        ("You may 2 get 10% off on 1.2.3.4 or x.example/12/12/26", []),
        ("Same day delivery for your day to day needs this Christmas", []),
        ("लोन का काल आया था", []),
        ("Sun Pharma stock tips, OTP 090327", []),
    ],
)
def test_only_plain_dates_are_found_unasked(text, spans):
    assert [text[found.start : found.end] for found in find_dates(text, TODAY)] == spans


def test_the_quick_look_hides_no_date(monkeypatch):
    texts = [normalise(text) for text, _ in cases(DAYS_BACK)] + listed(NO_DATE)
    quick = [find_dates(text, TODAY) for text in texts]
    monkeypatch.setattr(dates, "may_name_a_day", lambda text: True)
    assert dict(zip(texts, quick, strict=True)) == {text: find_dates(text, TODAY) for text in texts}


@settings(derandomize=True, deadline=None)
@given(st.dates(dt.date(2000, 1, 1), TODAY), st.sampled_from(listed("%d/%m/%y | %d%m%y | %F | %d %b %Y | %B %d, %Y")))
def test_any_past_date_comes_back(date, layout):
    assert read_date(date.strftime(layout), TODAY).date == date


WORDS = sorted({word for text, _ in cases(DAYS_BACK) for word in text.split()} | set(NO_DATE.split()))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=8).map(" ".join), st.dates())
def test_no_text_raises_or_gives_a_future_date(text, today):
    for mention in filter(None, [*find_dates(text, today), read_date(text, today, speech=True)]):
        assert 0 <= mention.start < mention.end <= len(text)
        assert mention.problem if mention.date is None else mention.date <= today
