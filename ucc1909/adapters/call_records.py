"""An operator's call detail records: the protocol that a plug-in implements."""

from typing import Protocol

from ucc1909.complaints.desk.evidence import Finding, Period

__all__ = ["CallRecords", "Finding", "Period"]


class CallRecords(Protocol):
    """An entry point in `ucc1909.call_records` is called with no arguments, inside the running event loop."""

    async def find(self, sender: str, recipient: str, period: Period) -> Finding:
        """Whether `sender`, an E.164 number or a bare header, called or texted `recipient` in the period.

        `NOT_MATCHED` closes the complaint, so answer it only if the records of the whole period are in.
        `UNKNOWN`, an error or no answer in ten seconds means that the question is asked again later.
        """

    async def close(self) -> None: ...
