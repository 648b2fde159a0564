"""What every question has in common."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from ucc1909.dialogs.messages import Listen, Prompt
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.cues import WORD
from ucc1909.nlp.normalise import normalise
from ucc1909.nlp.vocabulary import CARDINALS, ORDINALS, fold
from ucc1909.nlp.yes_no import read_yes_no

PAGE = 5
_MORE = 9
_KEY = re.compile(r"\W*(?:(?:press|option|number)\W+)?([\w\u0900-\u097f]+)\W*", re.IGNORECASE)
# What a recogniser writes for a digit that is said alone.
_MISHEARD = {"won": 1, "to": 2, "too": 2, "for": 4}


def _no_values(talk: Talk) -> dict[str, object]:
    return {}


@dataclass(frozen=True, slots=True)
class Question:
    listen: Listen
    # Acts on the answer and moves the chart, or returns False if it was no answer.
    take: Callable[[Talk], bool]
    values: Callable[[Talk], dict[str, object]] = _no_values
    # On a call, the event that "back" sends, where that is not to take back the last fact.
    back: str | None = None


def key(talk: Talk) -> int | None:
    """The one digit that was pressed, typed or said."""
    match = _KEY.fullmatch(normalise(talk.input.text))
    word = fold(match[1]) if match else ""
    number = int(word) if len(word) == 1 and word.isdecimal() else CARDINALS.get(word)
    if number is None and talk.spoken:
        number = _MISHEARD.get(word)
    return number if number is not None and number <= 9 else None


def _ordinal(text: str) -> int | None:
    """The place that is named in "the second one"."""
    named = [ORDINALS[word] for word in WORD.findall(fold(text)) if word in ORDINALS]
    return named[0] if len(named) == 1 and len(text.split()) <= 3 and read_yes_no(text) is not False else None


def listed(talk: Talk, option: Callable[[int, str], Prompt]) -> dict[str, object]:
    """The values for a question that reads out the first page of `dialog.choices`."""
    choices = talk.dialog.choices
    options = [option(number, choice) for number, choice in enumerate(choices[:PAGE], start=1)]
    return {"options": options + ([Prompt("option.more")] if len(choices) > PAGE else [])}


def pick(talk: Talk, chosen: Callable[[Talk, str], None]) -> bool:
    number, choices = key(talk) or _ordinal(talk.input.text), talk.dialog.choices
    if number == _MORE and len(choices) > PAGE:
        talk.dialog.choices = choices[PAGE:] + choices[:PAGE]
    elif number and number <= min(PAGE, len(choices)):
        talk.dialog.choices = ()
        chosen(talk, choices[number - 1])
    else:
        return False
    return True
