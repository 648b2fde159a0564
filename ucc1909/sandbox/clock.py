"""A clock that can be moved on."""

import datetime as dt


class MovableClock:
    """Stands still at `start`, or runs with the real time if none is given."""

    def __init__(self, start: dt.datetime | None = None) -> None:
        self._start = start
        self._ahead = dt.timedelta()

    def __call__(self) -> dt.datetime:
        return (self._start or dt.datetime.now(dt.UTC)) + self._ahead

    def advance(self, by: dt.timedelta) -> None:
        self._ahead += by
