"""Writing accepted replies back into a transcript, which otherwise stays byte for byte as it was."""

import re
from contextlib import suppress

from ucc1909.adapters.files import replacing
from ucc1909.adapters.textfiles import decode
from ucc1909.sandbox.transcripts.player import Result
from ucc1909.sandbox.transcripts.script import Script, UnusableError

_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "windows-1252")
_LINE = re.compile(r"([^\r\n]*)(\r\n|\r|\n|$)")


def accept(script: Script, result: Result) -> None:
    encoding = _encoding(script.data)
    lines = _LINE.findall(script.data.decode(encoding))
    usual_end = lines[0][1] or "\n"
    written, previous = [], None
    for number, (line, end) in enumerate(lines, start=1):
        indent = line[: len(line) - len(line.lstrip())]
        if mended := result.replaced.get(number):
            line = indent + mended
            # Several lines that checked one reply may all come to the same.
            if line == previous:
                continue
        if added := result.added.get(number):
            line += (end or usual_end) + indent + added
        written.append(line + end)
        previous = line
    try:
        with replacing(script.path) as draft:
            draft.write_bytes("".join(written).encode(encoding))
    except UnicodeEncodeError:
        raise UnusableError(f"{script.path}: {encoding} cannot hold the new replies; save it as UTF-8") from None
    except OSError as error:
        raise UnusableError(f"{script.path}: cannot be updated: {error.strerror}") from None


def _encoding(data: bytes) -> str:
    """The one that gives the text that was replayed."""
    text = decode(data).replace("\ufeff", "")
    for encoding in _ENCODINGS:
        with suppress(UnicodeError):
            if re.sub("\r\n?", "\n", re.sub("[\ufeff\x1a]", "", data.decode(encoding))) == text:
                return encoding
    raise AssertionError("decode() knows an encoding that is not listed here")
