import json
import signal
import socket
from contextlib import contextmanager
from urllib.request import Request

import pytest
from typer.testing import CliRunner

from tests.command import fetch, sandbox
from tests.trial.account import TRIAL
from ucc1909.sandbox.commands import commands
from ucc1909.sandbox.commands import sandbox as command


@contextmanager
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_prints_one_address_and_stops_cleanly(tmp_path, stop):
    with sandbox(tmp_path) as (process, address):
        gateway = json.load(fetch(f"{address}/view"))["gateway"]
        assert gateway["url"] != address
        token = {"Authorization": f"Bearer {gateway['api_token']}"}
        assert json.load(fetch(Request(f"{gateway['url']}/api/v1/complaints", headers=token)))["complaints"] == []
        process.send_signal(stop)
        assert (process.communicate(timeout=30)[0], process.returncode) == ("", 0)


def test_on_a_twilio_trial_it_says_where_to_point_the_tunnel(tmp_path):
    trial = {name.removeprefix("UCC1909_"): value for name, value in TRIAL.items()}
    with sandbox(tmp_path, **trial) as (process, address):
        gateway = json.load(fetch(f"{address}/view"))["gateway"]["url"]
        process.terminate()
        assert process.stdout.read() == f"Twilio trial: tunnel {trial['PUBLIC_URL']} to the gateway at {gateway}\n"


def test_a_default_port_that_is_taken_gives_way_to_a_free_one(monkeypatch):
    started = {}
    monkeypatch.setattr(command, "run_on_rig", lambda run, **options: started.update(options))
    with taken_port() as port:
        monkeypatch.setattr(command, "PAGE_PORT", port)
        monkeypatch.setattr(command, "GATEWAY_PORT", port)
        assert CliRunner().invoke(commands, ["sandbox"]).exit_code == 0
    assert started["port"] not in (0, port)


@pytest.mark.parametrize(("option", "other"), [("--port", "--gateway-port"), ("--gateway-port", "--port")])
def test_a_chosen_port_that_is_taken_is_named(option, other):
    with taken_port() as port:
        result = CliRunner().invoke(commands, ["sandbox", option, str(port), other, "0"])
    assert result.exit_code == 2
    assert f"port {port}" in result.output
    assert f"another {option}." in result.output
