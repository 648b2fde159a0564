import asyncio
from xml.etree import ElementTree

import pytest
from structlog.testing import capture_logs
from typer.testing import CliRunner

from ucc1909.gateway import logs
from ucc1909.gateway.cli import build

GOOD = "sms +919800000001\n> Loan offer, 9000000001, 20/12/26\n< [registered] {urn}\ncomplaints 1\n"
BAD = GOOD + "< <b>&\x01\n"


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # It would leave every later test logging to a stream that the runner has closed.
    monkeypatch.setattr(logs, "configure", lambda *_: None)
    with capture_logs():
        yield


def run(*arguments, **settings):
    return CliRunner().invoke(build(), arguments, env={f"UCC1909_{name.upper()}": v for name, v in settings.items()})


def test_a_folder_passes_whatever_the_user_has_set(write, tmp_path):
    write(GOOD + "complaint rule_book=trai-2025", "suite/a.dialog")
    write(GOOD, "suite/deep/b.DIALOG")
    write("not a transcript", "suite/notes.txt")
    write("UCC1909_RULES=jio-2024\nUCC1909_DLT=broken\n", ".env")
    done = run("replay", "suite", database_url="sqlite:///real.db")
    assert (done.exit_code, done.output) == (0, "2 passed\n")
    assert sorted(each.name for each in tmp_path.iterdir()) == [".env", "suite"]


def test_a_failure_exits_1_with_its_place(write):
    write(BAD)
    done = run("replay", "t.dialog")
    assert done.exit_code == 1
    assert done.output.startswith("t.dialog:5: ") and done.output.endswith("0 passed, 1 failed\n")


def test_unusable_input_exits_2_and_the_rest_still_runs(write, tmp_path):
    write(GOOD, "good.dialog"), write(BAD, "bad.dialog"), write("what", "odd.dialog"), write("", "empty/x.txt")
    done = run("replay", "empty", "good.dialog", "bad.dialog", "odd.dialog", "gone.dialog", "--junit", "out/r.xml")
    assert done.exit_code == 2
    suite = ElementTree.parse(tmp_path / "out/r.xml").find("testsuite")
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["5", "1", "3"]
    assert "expected: <b>&" in suite.find("testcase[@name='bad.dialog']/failure").text
    assert "odd.dialog:1:" in suite.find("testcase[@name='odd.dialog']/error").text


def test_update_makes_a_transcript_of_bare_inputs_pass(write):
    write("call +919800000001\n> press 1\n> hang up\n")
    assert [run("replay", "t.dialog", *flag).exit_code for flag in ([], ["--update"], [])] == [1, 0, 0]


def test_coverage_lists_only_what_was_not_taken(write):
    write("call +919800000001\n< [menu]\n")
    output = run("replay", "t.dialog", "--coverage").output
    assert output.startswith("1 of ")
    assert "call: idle -> resume on offer_draft" in output and "call: idle -> menu" not in output


async def run_against(rig, **changed):
    settings = {
        "public_url": rig.settings.public_url,
        "twilio_auth_token": rig.line.auth_token,
        "twilio_account_sid": "AC1",
        "twilio_from": "1909",
        "api_token": rig.api_token,
    }
    return await asyncio.to_thread(run, "replay", "t.dialog", "--url", rig.line.url, **settings | changed)


async def test_url_runs_against_a_gateway_that_has_earlier_complaints(start_rig, write):
    rig = await start_rig(public_url="https://line.example")
    await rig.phone("+919800000001").text("Loan offer, 9000000005, today")
    write(GOOD + "repeat\nupdate status=resolved\ncall +919800000001\n< [menu]\n> press 3\n< [pick_complaint]")
    done = await run_against(rig)
    assert (done.exit_code, done.output) == (0, "1 passed\n")
    assert [each["status"] for each in (await rig.api("/complaints"))["complaints"]] == ["open", "resolved"]


async def test_url_refuses_clock_control_before_sending_anything(rig, write):
    write(GOOD + "wait 10m\n")
    done = await run_against(rig)
    assert done.exit_code == 2
    assert "t.dialog:5: `wait` needs control of the gateway's clock" in done.output
    assert (await rig.api("/complaints"))["complaints"] == []


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"twilio_auth_token": "wrong"}, "The signature does not match"),
        ({"twilio_auth_token": ""}, "UCC1909_TWILIO_AUTH_TOKEN"),
        ({"api_token": "wrong"}, "refused UCC1909_API_TOKEN"),
        ({"api_token": ""}, "set UCC1909_API_TOKEN"),
    ],
)
async def test_url_names_a_wrong_secret(rig, write, changed, cause):
    write(GOOD)
    done = await run_against(rig, **changed)
    assert done.exit_code and cause in done.output


async def test_export_prints_a_transcript_that_replays(rig, phone, write, database_url):
    await phone.text("लोन का ऑफर, 9812345670, 20/12/26")
    [complaint] = (await rig.api("/complaints"))["complaints"]
    done = await asyncio.to_thread(run, "transcript", "export", complaint["urn"], database_url=database_url)
    assert (done.exit_code, done.stderr) == (0, "")
    write(done.stdout_bytes)
    assert (await asyncio.to_thread(run, "replay", "t.dialog")).exit_code == 0


def test_export_of_an_unknown_urn_says_so(database, database_url):
    done = run("transcript", "export", "123", database_url=database_url)
    assert (done.exit_code, done.stderr) == (2, "no complaint has the URN 123\n")
