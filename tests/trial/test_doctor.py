import asyncio
import socket

import pytest
from aiohttp import web
from sqlalchemy import text
from typer.testing import CliRunner

from tests import command
from tests.conftest import SUBSCRIBER
from tests.trial.account import PAID, SECRET, TRIAL
from ucc1909.gateway.cli import build


@pytest.fixture
def doctor(environment):
    async def run(variables):
        environment(variables)
        result = await asyncio.to_thread(CliRunner().invoke, build(), ["doctor"], catch_exceptions=False)
        return result.exit_code, result.output

    return run


@pytest.fixture
async def used(rig):
    """The settings of a gateway that has filed one complaint."""
    await rig.phone(SUBSCRIBER).text("Loan offer, call 9000000002, 9000000001, 20/12/26")
    return {"UCC1909_DATABASE_URL": rig.settings.database_url, "UCC1909_LEDGER_KEY_FILE": rig.settings.ledger_key_path}


@pytest.mark.parametrize(("account", "root"), [(PAID, "/twilio"), (TRIAL, f"/twilio/trial/{SECRET}")])
async def test_it_prints_the_addresses_and_creates_nothing(doctor, tmp_path, account, root):
    code, output = await doctor(account)
    assert code == 0
    assert [word for word in output.split() if word.startswith("https://")] == [
        f"https://line.example{root}/sms#rc=2&rp=ct,rt,5xx&rt=4000",
        f"https://line.example{root}/voice",
        f"https://line.example{root}/voice/status",
    ]
    assert PAID["UCC1909_TWILIO_AUTH_TOKEN"] not in output
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("UCC1909_PUBLIC_URL", "http://localhost:8080"),
        ("UCC1909_PUBLIC_URL", "http://line.example"),
        ("UCC1909_PUBLIC_URL", "https://line.example/twilio/sms"),
        ("UCC1909_DATABASE_URL", "sqlite:///no/such/folder.db"),
        ("UCC1909_DATABASE_URL", "sqlite:///notes.txt"),
        ("UCC1909_LEDGER_KEY_FILE", "notes.txt"),
        ("UCC1909_RULES", "trai-1999"),
    ],
)
async def test_a_fault_is_named_by_its_setting(doctor, tmp_path, name, value):
    (tmp_path / "notes.txt").write_text("neither a database nor a key\n" * 9)
    code, output = await doctor(TRIAL | {name: value})
    assert code != 0
    assert f"{name}: " in output


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_working_gateway_passes_until_its_key_is_lost(doctor, rig, used):
    await rig.wait()
    code, output = await doctor(used)
    assert (code, "The ledger is intact. Entries: 1." in output) == (0, True)
    rig.settings.ledger_key_path.unlink()
    code, output = await doctor(used)
    assert (code, "its key is not at" in output) == (1, True)


@pytest.mark.databases("sqlite", "postgresql")
async def test_events_that_the_ledger_refused_are_a_fault(doctor, rig, used):
    rig.ledger.is_down = True
    await rig.wait()
    code, output = await doctor(used)
    assert (code, "1 (the ledger is down)" in output) == (1, True)


async def test_a_number_in_a_ledgers_error_is_masked(doctor, rig, used):
    with rig.gateway.database.transaction() as connection:
        connection.execute(text(f"UPDATE outbox SET attempts = 1, last_error = 'no such subscriber {SUBSCRIBER}'"))
    assert "(no such subscriber ...001)" in (await doctor(used))[1]


async def test_a_database_on_a_full_disk_is_a_fault(rig, tmp_path, monkeypatch):
    # Every write to a file fails.
    monkeypatch.setattr(command, "COMMAND", ["sh", "-c", 'ulimit -f 0; exec "$@"', "sh", *command.COMMAND])
    done = await asyncio.to_thread(command.run, tmp_path, "doctor", database_url=rig.settings.database_url)
    assert (done.returncode, "cannot use the database" in done.stdout) == (1, True)


async def test_a_later_releases_database_is_a_fault(doctor, rig, used):
    with rig.gateway.database.transaction() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    code, output = await doctor(used)
    assert (code, "later release" in output) == (1, True)


@pytest.mark.parametrize(("status", "expected"), [(405, 0), (200, 0), (401, 1), (503, 1), (302, 1)])
async def test_an_http_ledger_is_asked_but_given_no_event(doctor, aiohttp_server, status, expected):
    methods = []

    async def answer(request):
        methods.append(request.method)
        return web.Response(status=status)

    app = web.Application()
    app.router.add_route("*", "/events", answer)
    url = (await aiohttp_server(app)).make_url("")
    code, _ = await doctor({"UCC1909_DLT": "http", "UCC1909_DLT_URL": url, "UCC1909_DLT_TOKEN": "t"})
    assert (code, methods) == (expected, ["GET"])


async def test_an_http_ledger_that_is_not_listening_is_a_fault(doctor):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        code, output = await doctor({"UCC1909_DLT": "http", "UCC1909_DLT_URL": url, "UCC1909_DLT_TOKEN": "t"})
    assert (code, "cannot be reached" in output) == (1, True)
