import json
import shutil
import subprocess
import sys

import pytest

from tests.kannel.boxes import SHIPPED, program

# Kannel listens for fakesmsc on every interface, so this gives it a network of its own. All in it ends with it.
ISOLATED = ["unshare", "--map-root-user", "--net", "--pid", "--kill-child"]
ISOLATED += ["sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


def test_a_guided_complaint_through_fakesmsc(tmp_path):
    if not all(map(program, ("bearerbox", "smsbox", "fakesmsc"))):
        pytest.skip("needs Kannel and its fakesmsc: run .ci/install-kannel and set KANNEL_BIN")
    if not shutil.which("unshare") or subprocess.run([*ISOLATED, "true"], capture_output=True).returncode:
        pytest.skip("needs unshare, ip and leave to make a network namespace")
    messages = [f"919800000001 1909 text {text}" for text in ("Loan offer, 9000000001", "20/12/26", "none")]
    command = [*ISOLATED, sys.executable, "-m", "tests.kannel.fake_network", tmp_path, *messages]
    done = subprocess.run(command, cwd=SHIPPED.parents[1], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    [complaint] = result["complaints"]
    assert (complaint["sender"], complaint["ucc_date"]) == ("+919000000001", "2026-12-20")
    assert f"Your URN is {complaint['urn']}" in result["heard"]
