"""The GSM-7 alphabet. One character outside it more than halves what an SMS holds."""

import re

_BASIC = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§"
    "¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_DOUBLE = frozenset("^{}\\[]~|€\f")
_ANY_DOUBLE = re.compile(f"[{re.escape(''.join(sorted(_DOUBLE)))}]")
_STAND_INS = str.maketrans(
    {"₹": "Rs ", "‘": "'", "’": "'", "`": "'", "“": '"', "”": '"', "–": "-", "—": "-", "…": "..."}
)


def is_gsm(text: str) -> bool:
    return set(text) <= _BASIC | _DOUBLE


def length(text: str) -> int:
    return len(text) + len(_ANY_DOUBLE.findall(text))


def plain(text: str) -> str:
    """`text` in GSM-7, unless that would lose letters, as it would of Hindi."""
    text = text.translate(_STAND_INS)
    if any(char.isalpha() and not is_gsm(char) for char in text):
        return text
    return "".join(filter(is_gsm, text))


def cut(text: str, most: int) -> str:
    text = text[: most - 2]
    while length(text) > most - 2:
        text = text[:-1]
    return text.rstrip() + ".."
