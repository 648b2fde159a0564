"""A header that a caller spells out."""

import re

from ucc1909.complaints.registers import HeaderRegister
from ucc1909.complaints.senders import Sender

_LETTERS = re.compile(r"(?<![\w'])[A-Za-z](?:[ ,.-]+[A-Za-z]){5}(?![\w'])")


def spelled_header(text: str, headers: HeaderRegister) -> Sender | None:
    """The header that `text` spells letter by letter."""
    spelled = _LETTERS.search(text)
    return Sender(re.sub(r"\W", "", spelled[0]).upper()) if spelled else None
