import json
import subprocess
import sys

PROGRAM = """
import pathlib, structlog
from ucc1909.gateway import logs

logs.configure()
for odd in ("लोन\\n", "\\ud800", 10**30, pathlib.PurePosixPath("a")):
    structlog.get_logger().warning("odd", value=odd)
"""


def test_any_value_makes_one_line_of_json():
    written = subprocess.run([sys.executable, "-X", "utf8", "-c", PROGRAM], capture_output=True, check=True).stderr
    lines = [json.loads(line) for line in written.splitlines()]
    assert [line["value"] for line in lines] == ["लोन\n", "\ud800", 10**30, "PurePosixPath('a')"]
    assert all(line["level"] == "warning" and line["timestamp"].endswith("Z") for line in lines)
