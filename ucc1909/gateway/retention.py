"""How long things are kept."""

import datetime as dt

from pydantic import ValidationError

from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.upkeep import Purge
from ucc1909.dialogs.memory import Memory

# Three years, even with a leap day among them.
COMPLAINTS_KEPT = dt.timedelta(days=3 * 365 + 1)


def purge(database: Database, now: dt.datetime, conversation_days: int, *, dry_run: bool = False) -> dict[str, int]:
    old, said_before = Purge(database, dry_run=dry_run), now - dt.timedelta(days=conversation_days)
    return {
        "complaints": old.complaints(now - COMPLAINTS_KEPT),
        "turns": old.turns(said_before),
        "texts": old.texts(said_before),
        "mails": old.mails(said_before),
        "api requests": old.api_requests(said_before),
        "dialogs": old.dialogs(said_before, _lasting),
        "desk cases": old.cases(now - COMPLAINTS_KEPT),
    }


def _lasting(snapshot: str, has_complaints: bool) -> str | None:
    """The subscriber's language and, while there can be news of a complaint, the carrier that reaches them."""
    try:
        memory = Memory.load(snapshot)
    except ValidationError:
        # Perhaps a later release wrote it, and it may hold a choice.
        return snapshot
    lasting = Memory(
        version=memory.version,
        language=memory.language,
        language_is_chosen=memory.language_is_chosen,
        call_language=memory.call_language,
    )
    if not has_complaints and lasting == Memory.load(None):
        return None
    lasting.carrier = memory.carrier
    return lasting.dump()
