import asyncio
import json
import re
import subprocess
import sys

import aiohttp
import pytest

from tests.command import COMMAND, environment, free_port, read_until, run, running
from tests.conftest import SUBSCRIBER
from ucc1909.gateway.settings import Settings, SettingsError
from ucc1909.sandbox.phone import Line, Phone


async def test_serve_files_and_hands_over_and_logs_no_number_text_or_secret(tmp_path):
    url = f"http://127.0.0.1:{(port := free_port())}"
    twilio = {"twilio_account_sid": "AC1", "twilio_auth_token": "hush", "twilio_from": "1909", "twilio_api_url": url}
    with running(tmp_path, "serve", "--port", port, public_url=url, **twilio) as server:
        logs = read_until(server, '"listening"')
        async with aiohttp.ClientSession() as session:
            phone = Phone(Line(session=session, url=url, public_url=url, auth_token="hush"), SUBSCRIBER)
            assert (await phone.text("Zebra loan, 9000000001, yesterday")).prompts == ("registered",)
            assert (await session.get(f"{url}/api/v1/complaints?complainant=9800000001")).status == 404
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(b"GET /9800000001 Zebra HTTP/9\r\n\r\n")
        await reader.read()
        writer.close()
        server.terminate()
        logs += server.stdout.read()
        server.wait()
    events = [json.loads(line)["event"] for line in logs.splitlines()]
    assert "The API is off: UCC1909_API_TOKEN is not set." in events and "request" in events
    assert not re.search("9800000001|9000000001|Zebra|hush", logs)
    assert (server.returncode, "entries: 1" in run(tmp_path, "ledger", "verify").stdout) == (0, True)


def test_chat_files_by_text_and_by_voice(tmp_path):
    assert "Your URN is" in run(tmp_path, "chat", typed="Loan offer, 9000000001\nyesterday\nnone\n").stdout
    assert "Your URN is" in run(tmp_path, "chat", "--voice", typed="1\n9000000002\nyesterday\na loan\n\nyes\n").stdout
    assert "entries: 2" in run(tmp_path, "ledger", "verify").stdout


def test_a_bad_setting_stops_start_up(tmp_path):
    done = run(tmp_path, "serve", database_url=f"sqlite:///{tmp_path}/missing/x.db")
    assert (done.returncode, done.stderr.splitlines()[-1].split(":")[0]) == (2, "UCC1909_DATABASE_URL")


def test_help_does_not_load_spacy():
    done = subprocess.run([sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True)
    assert "serve" in done.stdout and "typer" in done.stderr and "spacy" not in done.stderr


@pytest.fixture
def given(tmp_path, monkeypatch):
    def given(**settings):
        monkeypatch.setattr("os.environ", environment(**settings))
        return Settings.from_environment()

    monkeypatch.chdir(tmp_path)
    return given


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"rules": "trai-1999"}, "RULES"),
        ({"database_url": "mysql://x"}, "DATABASE_URL"),
        ({"database_url": "sqlite://"}, "DATABASE_URL"),
        ({"public_url": "bot.example"}, "PUBLIC_URL"),
        ({"public_url": "https://bot.example:port"}, "PUBLIC_URL"),
        ({"twilio_auth_token": "hush"}, "PUBLIC_URL"),
        ({"dlt": "http"}, "DLT_URL"),
        ({"dlt": "missing"}, "DLT"),
        ({"api_token": "hush hush"}, "API_TOKEN"),
        ({"agent": "someone"}, "AGENT"),
    ],
)
def test_a_bad_setting_is_named_and_no_secret_shown(given, settings, named):
    with pytest.raises(SettingsError, match=f"UCC1909_{named}") as refusal:
        given(**settings)
    assert "hush" not in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_and_a_rule_book_from_notepad_read_like_any_other(given, tmp_path, encoding):
    (tmp_path / ".env").write_bytes("UCC1909_RULES=ours.toml\r\nUCC1909_OPERATOR = 'Vi'\r\n".encode(encoding))
    (tmp_path / "ours.toml").write_bytes('name = "ours"\r\nextends = "vi-2024"\r\n'.encode(encoding))
    assert (given().rule_book.name, given().operator, given(operator="Jio").operator) == ("ours", "Vi", "Jio")
