import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ucc1909.nlp import voices
from ucc1909.nlp.cues import cue, phrases

PIECES = ["Call", "DIAL", "dİal", "dıal", "ſms", "İ", "ß", "Σ", "कॉल", " ", ".", "x"]


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from(PIECES)).map("".join))
def test_a_cue_is_found_where_the_same_pattern_is_in_any_case(text):
    found, expected = (make("call|dial|sms|कॉल").search(text) for make in (cue, phrases))
    assert (found and found.span()) == (expected and expected.span())


@pytest.mark.parametrize("words", [voices.CALL, voices.MESSAGE, "call(ed|ing|er)|rang|phoned|(text|messag)(ed|ing)"])
@settings(derandomize=True, max_examples=200, deadline=None)
@given(data=st.data())
def test_every_word_for_a_call_or_a_text_says_how_a_spam_came(words, data):
    assert voices.ucc_type(data.draw(st.from_regex(re.compile(words), fullmatch=True)))
