"""Directives that check what a phone was told."""

from ucc1909.sandbox.transcripts import syntax
from ucc1909.sandbox.transcripts.directives.base import Action, Role, directive
from ucc1909.sandbox.transcripts.stage import Mismatch, Stage
from ucc1909.sandbox.transcripts.syntax import Message, write_messages


@directive("<", Role.CHECK)
def _reply(argument: str) -> Action:
    expected = Message.parse(argument)

    async def run(stage: Stage) -> None:
        stage.reply_is_expected = True
        heard = _heard(stage)
        if not (_claims_text(stage, expected) if stage.reply is None and expected else _fits(expected, heard)):
            mended = await _mended(stage, expected, heard[-1] if heard else Message())
            raise Mismatch(expected, write_messages(heard), mended=f"< {mended}")

    return run


@directive("<!", Role.CHECK)
def _absence(argument: str) -> Action:
    if not (unwanted := Message.parse(argument)):
        raise ValueError("expected the [prompt ids] or words that must not occur")
    each_part = [Message((id,)) for id in unwanted.prompts] + [Message((), unwanted.words)] * bool(unwanted.words)

    async def run(stage: Stage) -> None:
        heard = _heard(stage)
        if any(_fits(part, heard) for part in each_part):
            raise Mismatch(f"no {unwanted}", write_messages(heard))

    return run


@directive("text", Role.CHECK, controls="carrier")
def _text(argument: str) -> Action:
    expected = Message.parse(argument)

    async def run(stage: Stage) -> None:
        handset = stage.handset
        unclaimed = {id: message for id, message in handset.inbox.items() if id not in handset.claimed}
        if not _fits(expected, list(unclaimed.values())):
            raise Mismatch(expected, write_messages(unclaimed.values()))
        if expected:
            handset.claimed.add(next(id for id, message in unclaimed.items() if expected.fits(message)))

    return run


def _fits(expected: Message, heard: list[Message]) -> bool:
    return any(map(expected.fits, heard)) if expected else not heard


def _heard(stage: Stage) -> list[Message]:
    if stage.reply is not None:
        return [stage.reply] if stage.reply else []
    if stage.rig is None:
        raise ValueError("this line checks a text sent later, which --url cannot see")
    return [message for id, message in stage.handset.inbox.items() if id > stage.text_before_pause]


def _claims_text(stage: Stage, expected: Message) -> bool:
    """A text that the phone's last input caused may have gone before the pause, as the URN's does on a call."""
    handset = stage.handset
    for id, message in reversed(handset.inbox.items()):
        is_recent = id > stage.text_before_pause or (id > handset.text_before_input and id not in handset.claimed)
        if is_recent and expected.fits(message):
            handset.claimed.add(id)
            # So that further `<` lines can check the same text.
            stage.text_before_pause = min(stage.text_before_pause, id - 1)
            return True
    return False


async def _mended(stage: Stage, expected: Message, actual: Message) -> Message:
    """A line that checked wording goes on checking it."""
    words = expected.words if Message((), expected.words).fits(actual) else actual.words
    if not (actual and words):
        return Message(actual.prompts)
    urns = [each["urn"] for each in await stage.complaints()] if stage.api_token else []
    words = syntax.with_whole_numbers(words)
    for place, urn in enumerate(urns, start=1):
        words = words.replace(urn, "{urn}" if place == len(urns) else f"{{urn:{place}}}")
    return Message(actual.prompts, words)
