import textwrap

import pytest

from ucc1909.sandbox.transcripts import script
from ucc1909.sandbox.transcripts.player import play


@pytest.fixture
def write(tmp_path):
    def write(text, name="t.dialog"):
        file = tmp_path / name
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(text if isinstance(text, bytes) else textwrap.dedent(text).encode())
        return file

    return write


@pytest.fixture
def fault_of(write):
    """Plays a transcript, and gives its failure or error without the folder's name; None if it passed."""

    async def fault_of(text, **options):
        file = write(text)
        result = await play(script.read(file), **options)
        fault = result.failure or result.error
        return fault and fault.replace(str(file), file.name)

    return fault_of
