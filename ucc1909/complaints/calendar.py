"""The regulation counts in India's calendar days, wherever the server stands."""

import datetime as dt
from functools import lru_cache
from zoneinfo import ZoneInfo

INDIA = ZoneInfo("Asia/Kolkata")


# The turns of one commit ask about the same moment many times.
@lru_cache(maxsize=8)
def india_date(moment: dt.datetime) -> dt.date:
    return moment.astimezone(INDIA).date()


@lru_cache(maxsize=8)
def india_timestamp(moment: dt.datetime) -> str:
    """ISO 8601 with India's offset, the form in which every moment leaves the gateway."""
    return moment.astimezone(INDIA).isoformat(timespec="seconds")
