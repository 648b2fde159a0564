"""Sending texts: the protocol that a carrier implements, and how it can fail."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from ucc1909.complaints.complaint import Channel


@dataclass(frozen=True, slots=True, kw_only=True)
class OutgoingText:
    id: int
    # How many times delivery has failed before; it keeps each sending's delivery reports apart.
    resends: int
    recipient: str
    channel: Channel
    body: str
    prompts: tuple[str, ...]


class Remedy(StrEnum):
    RETRY = "retry"
    # It may have gone, so another try may repeat it.
    RETRY_UNSURE = "retry_unsure"
    # Nothing will go until the account's owner acts.
    WAIT_FOR_OWNER = "wait_for_owner"
    GIVE_UP = "give_up"


class SendError(Exception):
    """The message is safe to log: a code, never a number or a text."""

    def __init__(self, message: str, remedy: Remedy) -> None:
        super().__init__(message)
        self.remedy = remedy


class Carrier(Protocol):
    async def send(self, text: OutgoingText) -> str | None:
        """Hand the text over and return the carrier's id for it, or raise `SendError`."""

    async def close(self) -> None: ...
