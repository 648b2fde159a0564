"""Directives for what a subscriber does."""

import re

from ucc1909.complaints.complaint import Channel
from ucc1909.complaints.numbers import subscriber_number
from ucc1909.sandbox.transcripts import syntax
from ucc1909.sandbox.transcripts.directives.base import Action, Role, directive, first_word, no_argument
from ucc1909.sandbox.transcripts.stage import ANONYMOUS, Mismatch, Stage
from ucc1909.sandbox.transcripts.syntax import Message

_AGENT_ENDINGS = ("busy", "no-answer", "failed", "completed")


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
    verb, rest = first_word(" ".join(argument.lower().split()))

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


@directive("repeat", Role.CHECK)
def _repeat(argument: str) -> Action:
    no_argument(argument)

    async def run(stage: Stage) -> None:
        if (first := stage.handset.last_heard) is None:
            raise ValueError("this phone has sent nothing to repeat")
        if (again := await stage.handset.phone.retry()) != first:
            raise Mismatch(Message(first.prompts, first.twiml), Message(again.prompts, again.twiml))
        await stage.catch_up()

    return run


def _number(argument: str) -> str:
    if number := subscriber_number(argument):
        return number
    raise ValueError(f"{argument!r} is not a telephone number such as +919800000001")
