"""What the gateway asks of the operators' registers. Any of them may be empty."""

from collections.abc import Sequence
from typing import Protocol


class HeaderRegister(Protocol):
    def owner(self, header: str) -> str | None:
        """The registered owner of a bare upper-case header."""

    def headers(self) -> Sequence[str]:
        """Every header, for fuzzy matching. The same object is returned until the register is replaced."""

    def keyed(self, digits: str) -> Sequence[str]:
        """The headers that these telephone keys spell, one press a letter, in alphabetical order."""


class NoHeaders:
    """The header register before any is imported."""

    def owner(self, header: str) -> str | None:
        return None

    def headers(self) -> Sequence[str]:
        return ()

    def keyed(self, digits: str) -> Sequence[str]:
        return ()
