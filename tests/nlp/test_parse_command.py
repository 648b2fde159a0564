import io
import json
import os
import subprocess
import sys

import pytest

from tests.nlp.reading import NUMBER, Register, reader
from ucc1909.gateway.commands.parse import answer_lines
from ucc1909.nlp.facts import MAX_TEXT_LENGTH

CASES = [
    {"text": "लोन का कॉल, 9812345670, 09/03/27, 16:20", "today": "2027-03-10"},
    {"text": "haan ji", "expect": "yes_no"},
]
LINES = "".join(json.dumps(case, ensure_ascii=False) + "\n" for case in CASES)


@pytest.fixture
def parse(capsys):
    def run(given):
        all_good = answer_lines(io.BytesIO(given if isinstance(given, bytes) else given.encode()), reader(), Register())
        printed = capsys.readouterr()
        return all_good, [json.loads(line) for line in printed.out.splitlines()], printed.err

    return run


def test_each_case_gets_every_field(parse):
    all_good, (complaint, agreement), errors = parse(LINES)
    assert (all_good, errors, agreement["yes_no"]) == (True, "", True)
    assert complaint == {
        **{"sender": NUMBER, "date": "2027-03-09", "time": "16:20", "description": "लोन का कॉल", "rtns": []},
        **{"brand": None, "category": 1, "yes_no": None, "owner": None, "problems": []},
        **{"sender_prefix": None, "sender_suffix": None},
    }


def test_a_header_comes_with_its_owner_prefix_and_suffix(parse):
    _, [answer], _ = parse('{"text": "AX-HDFCBK-S", "expect": "sender"}')
    fields = ("sender", "owner", "sender_prefix", "sender_suffix", "brand")
    assert [answer[field] for field in fields] == ["HDFCBK", "HDFC Bank Ltd", "AX", "S", None]


@pytest.mark.parametrize(
    "saved",
    [
        *(LINES.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        LINES.replace("\n", "\r\n").encode(),
        LINES.replace("\n", "\r").encode(),
        LINES.replace("\n", " \n\n").encode(),
        LINES.rstrip().encode(),
        LINES.encode() + b"\x1a",
        b"".join(line.encode("utf-8-sig") for line in LINES.splitlines(keepends=True)),
    ],
    ids=range(11),
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(parse, saved):
    assert parse(saved) == parse(LINES)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"Loan, 9812345670", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b'["text"]', 'string "text"'),
        (b'{"text": 9812345670}', 'string "text"'),
        (b'{"text": "a", "expect": "brand"}', '"expect" must be one of sms, sender'),
        (b'{"text": "a", "today": "10/03/27"}', "YYYY-MM-DD"),
        (b'{"text": "a", "speech": "no"}', "true or false"),
        (b'{"text": "caf\xe9"}', "save the file as UTF-8"),
        (json.dumps({"text": "a" * (MAX_TEXT_LENGTH + 1)}).encode(), f"the limit is {MAX_TEXT_LENGTH}"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_line_is_named_and_the_rest_are_answered_in_order(parse, line, cause):
    all_good, answers, errors = parse(b"\n" + line + b"\n" + LINES.encode())
    assert not all_good
    assert cause in answers[0]["error"]
    assert errors == f"line 2: {answers[0]['error']}\n"
    assert answers[1:] == parse(LINES)[1]


def test_a_text_at_the_limit_is_read(parse):
    text = ", 9812345670, 09/03/27".rjust(MAX_TEXT_LENGTH, "a")
    all_good, [answer], _ = parse(json.dumps({"text": text, "today": "2027-03-10"}))
    assert (all_good, answer["sender"]) == (True, NUMBER)


@pytest.mark.parametrize("today", ["0001-01-01", "9999-12-31"])
def test_the_ends_of_the_calendar_raise_nothing(parse, today):
    texts = ["Loan, 9812345670, yesterday", "Loan, 9812345670, 09/03/27", "tomorrow", "9 March", "Friday"]
    all_good, answers, _ = parse("\n".join(json.dumps({"text": text, "today": today}) for text in texts))
    assert (all_good, len(answers), answers[1]["sender"]) == (True, len(texts), NUMBER)


def test_the_command_needs_no_settings_and_exits_with_2_after_a_bad_line(tmp_path):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("UCC1909_")}
    done = subprocess.run(
        [sys.executable, "-m", "ucc1909", "parse"],
        input=(LINES + "oops\n").encode(),
        capture_output=True,
        cwd=tmp_path,
        env=environment | {"LC_ALL": "C"},
    )
    assert (done.returncode, done.stderr[:16]) == (2, b"line 3: not JSON")
    assert [json.loads(line)["sender"] for line in done.stdout.splitlines()] == [NUMBER, None, None]
    assert list(tmp_path.iterdir()) == []
