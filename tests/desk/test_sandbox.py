import json
import re
import subprocess
import time
from urllib.request import ProxyHandler, Request, build_opener

from tests.command import COMMAND, environment

fetch = build_opener(ProxyHandler({})).open


def test_with_no_settings_five_subscribers_suspend_a_number_and_are_texted(tmp_path):
    arguments = [*COMMAND, "sandbox", "--port", "0", "--gateway-port", "0"]
    with subprocess.Popen(arguments, cwd=tmp_path, env=environment(), stdout=subprocess.PIPE, text=True) as process:
        try:
            [page] = re.findall(r"http://\S+", process.stdout.readline())
            waiting = [f"number=%2B91980000000{each}" for each in range(5)]
            complaint = json.dumps({"text": "Loan offer, 9000000001, yesterday"}).encode()
            for phone in waiting:
                fetch(Request(f"{page}/text?{phone}", complaint, {"Content-Type": "application/json"})).close()
            deadline = time.monotonic() + 30
            while waiting and time.monotonic() < deadline:
                time.sleep(0.2)
                views = {phone: fetch(f"{page}/view?{phone}").read().decode() for phone in waiting}
                waiting = [phone for phone, view in views.items() if "Sender suspended. Not satisfied?" not in view]
            assert waiting == []
        finally:
            process.kill()
