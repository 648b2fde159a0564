"""What a directive is, and the table of them all."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeVar

from pydantic import ValidationError

from ucc1909.gateway.faults import faults
from ucc1909.sandbox.transcripts.stage import Stage

Action = Callable[[Stage], Awaitable[None]]
Read = TypeVar("Read", bound=Callable[..., Action])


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


def first_word(argument: str) -> tuple[str, str]:
    first, rest, *_ = *argument.split(maxsplit=1), "", ""
    return first, rest


def first_fault(error: ValidationError) -> str:
    return ": ".join(filter(None, faults(error)[0]))


def no_argument(argument: str) -> None:
    if argument:
        raise ValueError(f"unexpected {argument!r}: this directive stands alone")
