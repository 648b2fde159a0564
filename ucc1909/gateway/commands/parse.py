"""`ucc1909 parse`: what the bot understands, for scripts."""

import codecs
import datetime as dt
import io
import json
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, BinaryIO

import typer

from ucc1909.complaints.calendar import INDIA
from ucc1909.complaints.registers import HeaderRegister
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts

if TYPE_CHECKING:
    from ucc1909.nlp.reader import Reader


class BadCaseError(ValueError):
    """A line that is not a case. The message names the cause."""


def parse() -> None:
    """Show what the bot understands: JSON lines in, JSON lines out.

    A line is {"text": "Loan offer, 9000000001, 20/12/26"}, optionally with "expect" (sms, sender, date, description,
    rtn or yes_no), "today" (YYYY-MM-DD) and "speech" (true for a recogniser's text). A bad line gets an answer with an
    "error", and the command then exits with 2.
    """
    from ucc1909.gateway.commands.registry import open_headers
    from ucc1909.nlp.reader import Reader

    with open_headers() as headers:
        all_good = answer_lines(sys.stdin.buffer, Reader(), headers)
    if not all_good:
        raise typer.Exit(2)


def answer_lines(source: BinaryIO, reader: "Reader", headers: HeaderRegister) -> bool:
    """Answers each case as soon as it is read, and says whether all of them were usable."""
    all_good = True
    for number, line in enumerate(_lines(source), start=1):
        if not line.strip():
            continue
        try:
            text, expect, today, speech = _case(line)
        except BadCaseError as error:
            all_good = False
            print(f"line {number}: {error}", file=sys.stderr)
            answer = _answer(Facts(), headers) | {"rtns": None, "error": str(error)}
        else:
            answer = _answer(reader.read(text, expect, today, speech=speech, headers=headers), headers)
        # Escaped to ASCII, the answer is the same in every locale.
        print(json.dumps(answer), flush=True)
    return all_good


def _lines(source: BinaryIO) -> Iterator[str]:
    """The lines of UTF-8, UTF-16 or UTF-32 input. Bytes that are none of these come through as surrogates."""
    buffered = source if isinstance(source, io.BufferedReader) else io.BufferedReader(source)  # type: ignore[type-var]
    encoding = json.detect_encoding(buffered.peek(4)[:4])
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    for line in io.TextIOWrapper(buffered, encoding, errors):
        # Files joined end to end bring their byte-order marks along.
        yield line.lstrip(codecs.BOM_UTF8.decode()).rstrip("\x1a")


def _case(line: str) -> tuple[str, Expect, dt.date, bool]:
    try:
        case = json.loads(line.encode(), strict=False)
    except UnicodeEncodeError:
        raise BadCaseError("not UTF-8 or UTF-16 text; save the file as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise BadCaseError(f"not JSON: {error.msg if isinstance(error, json.JSONDecodeError) else error}") from None
    if not isinstance(case, dict) or not isinstance(text := case.get("text"), str):
        raise BadCaseError('a case is an object with a string "text"')
    if len(text) > MAX_TEXT_LENGTH:
        raise BadCaseError(f'"text" has {len(text)} characters; the limit is {MAX_TEXT_LENGTH}')
    if not isinstance(speech := case.get("speech"), bool | None):
        raise BadCaseError('"speech" must be true or false')
    return text, _expect(case.get("expect")), _today(case.get("today")), bool(speech)


def _expect(given: object) -> Expect:
    try:
        return Expect.SMS if given is None else Expect(str(given).strip().lower())
    except ValueError:
        raise BadCaseError(f'"expect" must be one of {", ".join(Expect)}') from None


def _today(given: object) -> dt.date:
    if given is None:
        return dt.datetime.now(INDIA).date()
    try:
        return dt.date.fromisoformat(str(given).strip())
    except ValueError:
        raise BadCaseError('"today" must be a date written as YYYY-MM-DD') from None


def _answer(facts: Facts, headers: HeaderRegister) -> dict[str, Any]:
    sender = facts.sender
    return {
        "sender": sender and sender.id,
        "date": facts.date and facts.date.isoformat(),
        "time": facts.time and facts.time.strftime("%H:%M"),
        "description": facts.description,
        "rtns": list(facts.rtns),
        "brand": facts.brand,
        "category": facts.category,
        "yes_no": facts.yes_no,
        "owner": headers.owner(sender.id) if sender and sender.is_header else None,
        "sender_prefix": sender and sender.prefix,
        "sender_suffix": sender and sender.suffix,
        "problems": sorted(facts.problems),
    }
