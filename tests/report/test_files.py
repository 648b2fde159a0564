import csv
import errno
import stat
import zipfile

import pytest
from openpyxl import load_workbook

from tests.command import run
from ucc1909.adapters.store import pmr as queries

# As handed over, and as the CSV must hold it.
AREAS = {
    "=1+1": "'=1+1",
    "+SUM(A1:A9)": "'+SUM(A1:A9)",
    "-2+3": "'-2+3",
    "@SUM(1)": "'@SUM(1)",
    "＝2+2": "'＝2+2",
    "Pune;=3+3": "Pune;'=3+3",
    "Pune\n=4+4\x07": "Pune =4+4 ",
    "#N/A": "#N/A",
    'पुणे, "<b>&"': 'पुणे, "<b>&"',
}


async def test_another_operators_words_stay_text(start_desk, lines, pmr, tmp_path):
    office = await start_desk(service_area=None)
    theirs = {"tap": "Jio", "complainant": "7000000077", "sender": "9000000003", "ucc_date": "2026-12-20"}
    for urn, area in enumerate(AREAS):
        await office.rig.api("/desk/handovers", theirs | {"urn": urn, "oap_service_area": area})
    settings = {"desk": True, "operator": "Airtel"}
    assert {line["service_area"] for line in lines("2026-12", settings)[:-1]} == set(AREAS.values())
    by_semicolons = csv.reader((tmp_path / "pmr.csv").read_text("utf-8").splitlines(), delimiter=";")
    assert not [cell for line in by_semicolons for cell in line if cell.startswith("=")]

    pmr("2026-12", "pmr.xlsx", settings)
    areas = [row[0] for row in load_workbook("pmr.xlsx")["Disincentive"].iter_rows(min_row=3, max_row=2 + len(AREAS))]
    assert {cell.value for cell in areas} == {text.replace("'", "") for text in AREAS.values()}
    assert {cell.data_type for cell in areas} == {"s"}
    with zipfile.ZipFile("pmr.xlsx") as parts:
        assert not [name for name in parts.namelist() if b"<f>" in parts.read(name)]


@pytest.mark.parametrize(
    ("month", "out", "error"),
    [
        *((month, "a.csv", "YYYY-MM") for month in ("2026-13", "2026-1", "11/2026", "2026-11-01", "0000-01", "")),
        ("2026-11", "a.xls", "must end in .xlsx or .csv"),
        ("2026-11", "a", "must end in .xlsx or .csv"),
        ("2026-11", "nowhere/a.csv", "there is no folder nowhere"),
        ("2026-11", "folder.csv", "is a folder"),
        ("2026-11", "a" * 300 + ".csv", "cannot write"),
    ],
)
def test_a_bad_request_is_named_and_writes_nothing(database, pmr, tmp_path, month, out, error):
    (tmp_path / "folder.csv").mkdir()
    before = set(tmp_path.iterdir())
    result = pmr(month, out)
    assert (result.exit_code, error in result.stderr, set(tmp_path.iterdir())) == (2, True, before)


def test_a_missing_store_is_not_an_empty_month(tmp_path):
    result = run(tmp_path, "report", "pmr", "--month", "2026-11", "--out", "a.csv")
    assert (result.returncode, list(tmp_path.iterdir())) == (2, []) and "there is no database" in result.stderr


@pytest.mark.parametrize("name", ["Report.CSV", "report.xlsx"])
def test_a_file_is_replaced_whole_or_not_at_all(database, pmr, tmp_path, monkeypatch, name):
    def fill_the_disk(connection, day):
        if day.day == 15:
            raise OSError(errno.ENOSPC, "No space left on device")
        return {}

    file = tmp_path / name
    file.write_text("last month's")
    file.chmod(0o640)
    before = set(tmp_path.iterdir())
    with monkeypatch.context() as patch:
        patch.setattr(queries, "_upheld_on", fill_the_disk)
        result = pmr("2026-11", name)
    assert (result.exit_code, file.read_text()) == (2, "last month's") and "No space left" in result.stderr

    assert pmr("2026-11", name).exit_code == 0
    assert file.read_bytes().startswith(b"date,service_area," if name.endswith("CSV") else b"PK")
    assert (stat.S_IMODE(file.stat().st_mode), set(tmp_path.iterdir())) == (0o640, before)
