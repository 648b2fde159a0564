import datetime as dt
import json
from typing import get_args, get_type_hints

from tests.conftest import NOW
from ucc1909.complaints.complaint import COMPLAINT_FIELDS, Complaint

SAMPLES = {dt.datetime: NOW, dt.date: NOW.date(), dt.time: NOW.time(), tuple[str, ...]: ("+919000000002",)}


def test_every_field_that_json_cannot_hold_is_converted():
    values = {
        name: next((SAMPLES[each] for each in (hint, *get_args(hint)) if each in SAMPLES), None)
        for name, hint in get_type_hints(Complaint).items()
        if name in COMPLAINT_FIELDS
    }
    shown = Complaint(**values).as_json()
    assert json.loads(json.dumps(shown)) == shown
    assert (shown["ucc_time"], shown["closes_at"]) == ("10:00", "2026-12-21T10:00:00+05:30")
