"""The entry-point groups through which an operator's own adapters join."""

from dataclasses import dataclass
from importlib.metadata import entry_points
from typing import Any


@dataclass(frozen=True, slots=True)
class Group:
    name: str

    def installed(self, plug_in: str) -> str:
        """`plug_in` itself, or a `ValueError` that lists those there are."""
        names = sorted(entry_points(group=self.name).names)
        if plug_in not in names:
            raise ValueError(f"no plug-in called {plug_in!r} is installed; installed: {', '.join(names) or 'none'}")
        return plug_in

    def open(self, plug_in: str, *arguments: object) -> Any:
        return entry_points(group=self.name)[plug_in].load()(*arguments)


LEDGERS = Group("ucc1909.ledgers")
CALL_RECORDS = Group("ucc1909.call_records")
PREFERENCES = Group("ucc1909.preferences")
