"""Every transcript under tests/transcripts, each as a test."""

from pathlib import Path

import pytest

from ucc1909.sandbox.transcripts import reports, script
from ucc1909.sandbox.transcripts.player import play

FOLDER = Path(__file__).with_name("transcripts")
FILES = script.find(FOLDER)

_results = {}


async def result_of(file):
    """A process plays each transcript once, so the coverage test plays only those that it has not seen."""
    if file not in _results:
        _results[file] = await play(script.read(file))
    return _results[file]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.relative_to(FOLDER).with_suffix("").as_posix())
async def test_transcript(file):
    result = await result_of(file)
    if fault := result.failure or result.error:
        pytest.fail(fault, pytrace=False)


async def test_every_transition_of_the_dialog_charts_is_taken():
    untaken = reports.untaken([await result_of(file) for file in FILES])
    assert not untaken, "no transcript takes:\n" + "\n".join(untaken)
