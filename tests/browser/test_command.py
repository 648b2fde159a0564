import json
import os
import re
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from typer.testing import CliRunner

from ucc1909.sandbox.commands import commands
from ucc1909.sandbox.commands import sandbox as command

fetch = build_opener(ProxyHandler({})).open


@contextmanager
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_prints_one_address_and_stops_cleanly(tmp_path, stop):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("UCC1909_")}
    arguments = [sys.executable, "-m", "ucc1909", "sandbox", "--port", "0", "--gateway-port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(arguments, cwd=tmp_path, env=environment, **pipes) as process:
        try:
            [address] = re.findall(r"http://\S+", process.stdout.readline())
            gateway = json.load(fetch(f"{address}/view"))["gateway"]
            assert gateway["url"] != address
            token = {"Authorization": f"Bearer {gateway['api_token']}"}
            assert json.load(fetch(Request(f"{gateway['url']}/api/v1/complaints", headers=token)))["complaints"] == []
            process.send_signal(stop)
            assert (process.communicate(timeout=30)[0], process.returncode) == ("", 0)
        finally:
            process.kill()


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
