import re
from string import Formatter

import pytest

from ucc1909.complaints.preferences import BLOCK_CODES, Preferences
from ucc1909.dialogs import calling, gsm
from ucc1909.dialogs.catalogue import LANGUAGES, Digits, Quoted, catalogue
from ucc1909.dialogs.messages import Listen, prompt
from ucc1909.dialogs.wording import preferences_prompt

INTERCEPTED = re.compile(r"\b(STOP|STOPALL|UNSUBSCRIBE|CANCEL|END|QUIT|REVOKE|OPTOUT|START|YES|UNSTOP|HELP|INFO)\b")


def wordings(language):
    return {(id, key): words for id, entry in catalogue(language).prompts.items() for key, words in entry.items()}


def placeholders(language):
    return {
        key: {name for _, name, _, _ in Formatter().parse(words) if name} for key, words in wordings(language).items()
    }


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_language_has_the_same_ids_and_placeholders(language):
    assert placeholders(language) == placeholders("en")
    assert catalogue(language).language.keys() == catalogue("en").language.keys()
    assert catalogue(language).language["hints"].keys() == set(Listen)


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_text_asks_for_a_word_that_twilio_intercepts(language):
    assert [key for key, words in wordings(language).items() if INTERCEPTED.search(words)] == []


def test_english_texts_stay_in_gsm_7():
    assert [key for key, words in wordings("en").items() if not gsm.is_gsm(words)] == []


def test_every_question_on_a_call_is_worded():
    assert [id for id in calling.QUESTIONS if (id, "voice") not in wordings("en")] == []


def test_a_text_that_would_not_fit_gives_way_to_brief_wordings():
    blocked = preferences_prompt(Preferences().applying([*sorted(BLOCK_CODES - {0, 50, 8}), 72, 74, 76]))
    done = prompt("preference_set", reference=Digits("812345678901"), blocked=blocked, undo="UNBLOCK 91")
    text = catalogue("en").text([done, prompt("ask_rtn")])
    assert gsm.length(text) <= 306 and "812345678901" in text and "NONE" in text


def test_an_operators_words_are_made_fit_for_an_sms():
    text = catalogue("en").text([prompt("sender", "owner", sender="X", owner=Quoted("“Fined” ₹500 🎉\n" + "[x]" * 99))])
    assert text.startswith('X ("Fined" Rs 500') and gsm.is_gsm(text) and gsm.length(text) <= 134
