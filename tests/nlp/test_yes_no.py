import pytest

from tests.nlp.reading import read
from ucc1909.nlp.facts import Expect

YES = """yes|Y|YES!|yess|Yeah.|yep|ok|okie|Okay, go ahead|1|१|One.|press 1|correct|That's right.|sure|yes please
|haan|ha|ji haan|ji|hanji|theek hai|thik h|sahi hai|bilkul|kar do|हाँ|जी हां|ठीक है|👍🏽|no problem|yes, no changes
|haan na|confirm|of course|all good|looks good|send it|yes no need to change|uh huh"""
NO = """no|N|No.|nope|2|Two.|nahi|nahin ji|ji nahi|nhi|na|नहीं|जी नहीं|गलत है|wrong|that's not right|not correct
|incorrect|no thanks|sahi nahi hai|ठीक नहीं|bilkul nahi|absolutely not|don't submit|mat karo|rehne do|not ok
|No, the date is wrong|no, that's not the right number|doesn't look right|I don't think that's right
|no it was 9812345670"""
NEITHER = """maybe|not sure|I don't know|no idea|pata nahi|पता नहीं|yes no|yes but the date is wrong|ok but wait|what?
|3|12|hello|hmm|yesterday|nobody|9812345670|Loan offer|shayad||is that right?|right now I am busy
|You have won! Book right away, no fee, limited seats, call our office|Flats right by the metro, 9812345670, 09/03/27"""


def cases(answers, meaning):
    return [(answer.strip(), meaning) for answer in answers.split("|")]


@pytest.mark.parametrize(("answer", "meaning"), cases(YES, True) + cases(NO, False) + cases(NEITHER, None))
def test_yes_no_or_neither(answer, meaning):
    assert read(answer, Expect.YES_NO).yes_no is meaning
