"""The words of our replies, by language, and how to know them when they come back."""

import tomllib
from importlib.resources import files

from ucc1909.gateway.channels.mail.labels import labelled

WORDING = tomllib.loads((files(__package__) / "wording.toml").read_text(encoding="utf-8"))
_OPENINGS = tuple(words["opening"] for words in WORDING.values())


def without_ours(text: str) -> str:
    """`text` without a reply of ours, but with the format that ends one, which may have been filled in."""
    kept, is_ours = [], False
    for line in text.split("\n"):
        is_ours = line.startswith(_OPENINGS) or (is_ours and not labelled(line))
        if not is_ours:
            kept.append(line)
    return "\n".join(kept)
