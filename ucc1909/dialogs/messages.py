"""What goes into a turn and what comes out, whatever the carrier."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from ucc1909.complaints.complaint import Channel
from ucc1909.complaints.values import value


class Act(StrEnum):
    """What the subscriber, or the clock, did."""

    TEXT = "text"
    CALL = "call"
    KEYS = "keys"
    SPEECH = "speech"
    SILENCE = "silence"
    HANG_UP = "hang_up"
    AGENT_ANSWERED = "agent_answered"
    AGENT_MISSED = "agent_missed"
    TIMER = "timer"


@value
class Input:
    act: Act
    text: str = ""
    channel: Channel = Channel.SMS
    call_id: str | None = None
    # Its place in a long SMS, counted from 1, where the carrier says that it is only a part.
    part: int | None = None


class Listen(StrEnum):
    """What a question expects, from which a voice channel derives how to listen."""

    KEY = "key"
    NUMBER = "number"
    DATE = "date"
    WORDS = "words"


@value
class Prompt:
    """An entry of the catalogue, with what fills its placeholders."""

    id: str
    values: Mapping[str, object] = field(default_factory=dict)
    variant: str | None = None


def prompt(id: str, variant: str | None = None, /, **values: object) -> Prompt:
    return Prompt(id, values, variant)


@value
class Notice:
    """A text that answers no text: it follows a call, a timer or news of a complaint."""

    language: str
    prompts: tuple[Prompt, ...]
    # The complaint that it is about.
    urn: str | None = None


@dataclass(slots=True)
class Reply:
    language: str = "en"
    prompts: list[Prompt] = field(default_factory=list)
    # On a call: with neither of these two, the call ends.
    listen: Listen | None = None
    transfer: bool = False
    notices: list[Notice] = field(default_factory=list)
    urn: str | None = None
    # For the record: each (chart, source, event, target) taken, and each question at which a draft was given up.
    steps: list[tuple[str, str, str, str]] = field(default_factory=list)
    abandoned: list[str] = field(default_factory=list)
