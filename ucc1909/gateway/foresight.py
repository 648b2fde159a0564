"""Asking the store about many complaints at once, before their dialogs file them.

A statement costs several times as much between the steps of a dialog as it does for one more row of a list.
"""

from collections.abc import Sequence

from ucc1909.adapters.store import complaints
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.urns import neighbouring_urns
from ucc1909.gateway.records import Foreseen, Records, Spam


def foresee(likely: Sequence[tuple[Records, Spam]]) -> None:
    """For turns of different complainants in one transaction. A guess that proves wrong changes nothing."""
    if not likely:
        return
    shared = likely[0][0]
    spams = [spam for _, spam in likely]
    shared.registers.learn_networks(spam.sender for spam in spams)
    complainants = [spam.complainant for spam in spams]
    filed = complaints.spams_since(shared.connection, complainants, min(spam.date for spam in spams))
    new = [(records, spam) for records, spam in likely if (spam.complainant, spam.sender.id, spam.date) not in filed]
    urns = complaints.unused(shared.connection, neighbouring_urns(india_date(shared.now), shared.random, len(new)))
    # Whoever is left without a URN files as if nothing had been foreseen.
    for (records, spam), urn in zip(new, urns, strict=False):
        records.foreseen = Foreseen(spam, records.blocks_if_needed(spam.complainant, spam.sender), urn)
