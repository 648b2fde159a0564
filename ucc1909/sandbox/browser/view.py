"""All that the page shows for one subscriber, as JSON."""

from dataclasses import asdict
from typing import Any

from sqlalchemy import Connection, select

from ucc1909.adapters.store import complaints, dialogs
from ucc1909.adapters.store.schema import ledger_entries
from ucc1909.complaints.calendar import india_date, india_timestamp
from ucc1909.complaints.categories import Category
from ucc1909.complaints.complaint import ACKNOWLEDGE_WITHIN, Complaint
from ucc1909.dialogs.charts import CallChart, TextChart
from ucc1909.dialogs.memory import Dialog, Draft, Memory
from ucc1909.sandbox.browser.diagram import lay_out
from ucc1909.sandbox.browser.handset import Bubble
from ucc1909.sandbox.browser.samples import SAMPLES
from ucc1909.sandbox.browser.switchboard import Switchboard
from ucc1909.sandbox.rig import Rig

# The gateway's own pages, linked from the top of this one.
LINKS = {"Portal": "/portal/", "Health": "/healthz"}

_CHARTS = {"sms": [*map(asdict, lay_out(TextChart))], "call": [*map(asdict, lay_out(CallChart))]}
_MOST_COMPLAINTS = 20
_ENTRY_FIELDS = ("position", "hash", "previous_hash", "signature")

Json = dict[str, Any]


async def view(board: Switchboard, number: str, urn: str) -> Json:
    """`urn` picks the complaint to show in full; otherwise it is the subscriber's latest."""

    def read(connection: Connection) -> tuple[Memory, list[Complaint], Json | None]:
        recent = complaints.recent(connection, number, _MOST_COMPLAINTS)
        chosen = next((each for each in recent if each.urn == urn), recent[0] if recent else None)
        return Memory.load(dialogs.load(connection, number)), recent, _complaint(connection, chosen) if chosen else None

    rig = board.rig
    memory, recent, complaint = await rig.gateway.database.read(read)
    board.deliver()
    handset, now = board.handset(number), rig.clock()
    return {
        "number": number,
        "others": [each for each in board.active_numbers() if each != number],
        "now": india_timestamp(now),
        "ahead": rig.clock.ahead.total_seconds(),
        "thread": [*map(_bubble, handset.thread)],
        "call": {
            "status": handset.call_status,
            "captions": [*map(_bubble, handset.captions)],
            "keys": handset.keys,
            "gather": handset.heard and handset.heard.gather,
        },
        "dialogs": {
            "sms": _dialog(memory.thread) | {"steps": handset.steps.get("text", [])},
            "call": _dialog(memory.calls.get(handset.call_id or "", Dialog()))
            | {"steps": handset.steps.get("call", [])},
        },
        "charts": _CHARTS,
        "complaints": [{"urn": each.urn, "sender": each.sender} for each in recent],
        "complaint": complaint,
        "acknowledge_within": ACKNOWLEDGE_WITHIN.total_seconds(),
        "ledger_is_down": rig.ledger.is_down,
        "samples": [
            {"sender": each.sender, "spam": each.spam, "shows": each.shows, "text": each.forwarded(india_date(now))}
            for each in SAMPLES
        ],
        "gateway": {
            "url": rig.line.url,
            "api_token": rig.api_token,
            "rules": rig.settings.rule_book.name,
            "links": {name: rig.line.url + path for name, path in (_console_link(rig) | LINKS).items()},
        },
    }


def _console_link(rig: Rig) -> dict[str, str]:
    """Only this page learns the key, and a tunnel to the gateway's port doesn't reach it."""
    path = f"/console/sandbox?key={rig.console_key}" if rig.console_key else "/console/"
    return {"Console": path} if rig.settings.desk else {}


def _bubble(bubble: Bubble) -> Json:
    return asdict(bubble) | {"id": str(bubble.id), "at": india_timestamp(bubble.at)}


def _dialog(dialog: Dialog) -> Json:
    return {"state": dialog.state, "draft": _draft(dialog.draft) if dialog.draft else None}


def _draft(draft: Draft) -> Json:
    """Under the names that the fields will have in the complaint."""
    return {
        "sender": draft.sender.id if draft.sender else None,
        "ucc_date": draft.date.isoformat() if draft.date else None,
        "ucc_time": draft.time.isoformat("minutes") if draft.time else None,
        "ucc_type": (draft.sender and draft.sender.ucc_type) or draft.ucc_type,
        "description": draft.description,
        "rtns": draft.rtns,
        "brand": draft.brand,
        "category_name": _category_name(draft.category),
        "received_at": india_timestamp(draft.completed_at) if draft.completed_at else None,
    }


def _complaint(connection: Connection, complaint: Complaint) -> Json:
    history = complaints.history(connection, complaint.urn)
    # Only the local ledger keeps its entries here. Of any other, the reference is all that is known.
    rows = connection.execute(select(ledger_entries).where(ledger_entries.c.event_id.in_(each.id for each in history)))
    entries = {row.event_id: {name: getattr(row, name) for name in _ENTRY_FIELDS} for row in rows}
    return complaint.as_json() | {
        "category_name": _category_name(complaint.category),
        "history": [
            event.as_json()
            | {"entry": entries.get(event.id), "is_waiting": event.ledger_ref is None and event.type != "ignored"}
            for event in history
        ],
    }


def _category_name(category: Category | None) -> str | None:
    return category.name.replace("_", " ").capitalize() if category else None
