"""An operator's own DND register: the protocol that a plug-in implements."""

from typing import Protocol

from ucc1909.complaints.preferences import Preferences

__all__ = ["PreferenceRegister", "Preferences"]


class PreferenceRegister(Protocol):
    """An entry point in `ucc1909.preferences` is called with no arguments, inside the running event loop."""

    async def lookup(self, number: str) -> Preferences | None:
        """What an E.164 number has blocked, or None if the register doesn't know it. Raise if it is down."""

    async def close(self) -> None: ...
