"""The holidays that deadlines skip."""

import datetime as dt
from collections.abc import Callable
from functools import cache

from sqlalchemy import Connection, select

from ucc1909.adapters.registers.lookup import in_register
from ucc1909.adapters.registers.tables import entries

_IMPORTED = select(entries.c.key).where(in_register("holidays"))


def holiday_test(connection: Connection) -> Callable[[dt.date], bool]:
    """The imported list rules each year that it has a day in, and the `holidays` package the other years."""
    imported = {dt.date.fromisoformat(key) for key in connection.scalars(_IMPORTED)}
    years = {day.year for day in imported}
    return lambda day: day in (imported if day.year in years else _national(day.year))


@cache
def _national(year: int) -> frozenset[dt.date]:
    import holidays

    return frozenset(holidays.country_holidays("IN", years=year))
