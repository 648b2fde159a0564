"""A part of a mail as plain text, whatever its charset and markup."""

import codecs
import re
from contextlib import suppress
from html.parser import HTMLParser

from ucc1909.adapters import textfiles
from ucc1909.gateway.turn import storable

_BLOCKS = {"br", "div", "p", "tr", "li", "table", "hr", "pre", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title"}
_DEEPEST_QUOTE = 10
# These write other scripts in ASCII's bytes.
_SEVEN_BIT = ("iso2022", "utf-7")
# Wide text shows itself by its zero bytes, and the others are Python's codecs but no charsets.
_TOLD_BY_BYTES = ("utf-16", "utf-32", "punycode", "idna", "unicode-escape", "raw-unicode-escape")


def decoded(data: bytes, charset: str | None) -> str:
    """The bytes outrank their label, which is often wrong: text that is valid UTF-8 was written as that."""
    guesses = ["utf-8"] if b"\0" not in data else []
    with suppress(LookupError, ValueError):
        declared = codecs.lookup(charset or "").name
        if declared.startswith(_SEVEN_BIT):
            guesses.insert(0, declared)
        elif guesses and not declared.startswith(_TOLD_BY_BYTES):
            # Whoever says Latin-1 means Windows' extension of it.
            guesses.append("cp1252" if declared == "iso8859-1" else declared)
    for guess in guesses:
        with suppress(LookupError, ValueError):
            return _tidy(data.decode(guess))
    try:
        return _tidy(textfiles.decode(data))
    except textfiles.TextFileError:
        return _tidy(data.decode("utf-8", "replace"))


def unflowed(text: str, *, delete_space: bool) -> str:
    """Joins the lines that format=flowed has broken, each of which ends in a space."""
    lines: list[tuple[str, str]] = []
    for line in text.split("\n"):
        words = line.lstrip(">")
        marks, words = line[: len(line) - len(words)], words.removeprefix(" ")
        if lines and lines[-1][0] == marks and lines[-1][1].endswith(" ") and lines[-1][1] != "-- ":
            start = lines.pop()[1]
            words = (start[:-1] if delete_space else start) + words
        lines.append((marks, words))
    return "\n".join(f"{marks} {words}" if marks else words for marks, words in lines)


def html_text(html: str) -> str:
    """As a mail program would show it in plain text, with `>` before a quotation and a tab between cells."""
    page = _Page()
    # The parser asserts on some broken declarations. What came before is still worth reading.
    with suppress(AssertionError, ValueError):
        # The last tag flushes the text. `close` would too, but takes quadratic time over unfinished tags.
        page.feed(f"{html}<p>")
    page.end_line()
    return _tidy("\n".join(page.lines))


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self._pieces: list[str] = []
        self._open = dict.fromkeys(("blockquote", "pre", *_UNSEEN), 0)

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in _BLOCKS:
            self.end_line(even_if_empty=tag == "br")
        elif tag in ("td", "th"):
            self._pieces.append("\t")
        if tag in self._open:
            self._open[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        if tag in _BLOCKS:
            self.end_line()
        if self._open.get(tag):
            self._open[tag] -= 1

    def handle_data(self, data: str) -> None:
        if any(self._open[tag] for tag in _UNSEEN):
            return
        first, *others = data.split("\n") if self._open["pre"] else [re.sub(r"\s+", " ", data)]
        self._pieces.append(first)
        for line in others:
            self.end_line()
            self._pieces.append(line)

    def end_line(self, *, even_if_empty: bool = False) -> None:
        line, self._pieces = "".join(self._pieces).strip(), []
        if line or even_if_empty:
            self.lines.append("> " * min(self._open["blockquote"], _DEEPEST_QUOTE) + line)


def _tidy(text: str) -> str:
    return re.sub("\r\n|[\r\u2028\u2029]", "\n", re.sub("\r+", "\r", storable(text))).replace("\ufeff", "")
