"""Reading the texts of many turns together, before any of their dialogs asks."""

import datetime as dt
from collections.abc import Iterable

from ucc1909.complaints.registers import HeaderRegister, NoHeaders
from ucc1909.nlp.commands import read_command
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts
from ucc1909.nlp.reader import Reader

_NO_HEADERS = NoHeaders()


class ReadAhead(Reader):
    """Even in mid-dialog, whatever is no command is read as a first message, in case it opens another complaint."""

    def __init__(self, reader: Reader, texts: Iterable[str], today: dt.date, headers: HeaderRegister) -> None:
        self._reader = reader
        wanted = list({text for text in texts if len(text) <= MAX_TEXT_LENGTH and not read_command(text)})
        self.ready = dict(zip(wanted, reader.read_first_messages(wanted, today, headers=headers), strict=True))

    def read(
        self, text: str, expect: Expect, today: dt.date, *, speech: bool = False, headers: HeaderRegister = _NO_HEADERS
    ) -> Facts:
        ready = self.ready.get(text) if expect is Expect.SMS and not speech else None
        return ready or self._reader.read(text, expect, today, speech=speech, headers=headers)
