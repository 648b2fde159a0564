"""A clock that can be moved on."""

import datetime as dt


class MovableClock:
    """Stands still at `start`, or runs with the real time if none is given."""

    def __init__(self, start: dt.datetime | None = None) -> None:
        self._start = start
        self.ahead = dt.timedelta()

    def __call__(self) -> dt.datetime:
        return (self._start or dt.datetime.now(dt.UTC)) + self.ahead

    @property
    def is_running(self) -> bool:
        return self._start is None

    def advance(self, by: dt.timedelta) -> None:
        self.ahead += by

    def reach(self, moment: dt.datetime) -> None:
        """Move on to `moment`, unless it has passed."""
        self.advance(max(moment - self(), dt.timedelta()))
