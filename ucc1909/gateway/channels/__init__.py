"""The ways in. A channel checks who is calling, makes an input of the request, and renders the reply."""

import hmac


def is_secret(given: str, secret: str) -> bool:
    """Compared in constant time."""
    return given.isascii() and hmac.compare_digest(given, secret)
