"""The kinds of line. To add one, write a function here that reads its argument and returns what it does.

Reading raises `ValueError` for a bad argument. Running raises `Mismatch`, or `ValueError` if the line cannot be used.
"""

import csv
import datetime as dt
import re
import uuid
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from sqlalchemy import func, select

from ucc1909.adapters.registers.importing import import_rows
from ucc1909.adapters.registers.kinds import kind_named
from ucc1909.adapters.store.schema import dialogs
from ucc1909.complaints.complaint import Channel
from ucc1909.complaints.numbers import subscriber_number
from ucc1909.complaints.rules import shipped_names
from ucc1909.gateway.api import Update
from ucc1909.gateway.settings import Settings
from ucc1909.sandbox.transcripts import expecting, syntax
from ucc1909.sandbox.transcripts.stage import ANONYMOUS, Mismatch, Stage
from ucc1909.sandbox.transcripts.syntax import NOTHING, Message

Action = Callable[[Stage], Awaitable[None]]
Read = TypeVar("Read", bound=Callable[..., Action])

# A transcript comes from anyone, so it may not point the gateway at a real database, carrier or ledger.
_SETTABLE = ("agent", "operator", "preferences_complete", "service_area", "speech_model", "voices")
_AGENT_ENDINGS = ("busy", "no-answer", "failed", "completed")


class Role(Enum):
    # At the top of a transcript, these run before the gateway starts.
    SET_UP = auto()
    # The last reply must have had its `<` line before one of these.
    ACT = auto()
    CHECK = auto()


@dataclass(frozen=True, slots=True)
class Directive:
    name: str
    read: Callable[..., Action]
    role: Role
    # The part of the gateway that it needs in hand, which rules out a deployed one.
    controls: str | None = None
    needs_phone: bool = True
    takes_up_phone: bool = False
    # Then `read` is also given the transcript's folder.
    reads_files: bool = False


DIRECTIVES: dict[str, Directive] = {}


def directive(name: str, role: Role, **traits: Any) -> Callable[[Read], Read]:
    def add(read: Read) -> Read:
        DIRECTIVES[name] = Directive(name, read, role, **traits)
        return read

    return add


@directive("now", Role.SET_UP, controls="clock", needs_phone=False)
def _now(argument: str) -> Action:
    moment = syntax.moment(argument)

    async def run(stage: Stage) -> None:
        stage.now = moment
        if stage.rig:
            await _pass_time(stage, moment)

    return run


@directive("wait", Role.ACT, controls="clock", needs_phone=False)
def _wait(argument: str) -> Action:
    time = syntax.span(argument)
    return lambda stage: _pass_time(stage, stage.local.clock() + time)


async def _pass_time(stage: Stage, until: dt.datetime) -> None:
    """Stop at each dialog's timer on the way, so that one long wait is the same as many short ones."""
    stage.pause()
    rig, soonest = stage.local, select(func.min(dialogs.c.due_at))
    while (due := await rig.gateway.database.read(lambda each: each.scalar(soonest))) and rig.clock() < due < until:
        await stage.catch_up(due - rig.clock())
    await stage.catch_up(until - rig.clock())


@directive("rules", Role.SET_UP, controls="settings", needs_phone=False, reads_files=True)
def _rules(argument: str, folder: Path) -> Action:
    name = syntax.unquote(argument) or argument
    return _setting("rules", name if name in shipped_names() else str(folder / name))


@directive("set", Role.SET_UP, controls="settings", needs_phone=False)
def _set(argument: str) -> Action:
    name, value = _first_word(argument)
    if name.lower() not in _SETTABLE or not value:
        raise ValueError(f"expected `set NAME VALUE`, with NAME one of {', '.join(_SETTABLE)}")
    return _setting(name.lower(), syntax.unquote(value) or value)


def _setting(name: str, value: str) -> Action:
    try:
        checked = getattr(Settings.model_validate({name: value}), name)
    except ValidationError as error:
        raise ValueError(_first_fault(error)) from None

    async def run(stage: Stage) -> None:
        stage.settings[name] = value
        if rig := stage.rig:
            given = {each: getattr(rig.settings, each) for each in rig.settings.model_fields_set}
            rig.settings = Settings(**given | {name: checked})
            await rig.restart()

    return run


@directive("register", Role.ACT, controls="registers", needs_phone=False)
def _register(argument: str) -> Action:
    name, row = _first_word(argument)
    kind = kind_named(name)
    if not row:
        raise ValueError(f"expected the row's cells: {', '.join(column.name for column in kind.columns)}")
    cells = next(csv.reader([re.sub("[“”]", '"', row[:10_000])], skipinitialspace=True))

    async def run(stage: Stage) -> None:
        # An import replaces the whole register.
        stage.rows[kind.name].append(cells)
        try:
            import_rows(stage.local.gateway.database, kind.name, stage.rows[kind.name])
        except ValueError as error:
            raise ValueError(
                re.sub(r"^line \d+: |; (row skipped|the rest of the row is kept)", "", str(error))
            ) from None

    return run


@directive("sms", Role.ACT, needs_phone=False, takes_up_phone=True)
def _sms(argument: str, channel: Channel = Channel.SMS) -> Action:
    number = _number(argument)

    async def run(stage: Stage) -> None:
        await stage.take_up(number, channel)
        stage.reply = None

    return run


@directive("whatsapp", Role.ACT, needs_phone=False, takes_up_phone=True)
def _whatsapp(argument: str) -> Action:
    return _sms(argument, Channel.WHATSAPP)


@directive("call", Role.ACT, needs_phone=False, takes_up_phone=True)
def _call(argument: str) -> Action:
    number = ANONYMOUS if argument.lower() == ANONYMOUS else _number(argument)

    async def run(stage: Stage) -> None:
        is_switch = (stage.number, stage.channel) != (number, Channel.VOICE)
        await stage.take_up(number, Channel.VOICE)
        stage.reply = None
        if not (is_switch and stage.handset.phone.on_call):
            await stage.hear(await stage.handset.phone.call())

    return run


@directive(">", Role.ACT)
def _input(argument: str) -> Action:
    quoted = syntax.unquote(argument)
    words = argument if quoted is None else quoted
    verb, rest = _first_word(" ".join(argument.lower().split()))

    async def run(stage: Stage) -> None:
        phone = stage.handset.phone
        if stage.channel is not Channel.VOICE:
            await stage.hear(await phone.text(words, whatsapp=stage.channel is Channel.WHATSAPP))
        elif (verb, rest) == ("hang", "up"):
            stage.pause()
            stage.handset.last_heard = await phone.hang_up()
            await stage.catch_up()
        elif not phone.on_call:
            raise Mismatch("the call to go on", "it has ended")
        elif verb == "press" and re.fullmatch(r"[0-9*# ]+", rest):
            await stage.hear(await phone.press(rest.replace(" ", "")))
        elif verb == "agent" and rest in _AGENT_ENDINGS:
            await stage.hear(await phone.end_transfer(rest))
        else:
            await stage.hear(await (phone.stay_silent() if (verb, rest) == ("silence", "") else phone.say(words)))

    return run


directive("<", Role.CHECK)(expecting.reply)
directive("<!", Role.CHECK)(expecting.absence)
directive("text", Role.CHECK, controls="carrier")(expecting.text)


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
        raise ValueError(_first_fault(error)) from None

    async def run(stage: Stage) -> None:
        stage.pause()
        await stage.api(f"/api/v1/complaints/{await stage.filled(urn)}/updates", body)
        await stage.catch_up()

    return run


@directive("repeat", Role.CHECK)
def _repeat(argument: str) -> Action:
    _no_argument(argument)

    async def run(stage: Stage) -> None:
        if (first := stage.handset.last_heard) is None:
            raise ValueError("this phone has sent nothing to repeat")
        if (again := await stage.handset.phone.retry()) != first:
            raise Mismatch(Message(first.prompts, first.twiml), Message(again.prompts, again.twiml))
        await stage.catch_up()

    return run


@directive("restart", Role.CHECK, controls="process", needs_phone=False)
def _restart(argument: str) -> Action:
    _no_argument(argument)
    return lambda stage: stage.local.restart()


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
    first, rest = _first_word(argument)
    return (first, rest) if re.fullmatch("[0-9]{12}", first) else ("{urn}", argument)


def _first_word(argument: str) -> tuple[str, str]:
    first, rest, *_ = *argument.split(maxsplit=1), "", ""
    return first, rest


def _number(argument: str) -> str:
    if number := subscriber_number(argument):
        return number
    raise ValueError(f"{argument!r} is not a telephone number such as +919800000001")


def _no_argument(argument: str) -> None:
    if argument:
        raise ValueError(f"unexpected {argument!r}: this directive stands alone")


def _first_fault(error: ValidationError) -> str:
    fault = error.errors()[0]
    return f"{fault['loc'][0]}: {fault['msg'].removeprefix('Value error, ')}"
