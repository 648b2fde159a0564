"""One plain spelling of a text to read from, and the way back to what was written."""

import re
import unicodedata
from functools import lru_cache

# Devanagari's letters and signs stay as they are, and need not be asked about one by one.
_ODD = re.compile(r"[^\t\n -~\u0900-\u0963]")
_LOOK_ALIKES = {
    **dict.fromkeys("،、﹑", ","),
    **dict.fromkeys("।॥。۔", "."),
    **dict.fromkeys("‘’ʼ´", "'"),
    **dict.fromkeys("“”„«»", '"'),
    **dict.fromkeys("⁄∕", "/"),
    **dict.fromkeys("\u2028\u2029\x85", "\n"),
    **dict.fromkeys("\ufe0e\ufe0f\u20e3\u034f", ""),
    "−": "-",
    "؛": ";",
}
_STYLED = ("<wide>", "<font>", "<small>")


@lru_cache(maxsize=4096)
def _plain(char: str) -> str:
    """The one character, or none, that `char` is read as."""
    if char in _LOOK_ALIKES:
        return _LOOK_ALIKES[char]
    match unicodedata.category(char):
        case "Nd":
            return str(unicodedata.decimal(char))
        case "Cf":
            return ""
        case "Zs" | "Cc" | "Cs":
            return " "
        case "Pd":
            return "-"
    if unicodedata.decomposition(char).startswith(_STYLED):
        return unicodedata.normalize("NFKC", char)[0]
    return char


def normalise(text: str) -> str:
    """`text` with ASCII digits and punctuation, and no invisible marks."""
    return _ODD.sub(lambda odd: _plain(odd[0]), text)


def as_written(text: str, plain: str, spans: list[tuple[int, int]]) -> list[str]:
    """The parts of `text` that these spans of `plain`, its normal form, were made from."""
    if len(text) == len(plain):
        return [text[start:end] for start, end in spans]
    origins = [index for index, char in enumerate(text) if _plain(char)] + [len(text)]
    # A dropped mark goes with the character before it, which keeps emoji and conjuncts whole.
    return [text[origins[start] if start else 0 : origins[end]] for start, end in spans]
