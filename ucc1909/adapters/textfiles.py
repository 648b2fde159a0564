"""The one place that decodes users' text files, however they were saved."""

import codecs
import io
from collections.abc import Iterator
from typing import IO

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_UNICODE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
_MARK = "\ufeff"
_END_OF_FILE = "\x1a"
_CHUNK = 1 << 16
_NOT_TEXT = {
    b"PK\x03\x04": "a ZIP archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF-": "a PDF",
    b"{\\rtf": "a rich-text document",
}

# Undecodable bytes become NUL, which no text holds, so that the line they are on can be named.
codecs.register_error("ucc1909.nul", lambda error: ("\0", getattr(error, "end", 0)))


class TextFileError(ValueError):
    """Bytes that cannot be read as text. The message names the cause."""


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, without byte-order marks and with every line ending in a plain newline."""
    return "".join(read_lines(io.BytesIO(data), encoding))


def read_lines(file: IO[bytes], encoding: str | None = None) -> Iterator[str]:
    """As `decode`, a line at a time, from the start of a seekable file. A byte-order mark outranks `encoding`."""
    file.seek(0)
    start = file.read(_CHUNK)
    for signature, what in _NOT_TEXT.items():
        if start.startswith(signature):
            raise TextFileError(f"this is {what}, not plain text")
    encoding = _marked(start) or encoding or _wide(start) or _narrow(file)
    file.seek(0)
    try:
        text = io.TextIOWrapper(file, encoding, errors="ucc1909.nul")
    except LookupError:
        raise TextFileError(f"there is no text encoding called {encoding!r}") from None
    try:
        for number, line in enumerate(text, start=1):
            if "\0" in line:
                raise TextFileError(f"line {number} is not {encoding} text; save the file as UTF-8")
            # Files joined end to end bring their marks along.
            yield line.lstrip(_MARK).replace(_END_OF_FILE, "")
    except UnicodeError as error:
        raise TextFileError(f"this is not {encoding} text ({error})") from None
    finally:
        if not file.closed:
            text.detach()


def _marked(start: bytes) -> str | None:
    return next((encoding for encoding in _UNICODE if start.startswith(_MARK.encode(encoding))), None)


def _wide(start: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by where the zero bytes of its spaces, digits and Latin letters fall."""
    if b"\0" not in start:
        return None
    if len(start) >= 4 and not any(start[3::4]) and max(start[2::4]) <= 0x10:
        return "utf-32-le"
    if len(start) >= 4 and not any(start[0::4]) and max(start[1::4]) <= 0x10:
        return "utf-32-be"
    even, odd = start[0::2].count(0), start[1::2].count(0)
    # A stray zero byte in narrow text must not pass for this.
    if abs(odd - even) * 40 < len(start):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _narrow(file: IO[bytes]) -> str:
    """Windows-1252 is seldom valid UTF-8 by chance, so a file that is mostly valid is UTF-8, if perhaps damaged."""
    file.seek(0)
    valid = invalid = 0
    for text in codecs.iterdecode(iter(lambda: file.read(_CHUNK), b""), "utf-8", "replace"):
        faults = text.count("\ufffd")
        invalid += faults
        valid += len(text) - len(text.encode("ascii", "ignore")) - faults
    file.seek(0)
    # A replacement character that was saved as such is valid.
    if invalid > valid and not any(b"\xef\xbf\xbd" in chunk for chunk in iter(lambda: file.read(_CHUNK), b"")):
        return "windows-1252"
    return "utf-8"
