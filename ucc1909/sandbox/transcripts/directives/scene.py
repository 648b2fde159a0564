"""Directives for the clock, the settings, the registers and the process."""

import csv
import datetime as dt
import re
from pathlib import Path

from pydantic import ValidationError

from ucc1909.adapters.registers.importing import import_rows
from ucc1909.adapters.registers.kinds import kind_named
from ucc1909.complaints.rules import shipped_names
from ucc1909.gateway.settings import Settings
from ucc1909.sandbox.transcripts import syntax
from ucc1909.sandbox.transcripts.directives.base import Action, Role, directive, first_fault, first_word, no_argument
from ucc1909.sandbox.transcripts.stage import Stage

# A transcript comes from anyone, so it may not point the gateway at a real database, carrier or ledger.
_SETTABLE = ("agent", "desk", "operator", "preferences_complete", "service_area", "speech_model", "voices")


@directive("now", Role.SET_UP, controls="clock", needs_phone=False)
def _now(argument: str) -> Action:
    moment = syntax.moment(argument)

    async def run(stage: Stage) -> None:
        stage.now = moment
        if stage.rig:
            await _pass_time(stage, moment - stage.rig.clock())

    return run


@directive("wait", Role.ACT, controls="clock", needs_phone=False)
def _wait(argument: str) -> Action:
    time = syntax.span(argument)
    return lambda stage: _pass_time(stage, time)


async def _pass_time(stage: Stage, time: dt.timedelta) -> None:
    stage.pause()
    async for stride in stage.local.strides(time):
        await stage.catch_up(stride)


@directive("rules", Role.SET_UP, controls="settings", needs_phone=False, reads_files=True)
def _rules(argument: str, folder: Path) -> Action:
    name = syntax.unquote(argument) or argument
    return _setting("rules", name if name in shipped_names() else str(folder / name))


@directive("set", Role.SET_UP, controls="settings", needs_phone=False)
def _set(argument: str) -> Action:
    name, value = first_word(argument)
    if name.lower() not in _SETTABLE or not value:
        raise ValueError(f"expected `set NAME VALUE`, with NAME one of {', '.join(_SETTABLE)}")
    return _setting(name.lower(), syntax.unquote(value) or value)


def _setting(name: str, value: str) -> Action:
    try:
        # The desk needs an operator, which another line may set.
        checked = getattr(Settings.model_validate({"operator": "any", name: value}), name)
    except ValidationError as error:
        raise ValueError(first_fault(error)) from None

    async def run(stage: Stage) -> None:
        stage.settings[name] = value
        if rig := stage.rig:
            given = {each: getattr(rig.settings, each) for each in rig.settings.model_fields_set}
            rig.settings = Settings(**given | {name: checked})
            await rig.restart()

    return run


@directive("register", Role.ACT, controls="registers", needs_phone=False)
def _register(argument: str) -> Action:
    name, row = first_word(argument)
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


@directive("restart", Role.CHECK, controls="process", needs_phone=False)
def _restart(argument: str) -> Action:
    no_argument(argument)
    return lambda stage: stage.local.restart()
