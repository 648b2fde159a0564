import csv
import os

import pytest
from typer.testing import CliRunner

from tests.desk.office import Office
from ucc1909.gateway.cli import build

DESK = {"desk": True, "operator": "Airtel", "service_area": "DL"}


@pytest.fixture
def start_desk(start_rig):
    async def start(**settings):
        return Office(await start_rig(**DESK | settings))

    return start


@pytest.fixture
def pmr(database_url, tmp_path, monkeypatch):
    """Runs the command in the test's folder, with the desk's settings unless others are given."""
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("UCC1909_")]:
        monkeypatch.delenv(name)

    def run(month, out, settings=DESK):
        given = {"database_url": database_url} | settings
        environment = {f"UCC1909_{name.upper()}": str(value) for name, value in given.items()}
        arguments = ["report", "pmr", "--month", month, "--out", str(out)]
        return CliRunner().invoke(build(), arguments, env=environment, catch_exceptions=False)

    return run


@pytest.fixture
def lines(pmr, tmp_path):
    """A month's CSV."""

    def read(month, settings=DESK):
        result = pmr(month, "pmr.csv", settings)
        assert result.exit_code == 0, result.output
        with (tmp_path / "pmr.csv").open(encoding="utf-8", newline="") as stream:
            return list(csv.DictReader(stream))

    return read
