"""The preferences that subscribers have set through 1909."""

import datetime as dt
from dataclasses import fields
from typing import Any

from sqlalchemy import Connection, bindparam, select

from ucc1909.adapters.store.prepared import Prepared, insert_or_replace
from ucc1909.adapters.store.schema import preferences
from ucc1909.complaints.preferences import Preferences
from ucc1909.complaints.values import value

_c = preferences.c
_LOAD = Prepared(select(_c.choices, _c.changed_at).where(_c.number == bindparam("number")))
_SAVE = insert_or_replace(preferences)
_SETS = tuple(each.name for each in fields(Preferences) if each.name not in ("service", "revoked_headers"))


@value
class Choices:
    # None for someone who has only withdrawn consents, which says nothing of what they block.
    blocks: Preferences | None = None
    revoked_headers: frozenset[str] = frozenset()
    blocks_changed_at: dt.datetime | None = None


def load(connection: Connection, number: str) -> Choices:
    for stored, changed_at in _LOAD(connection, number=number):
        blocks = stored["blocks"]
        if blocks is not None:
            blocks = Preferences(service=blocks["service"], **{name: frozenset(blocks[name]) for name in _SETS})
        return Choices(blocks, frozenset(stored["revoked_headers"]), changed_at)
    return Choices()


def save(connection: Connection, number: str, choices: Choices, reference: str, now: dt.datetime) -> None:
    blocks: dict[str, Any] | None = None
    if choices.blocks is not None:
        blocks = {"service": choices.blocks.service} | {name: sorted(getattr(choices.blocks, name)) for name in _SETS}
    stored = {"blocks": blocks, "revoked_headers": sorted(choices.revoked_headers)}
    _SAVE(connection, number=number, choices=stored, reference=reference, changed_at=choices.blocks_changed_at or now)
