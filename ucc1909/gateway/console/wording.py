"""The console's words for the desk's names."""

import datetime as dt
from typing import Any

from pydantic import ValidationError

from ucc1909.complaints.calendar import INDIA
from ucc1909.complaints.complaint import Event
from ucc1909.complaints.desk.terms import DISMISSALS, Measure
from ucc1909.gateway.faults import faults

MEASURES, GROUNDS = tuple(Measure), tuple(DISMISSALS)
TASKS = {
    "records": "Check the call records",
    "prechecks": "Do the pre-checks",
    "sender_class": "Say whether the sender is an enterprise",
    "review": "Review the complaint",
    "reply": "Await the sender’s reply",
    "conclusion": "Conclude the investigation",
}
DONE = {
    "finding": "The finding is recorded.",
    "prechecks": "The pre-checks are recorded.",
    "close": "The case is closed.",
    "signal": "What is known of the sender is recorded.",
    "reply": "The reply is recorded.",
    "conclude": "The investigation is concluded.",
    "restore": "The sender is restored.",
    "direct": "The measure is ordered.",
}
ACKNOWLEDGEMENTS = {
    "in_time": "Within 15 minutes",
    "late": "Later",
    "overdue": "Not yet, and overdue",
    "pending": "Not yet, with time left",
}
_LABELS = {
    "cdr_matched": "Records matched",
    "lasts": "For how long",
    "prechecked": "Pre-checked",
    "prechecks": "Pre-checks",
    "sms": "SMS",
    "whatsapp": "WhatsApp",
    "taken": "Taken by the desk",
    "to": "Date",
}
_ORDER_FIELDS = ("until", "rupees", "instance")
_UNSHOWN = {"order", "sender", "status", "in_force"}


def label(name: str) -> str:
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def when(moment: dt.date) -> str:
    if isinstance(moment, dt.datetime):
        local = moment.astimezone(INDIA)
        return f"{when(local.date())}, {local:%H:%M}"
    return f"{moment.day} {moment:%b %Y}"


def title(event: Event) -> str:
    order = event.detail.get("order")
    return f"{label(order['measure'])} {event.type}" if order else label(event.type)


def particulars(event: Event) -> list[tuple[str, str]]:
    order = event.detail.get("order", {}) if event.type == "ordered" else {}
    detail = {name: order.get(name) for name in _ORDER_FIELDS} | event.detail
    shown = {name: value for name, value in detail.items() if name not in _UNSHOWN and value not in (None, "", {})}
    if shown.get("remarks") == shown.get("action_taken"):
        shown.pop("remarks", None)
    return [(label(name), _plain(name, value)) for name, value in shown.items()]


def fault(error: ValidationError) -> tuple[str, str]:
    """The first field at fault, and a sentence on it."""
    field, message = faults(error)[0]
    if error.errors()[0]["type"] == "missing":
        message = "must be given"
    return field or "form", f"{label(field or 'form')}: {message}."


def _plain(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{key} {_plain(key, each)}" for key, each in value.items())
    if name in ("until", "since"):
        return when(dt.datetime.fromisoformat(value))
    return label(value) if name in ("finding", "remark", "measure") else str(value)
