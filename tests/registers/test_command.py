import os
import subprocess

import pytest

from tests.command import COMMAND
from ucc1909.complaints.registers import NoHeaders
from ucc1909.gateway.commands.registry import open_headers

ROWS = "header,owner\nZEBRAS,Zebra Ltd\n[/red],Bad Ltd\nOTTERS,Otter Ltd\n"


@pytest.fixture
def run(database, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("UCC1909_DATABASE_URL", database.engine.url.render_as_string(hide_password=False))
    (tmp_path / "headers.csv").write_text(ROWS)

    def run(*arguments, **options):
        command = [*COMMAND, "registry", "import", *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", **options)

    return run


def test_a_running_process_sees_the_import(run, registers):
    assert registers().headers() == ()
    done = run("headers", "headers.csv")
    assert (done.returncode, done.stdout) == (0, "headers: 2 imported, 1 bad\n")
    assert "headers.csv: line 3: '[/red]' is not a header" in done.stderr
    assert "100%" in done.stderr
    assert registers().headers() == ("OTTERS", "ZEBRAS")
    with open_headers() as headers:
        assert headers.owner("ZEBRAS") == "Zebra Ltd"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["headers.csv", "--strict"], "line 3"), (["missing.csv"], "missing.csv: cannot be read")],
)
def test_a_refusal_exits_with_2(run, registers, arguments, cause):
    done = run("headers", *arguments)
    assert done.returncode == 2
    assert cause in done.stderr
    assert registers().headers() == ()


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdin")
def test_a_pipe(run, registers):
    assert run("headers", "/dev/stdin", input=ROWS).returncode == 0
    assert registers().owner("OTTERS") == "Otter Ltd"


def test_reading_headers_creates_no_database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("UCC1909_DATABASE_URL", raising=False)
    with open_headers() as headers:
        assert isinstance(headers, NoHeaders)
    assert list(tmp_path.iterdir()) == []
