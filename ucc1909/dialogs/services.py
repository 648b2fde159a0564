"""What a dialog may ask of the gateway. All of it happens inside the turn's one transaction."""

import datetime as dt
from collections.abc import Sequence
from typing import Protocol

from ucc1909.complaints.complaint import Channel, Complaint, Filing, Grievance
from ucc1909.complaints.preferences import Preferences
from ucc1909.complaints.registers import HeaderRegister


class Services(Protocol):
    @property
    def headers(self) -> HeaderRegister: ...

    def file(
        self,
        complainant: str,
        grievance: Grievance,
        channel: Channel,
        told_on: dt.date,
        *,
        since: dt.datetime | None = None,
    ) -> Filing:
        """The spam's age is counted to `told_on`, so that a dialog which runs past midnight costs nobody a day.

        `since` is when the complaint was complete, if before now: the 15 minutes run from then.
        """

    def amend(self, complaint: Complaint, grievance: Grievance) -> Complaint:
        """Complete a complaint with the rest of the message that it came from."""

    def find_own(self, complainant: str, urn: str) -> Complaint | None: ...

    def recent(self, complainant: str, limit: int) -> Sequence[Complaint]:
        """The newest first."""

    def withdraw(self, complaint: Complaint) -> Complaint: ...

    def reopen(self, complaint: Complaint, reason: str) -> Complaint: ...

    def preferences(self, subscriber: str) -> Preferences:
        """The defaults, for a subscriber whom no register knows."""

    def apply_codes(self, subscriber: str, codes: Sequence[int]) -> str:
        """Change the subscriber's preferences, and return the change's reference number."""

    def revoke_consent(self, subscriber: str, header: str) -> str:
        """Likewise."""
