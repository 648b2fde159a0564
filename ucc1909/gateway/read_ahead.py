"""Reading all the texts that share a commit before taking any of their turns.

Each job is much quicker done many times in a row, since its code then stays in the processor's caches.
"""

import datetime as dt

from ucc1909.complaints.registers import HeaderRegister, NoHeaders
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts
from ucc1909.nlp.reader import Reader

# A reading is left over when its text was a command or a retry.
_MOST_KEPT = 256
_NO_HEADERS = NoHeaders()


class ReadAhead(Reader):
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._ready: dict[tuple[str, dt.date], Facts] = {}

    def prepare(self, text: str, today: dt.date, headers: HeaderRegister) -> None:
        if len(self._ready) >= _MOST_KEPT:
            self._ready.clear()
        if len(text) <= MAX_TEXT_LENGTH:
            self._ready[text, today] = self._reader.read(text, Expect.SMS, today, headers=headers)

    def read(
        self, text: str, expect: Expect, today: dt.date, *, speech: bool = False, headers: HeaderRegister = _NO_HEADERS
    ) -> Facts:
        ready = self._ready.pop((text, today), None) if expect is Expect.SMS and not speech else None
        return ready or self._reader.read(text, expect, today, speech=speech, headers=headers)
