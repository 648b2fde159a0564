"""Directives for what the gateway has stored and handed over, and for the other operator's updates."""

import re
import uuid
from typing import Any

from pydantic import ValidationError

from ucc1909.gateway.api import Update
from ucc1909.sandbox.transcripts import syntax
from ucc1909.sandbox.transcripts.directives.base import Action, Role, directive, first_fault, first_word
from ucc1909.sandbox.transcripts.stage import Mismatch, Stage
from ucc1909.sandbox.transcripts.syntax import NOTHING


@directive("complaint", Role.CHECK)
def _complaint(argument: str) -> Action:
    urn, rest = _which_complaint(argument)
    fields = syntax.fields(rest)

    async def run(stage: Stage) -> None:
        _compare(fields, await stage.api(f"/api/v1/complaints/{await stage.filled(urn)}"))

    return run


@directive("complaints", Role.CHECK)
def _complaints(argument: str) -> Action:
    if not re.fullmatch("[0-9]{1,6}", argument):
        raise ValueError("expected a count, as in `complaints 1`")

    async def run(stage: Stage) -> None:
        if (count := len(await stage.complaints())) != int(argument):
            raise Mismatch(f"complaints {argument}", f"complaints {count}")

    return run


@directive("preferences", Role.CHECK)
def _preferences(argument: str) -> Action:
    fields = syntax.fields(argument)

    async def run(stage: Stage) -> None:
        _compare(fields, await stage.api(f"/api/v1/preferences/{stage.number}"))

    return run


@directive("ledger", Role.CHECK, controls="ledger", needs_phone=False)
def _ledger(argument: str) -> Action:
    urn, rest = _which_complaint(argument)
    words = rest.lower().replace(",", " ").split()
    if not words:
        raise ValueError(f"expected `down`, `up`, `{NOTHING}` or the types of the events")

    async def switch(stage: Stage) -> None:
        stage.local.ledger.is_down = words == ["down"]
        await stage.catch_up()

    async def check(stage: Stage) -> None:
        events = stage.local.ledger.events
        # With no complaint, `ledger nothing` speaks of the whole ledger.
        if words != [NOTHING] or urn != "{urn}" or await stage.complaints():
            about = await stage.filled(urn)
            events = [event for event in events if event["urn"] == about]
        if (types := [event["type"] for event in events] or [NOTHING]) != words:
            raise Mismatch(" ".join(words), " ".join(types))

    return switch if words in (["down"], ["up"]) else check


@directive("update", Role.ACT)
def _update(argument: str) -> Action:
    urn, rest = _which_complaint(argument)
    body = {"id": uuid.uuid4().hex} | {name: syntax.value(each) for name, each in syntax.fields(rest).items()}
    if unknown := body.keys() - Update.model_fields.keys():
        raise ValueError(f"an update has no {min(unknown)}, only {', '.join(Update.model_fields)}")
    try:
        Update.model_validate(body)
    except ValidationError as error:
        raise ValueError(first_fault(error)) from None

    async def run(stage: Stage) -> None:
        stage.pause()
        await stage.api(f"/api/v1/complaints/{await stage.filled(urn)}/updates", body)
        await stage.catch_up()

    return run


def _compare(fields: dict[str, str], actual: dict[str, Any]) -> None:
    if unknown := fields.keys() - actual.keys():
        raise Mismatch(f"a field called {min(unknown)}", f"there are only {', '.join(actual)}")
    if wrong := [name for name, written in fields.items() if not syntax.is_value(written, actual[name])]:
        raise Mismatch(
            " ".join(f"{name}={fields[name]}" for name in wrong),
            " ".join(f"{name}={syntax.write_value(actual[name])}" for name in wrong),
        )


def _which_complaint(argument: str) -> tuple[str, str]:
    """A URN in front picks the complaint; without one it is the phone's latest."""
    first, rest = first_word(argument)
    return (first, rest) if re.fullmatch("[0-9]{12}", first) else ("{urn}", argument)
