"""The installed command, run in a process of its own."""

import os
import socket
import subprocess
import sys

COMMAND = [sys.executable, "-m", "ucc1909"]


def environment(**settings):
    outside = {name: value for name, value in os.environ.items() if not name.startswith("UCC1909_")}
    return outside | {f"UCC1909_{name.upper()}": str(value) for name, value in settings.items()}


def run(folder, *arguments, typed="", **settings):
    options = {"cwd": folder, "env": environment(**settings), "encoding": "utf-8", "timeout": 120}
    return subprocess.run([*COMMAND, *arguments], input=typed, capture_output=True, check=False, **options)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
