import json
import time
from urllib.request import Request

from tests.command import fetch, sandbox


def test_with_no_settings_five_subscribers_suspend_a_number_and_are_texted(tmp_path):
    with sandbox(tmp_path) as (_, page):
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
