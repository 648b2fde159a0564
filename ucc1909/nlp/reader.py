"""The one way in: a text and the question that it answers go in, and facts come out."""

import datetime as dt
from collections.abc import Sequence

from ucc1909.complaints.registers import HeaderRegister, NoHeaders
from ucc1909.nlp.facts import Expect, Facts
from ucc1909.nlp.pipeline import Pipeline
from ucc1909.nlp.reading import Notes, Reading

_NO_HEADERS = NoHeaders()
_WAYS_TO_READ = {
    Expect.SMS: Reading.first_message,
    Expect.SENDER: Reading.sender_answer,
    Expect.DATE: Reading.date_answer,
    Expect.DESCRIPTION: Reading.description_answer,
    Expect.RTN: Reading.rtn_answer,
    Expect.YES_NO: Reading.yes_no_answer,
}


class Reader:
    """Understands first messages and answers. Build one and share it: `read` is thread-safe and keeps no state."""

    def __init__(self) -> None:
        self._pipeline = Pipeline()

    def read(
        self, text: str, expect: Expect, today: dt.date, *, speech: bool = False, headers: HeaderRegister = _NO_HEADERS
    ) -> Facts:
        """What `text` says. No text raises; refusing one over `MAX_TEXT_LENGTH` is the caller's job."""
        notes = _WAYS_TO_READ[expect](Reading(text, today, speech, headers, self._pipeline))
        return self._classified([notes], headers)[0]

    def read_first_messages(
        self, texts: Sequence[str], today: dt.date, *, headers: HeaderRegister = _NO_HEADERS
    ) -> list[Facts]:
        """What `read` gives for each as a typed `Expect.SMS`, but sooner, since each stage is done for all at once."""
        readings = [Reading(text, today, False, headers, self._pipeline) for text in texts]
        for reading in readings:
            _ = reading.layout
        return self._classified([reading.first_message() for reading in readings], headers)

    def _classified(self, notes: list[Notes], headers: HeaderRegister) -> list[Facts]:
        descriptions = [(each.about, each.sender, _owner(each, headers)) for each in notes if each.about is not None]
        found = iter(self._pipeline.classify_all(descriptions) if descriptions else ())
        return [each.facts() if each.about is None else each.facts(*next(found)) for each in notes]


def _owner(notes: Notes, headers: HeaderRegister) -> str | None:
    return headers.owner(notes.sender.id) if notes.sender and notes.sender.is_header else None
