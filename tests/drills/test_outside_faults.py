from sqlalchemy import select

from tests.drills.nodes import until
from ucc1909.adapters.store.schema import complaints, outbox


async def test_the_ledger_and_the_carrier_misbehave(drill):
    """One test, since starting a node costs more than any of its parts."""
    await drill.start(dlt="http")
    rejected = await an_event_is_rejected_for_good(drill)
    for _ in drill.rounds:
        await the_ledger_is_slow(drill)
        await both_fail(drill)

    await until(lambda: not drill.waiting(outbox.c.lane != rejected))
    assert drill.rows(select(complaints.c.urn).where(complaints.c.ledger_ref.is_(None))) == [(rejected,)]
    # Its withdrawal waits behind it, and both go once the ledger is mended.
    assert drill.waiting() == 2
    drill.ledger.rejected_urn = None
    drill.skip_the_wait()
    await drill.nothing_is_lost()


async def an_event_is_rejected_for_good(drill):
    drill.ledger.open.clear()
    phone = drill.crowd.phone()
    drill.ledger.rejected_urn = urn = await drill.crowd.text(phone)
    await drill.crowd.withdraw(phone, urn)
    drill.ledger.open.set()
    await until(lambda: drill.ledger.rejections)
    return urn


async def the_ledger_is_slow(drill):
    drill.ledger.open.clear()
    async with drill.crowd.complaining():
        await drill.crowd.files(20)
    drill.ledger.open.set()


async def both_fail(drill):
    # Silence costs a node its whole time limit, so the short form only cuts the connection.
    nothing = ["cut", "silence"] if drill.is_long else ["cut"]
    for remote, faults in ((drill.ledger, [503] * 20 + nothing * 3), (drill.carrier, [429, 500, *nothing] * 2)):
        remote.faults.extend(drill.random.sample(faults, len(faults)))
    async with drill.crowd.complaining():
        await until(lambda: not (drill.ledger.faults or drill.carrier.faults))
