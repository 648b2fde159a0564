"""All at once or not at all."""

import pytest
from sqlalchemy import func, select

from ucc1909.adapters.registers.errors import RegisterError
from ucc1909.adapters.registers.generation import BATCH, Generation
from ucc1909.adapters.registers.importing import import_rows
from ucc1909.adapters.registers.kinds import KINDS
from ucc1909.adapters.registers.layouts import Entry
from ucc1909.adapters.registers.tables import entries

MANY = [(f"H{number:05}", "Many Ltd") for number in range(2 * BATCH + 1)]


@pytest.fixture(autouse=True)
def old_register(database, monkeypatch):
    monkeypatch.setattr("ucc1909.adapters.registers.importing.ROWS_IN_MEMORY", BATCH + 500)
    import_rows(database, "headers", [("OLDONE", "Old Ltd")])


def stored(database):
    with database.engine.connect() as connection:
        return connection.scalar(select(func.count()).select_from(entries))


def test_midway_the_old_register_answers_and_others_can_write(database, registers):
    def rows():
        yield from MANY
        assert stored(database) > BATCH
        assert registers().headers() == ("OLDONE",)
        import_rows(database, "series", [(9000, "Jio")])

    assert import_rows(database, "headers", rows()).entries == len(MANY)
    assert len(registers().headers()) == len(MANY)
    assert stored(database) == len(MANY) + 1


def test_an_interrupted_import_leaves_nothing_behind(database, registers):
    def rows():
        yield from MANY
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        import_rows(database, "headers", rows())
    assert registers().headers() == ("OLDONE",)
    assert stored(database) == 1


def test_what_a_killed_import_left_is_unseen_and_cleared_by_the_next(database, registers):
    Generation(database, KINDS["headers"]).add([Entry("KILLED", {"owner": "Killed Ltd"}, 1)])
    assert registers().owner("KILLED") is None
    import_rows(database, "headers", [("NEWONE", "New Ltd")])
    assert stored(database) == 1


def test_of_two_imports_at_once_the_later_stands(database, registers):
    def rows():
        yield from MANY
        import_rows(database, "headers", [("LATEST", "Latest Ltd")])

    with pytest.raises(RegisterError, match="a later import of headers finished first"):
        import_rows(database, "headers", rows())
    assert registers().headers() == ("LATEST",)
    assert stored(database) == 1


@pytest.mark.parametrize("gap", [0, 2 * BATCH])
def test_a_header_with_two_owners_has_none(load, registers, gap):
    between = [",".join(row) for row in MANY[:gap]]
    rows = ["header,owner", "ZEBRAS,One Ltd", *between, "zebras,Other Ltd", "ZEBRAS,One Ltd"]
    first, _ = load("headers", "\n".join(rows))
    assert first == f"line {gap + 3}: ZEBRAS differs from its row at line 2; its owner will be unknown"
    assert registers().owner("ZEBRAS") is None
    assert "ZEBRAS" in registers().headers()


def test_another_spelling_of_one_owner_is_no_conflict(load, registers):
    assert load("headers", "header,owner\nZEBRAS,Zebra Pvt. Ltd.\nVM-ZEBRAS,ZEBRA PVT LTD\n") == []
    assert registers().owner("ZEBRAS") == "Zebra Pvt. Ltd."


@pytest.mark.parametrize("row", ["?,Bad Ltd", "ZEBRAS,Other Ltd"])
def test_a_strict_import_allows_no_fault(load, registers, row):
    with pytest.raises(RegisterError, match="strict"):
        load("headers", f"header,owner\nZEBRAS,One Ltd\nOTTERS,Otter Ltd\n{row}\n", strict=True)
    assert registers().headers() == ("OLDONE",)
