"""The installed command, run in a process of its own."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

COMMAND = [sys.executable, "-m", "ucc1909"]

fetch = build_opener(ProxyHandler({})).open


def environment(**settings):
    outside = {name: value for name, value in os.environ.items() if not name.startswith("UCC1909_")}
    return outside | {f"UCC1909_{name.upper()}": str(value) for name, value in settings.items()}


def run(folder, *arguments, typed="", **settings):
    options = {"cwd": folder, "env": environment(**settings), "encoding": "utf-8", "timeout": 120}
    return subprocess.run([*COMMAND, *arguments], input=typed, capture_output=True, check=False, **options)


@contextmanager
def running(folder, *arguments, **settings):
    """The process, with both its streams in `stdout`. It is killed if it outlives the block."""
    options = {"cwd": folder, "env": environment(**settings), "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([*COMMAND, *map(str, arguments)], encoding="utf-8", **options) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(process, words):
    """What it prints up to the end of the line that has these words."""
    printed = ""
    while words not in printed:
        line = process.stdout.readline()
        assert line, printed
        printed += line
    return printed


@contextmanager
def sandbox(folder, **settings):
    """The process and its page's address."""
    with running(folder, "sandbox", "--port", 0, "--gateway-port", 0, **settings) as process:
        [page] = re.findall(r"http://\S+", process.stdout.readline())
        yield process, page


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
