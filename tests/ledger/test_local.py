import json

import pytest
from sqlalchemy import text

from ucc1909.adapters.dlt import LedgerConfig, keys
from ucc1909.adapters.dlt.local import LocalLedger, entry_hash
from ucc1909.adapters.dlt.verify import TamperedError, verify
from ucc1909.testing import LedgerContract, sample_event


def as_json(*events):
    return {event["id"]: json.dumps(event) for event in events}


@pytest.fixture
def ledger(database, tmp_path):
    return LocalLedger(LedgerConfig(database=database, key_file=tmp_path / "ledger.key"))


@pytest.fixture
def check(database, tmp_path):
    def check(*statements, head=None):
        with database.transaction() as connection:
            for statement in statements:
                connection.execute(text(statement))
            return verify(connection, [keys.public_hex(keys.read_key(tmp_path / "ledger.key"))], head)

    return check


class TestLocalLedger(LedgerContract):
    pass


@pytest.mark.parametrize(
    ("statements", "fault"),
    [
        (
            ["UPDATE ledger_entries SET event = replace(event, 'Loan', 'Lone') WHERE position = 2"],
            "entry 2 was changed",
        ),
        (["DELETE FROM ledger_entries WHERE position = 2"], "entry 2 is missing"),
        (["UPDATE ledger_entries SET signature = '00' WHERE position = 3"], "entry 3 has a bad signature"),
        (["UPDATE ledger_entries SET public_key = 'ab' WHERE position = 1"], "not trusted"),
        (
            [f"UPDATE ledger_entries SET position = {to} WHERE position = {at}" for at, to in ((1, 9), (2, 1), (9, 2))],
            "entry 1 does not follow",
        ),
    ],
)
async def test_tampering_is_caught(ledger, check, statements, fault):
    for _ in range(3):
        await ledger.submit(sample_event())
    assert check().entries == 3
    with pytest.raises(TamperedError, match=fault):
        check(*statements)


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE ledger_entries SET event = replace(event, 'Loan', 'Lone') WHERE position = 2", "entry 2 was changed"),
        ("UPDATE ledger_entries SET signature = '' WHERE position = 3", "entry 6 has a bad signature .* from 1"),
        ("UPDATE ledger_entries SET signature = '' WHERE position = 6", "entry 4 has no signature"),
        ("UPDATE ledger_entries SET signature = '00' WHERE position = 1", "entry 1 has a bad signature"),
        ("DELETE FROM ledger_entries WHERE position = 6", "entry 4 has no signature"),
    ],
)
async def test_tampering_is_caught_among_entries_signed_together(ledger, check, statement, fault):
    for _ in range(2):
        await ledger.submit_all(as_json(*(sample_event() for _ in range(3))))
    assert check().entries == 6
    with pytest.raises(TamperedError, match=fault):
        check(statement)


@pytest.mark.parametrize("together", [1, 3])
async def test_a_later_signature_does_not_vouch_for_a_forged_entry(database, ledger, check, together):
    await ledger.submit(sample_event())
    head, forged = check().hash, json.dumps({"id": "forged"})
    copy = "INSERT INTO ledger_entries SELECT 2, 'forged', :event, hash, :hash, public_key, '' FROM ledger_entries"
    with database.transaction() as connection:
        connection.execute(text(copy), {"event": forged, "hash": entry_hash(2, head, forged)})
    await ledger.submit_all(as_json(*(sample_event() for _ in range(together))))
    with pytest.raises(TamperedError, match=r"bad signature .* from 2"):
        check()


async def test_events_seen_before_keep_their_references_among_new_ones(ledger, check):
    old, new = sample_event(), sample_event()
    reference = await ledger.submit(old)
    first, second = await ledger.submit_all(as_json(new, old))
    assert second == reference != first
    assert await ledger.submit_all(as_json(old, new)) == [reference, first]
    assert check().entries == 2


async def test_a_lost_last_entry_is_caught(rig, phone, check):
    await phone.text("Loan offer, 9000000001, 20/12/26")
    await rig.wait()
    head = check().hash
    with pytest.raises(TamperedError, match="entry 1 is missing"):
        check("DELETE FROM ledger_entries")
    with pytest.raises(TamperedError, match="cut back"):
        check("DELETE FROM ledger_entries", "DELETE FROM events", head=head)


def test_the_key_is_for_its_owner_only(ledger, tmp_path):
    assert (tmp_path / "ledger.key").stat().st_mode & 0o077 == 0
