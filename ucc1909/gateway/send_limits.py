"""Limits on the texts that a stranger can cause, so that nobody can pester a number or run up the operator's bill."""

import datetime as dt
from dataclasses import dataclass

from ucc1909.adapters.store import allowances
from ucc1909.adapters.store.database import lock
from ucc1909.gateway.records import Records
from ucc1909.gateway.tokens import digest

_HOUR, _DAY = dt.timedelta(hours=1), dt.timedelta(days=1)
NUMBER_HOURLY, NUMBER_DAILY = 5, 10
# Generous, since a mobile network puts many subscribers behind one address.
SOURCE_HOURLY = 20
# Twice what a busy sitting needs.
APPS_DAILY = 100


@dataclass(frozen=True, slots=True)
class Limit:
    name: str
    most: int
    period: dt.timedelta


def may_text(records: Records, number: str, source: str) -> bool:
    """Whether a request from `source`, a network or mail address, may cause a text to the unproven `number`.

    A yes is counted, so queue the text in the same transaction. Take the subscriber's lock first, if at all.
    """
    return spend(
        records,
        Limit(f"texts to {number} hourly", NUMBER_HOURLY, _HOUR),
        Limit(f"texts to {number} daily", NUMBER_DAILY, _DAY),
        Limit(f"texts for {source}", SOURCE_HOURLY, _HOUR),
        Limit("texts", records.settings.unproven_texts_per_hour, _HOUR),
    )


def may_text_for_app(records: Records, number: str) -> bool:
    """The same for an app that holds a filing token, and says that it has proven the number."""
    return spend(records, Limit(f"apps' texts to {number}", APPS_DAILY, _DAY))


def spend(records: Records, *limits: Limit) -> bool:
    """Count one use against every limit, or against none if any is used up."""
    connection, now = records.connection, records.now
    lock(connection, "allowances")
    allowances.prune(connection, now)
    keyed = {digest(limit.name): limit for limit in limits}
    if any(allowances.used(connection, key, now) >= limit.most for key, limit in keyed.items()):
        return False
    for key, limit in keyed.items():
        allowances.use(connection, key, now + limit.period)
    return True
