"""Secrets: making, keeping and comparing them."""

import hashlib
import hmac
import re
import secrets

_TOKEN = re.compile(r"[A-Za-z0-9_-]{43}")


def new_token() -> str:
    return secrets.token_urlsafe(32)


def is_token(given: str) -> bool:
    """Whether it has the shape of a `new_token`."""
    return _TOKEN.fullmatch(given) is not None


def digest(words: str) -> str:
    """What is stored in place of `words`. It has one length and is storable, whatever a stranger sent."""
    return hashlib.sha256(words.encode(errors="replace")).hexdigest()


def is_secret(given: str, secret: str) -> bool:
    """Compared in constant time. `secret` is ASCII."""
    return given.isascii() and hmac.compare_digest(given, secret)
