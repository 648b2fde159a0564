"""People's names and passwords. Hashing is slow on purpose, so a server does it off the event loop."""

import re
import secrets
import unicodedata

from cryptography.exceptions import InvalidKey
from cryptography.hazmat.primitives.kdf.argon2 import Argon2id

SHORTEST, LONGEST = 12, 200
SANDBOX_PERSON = "sandbox"
# Histories already have these as actors.
_RESERVED = {SANDBOX_PERSON, "desk", "ledger", "subscriber", "timer"}


def checked_name(written: str) -> str:
    name = written.strip().lower()
    if not re.fullmatch(r"[a-z0-9][a-z0-9._@-]{0,63}", name):
        raise ValueError("a name is up to 64 letters, digits and . _ @ -, and starts with a letter or digit")
    if name in _RESERVED:
        raise ValueError(f"histories use {name} for something else")
    return name


def check_new(password: str, name: str) -> None:
    if not SHORTEST <= len(password) <= LONGEST:
        raise ValueError(f"a password has {SHORTEST} to {LONGEST} characters")
    if not password.isprintable() or password != password.strip():
        raise ValueError("a password has no control characters, and no spaces at its ends")
    if len(set(password.lower().replace(name, ""))) < SHORTEST // 2:
        raise ValueError("this password is too easy to guess")


def hashed(password: str) -> str:
    """With the costs that OWASP gives for Argon2id. A hash records its own, so they can be raised later."""
    kdf = Argon2id(salt=secrets.token_bytes(16), length=32, iterations=2, lanes=1, memory_cost=19 * 1024)
    return kdf.derive_phc_encoded(_encoded(password))


def matches(password: str, known: str | None) -> bool:
    if known is None:
        # As slow as for a real name, so the time tells nobody which names exist.
        hashed(password)
        return False
    try:
        Argon2id.verify_phc_encoded(_encoded(password), known)
    except InvalidKey:
        return False
    return True


def _encoded(password: str) -> bytes:
    # Keyboards compose the same letter in different ways.
    return unicodedata.normalize("NFKC", password).encode(errors="replace")
