"""Directives for the operator's desk."""

from typing import Any

from pydantic import ValidationError

from ucc1909.complaints.desk.terms import Precheck
from ucc1909.gateway.desk.api import CASE_ACTIONS, SENDER_ACTIONS
from ucc1909.gateway.desk.bodies import sender_id
from ucc1909.sandbox.transcripts import syntax
from ucc1909.sandbox.transcripts.directives.base import Action, Role, directive, first_fault, first_word
from ucc1909.sandbox.transcripts.stage import Mismatch, Stage

_DESK = "/api/v1/desk"


@directive("desk", Role.ACT)
def _desk(argument: str) -> Action:
    action, rest = first_word(argument)
    if action not in (known := CASE_ACTIONS | SENDER_ACTIONS):
        raise ValueError(f"expected `desk ACTION field=value`, with ACTION one of {', '.join(known)}")
    body: dict[str, Any] = {"actor": "transcript"} | {
        name: syntax.value(each) for name, each in syntax.fields(rest).items()
    }
    if action == "prechecks":
        body["passed"] = {check: body.pop(check) for check in Precheck if check in body}
    try:
        known[action][0].model_validate(body)
    except ValidationError as error:
        raise ValueError(first_fault(error)) from None

    async def run(stage: Stage) -> None:
        stage.pause()
        urn = await stage.filled("{urn}")
        own = [case for case in (await stage.api(f"{_DESK}/cases?urn={urn}"))["cases"] if case["as_tap"]]
        if not own:
            raise Mismatch(f"a case for {urn}", "the desk has not taken it")
        target = f"cases/{own[0]['id']}" if action in CASE_ACTIONS else f"senders/{own[0]['sender']}"
        await stage.api(f"{_DESK}/{target}/{action}", body)
        await stage.catch_up()

    return run


@directive("restrictions", Role.CHECK, needs_phone=False)
def _restrictions(argument: str) -> Action:
    written, rest = first_word(argument)
    sender, expected = sender_id(written), sorted(rest.lower().replace(",", " ").split())
    if not expected:
        raise ValueError(f"expected a sender, then `{syntax.NOTHING}` or the measures in force")

    async def run(stage: Stage) -> None:
        orders = (await stage.api(f"{_DESK}/senders/{sender}"))["in_force"]
        if (actual := sorted({order["measure"] for order in orders}) or [syntax.NOTHING]) != expected:
            raise Mismatch(" ".join(expected), " ".join(actual))

    return run
