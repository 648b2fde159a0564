"""What every question has in common."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from ucc1909.dialogs.messages import Listen, Prompt
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.normalise import normalise
from ucc1909.nlp.speech import spoken_digits

PAGE = 5
_MORE = 9
_KEY = re.compile(r"\W*(?:(?:press|option|number)\W+)?(\d)\W*", re.IGNORECASE)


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
    text = normalise(talk.input.text)
    match = _KEY.fullmatch(text) or (_KEY.fullmatch(spoken_digits(text)) if len(text) < 20 else None)
    return int(match[1]) if match else None


def listed(talk: Talk, option: Callable[[int, str], Prompt]) -> dict[str, object]:
    """The values for a question that reads out the first page of `dialog.choices`."""
    choices = talk.dialog.choices
    options = [option(number, choice) for number, choice in enumerate(choices[:PAGE], start=1)]
    return {"options": options + ([Prompt("option.more")] if len(choices) > PAGE else [])}


def pick(talk: Talk, chosen: Callable[[Talk, str], None]) -> bool:
    number, choices = key(talk), talk.dialog.choices
    if number == _MORE and len(choices) > PAGE:
        talk.dialog.choices = choices[PAGE:] + choices[:PAGE]
    elif number and number <= min(PAGE, len(choices)):
        talk.dialog.choices = ()
        chosen(talk, choices[number - 1])
    else:
        return False
    return True
