"""A screenshot of an SMS or a call log, read into facts for the subscriber to confirm."""

from ucc1909.adapters.ocr import MAX_IMAGE_BYTES, Refusal, ScreenshotError, is_available
from ucc1909.gateway.core import Gateway
from ucc1909.nlp.facts import Facts

__all__ = ["MAX_IMAGE_BYTES", "Refusal", "ScreenshotError", "is_available", "read_screenshot"]


async def read_screenshot(gateway: Gateway, image: bytes) -> Facts:
    """What `image` shows; whatever is doubtful is None. Files and keeps nothing. Raises `ScreenshotError`."""
    raise ScreenshotError(Refusal.UNAVAILABLE, "Screenshots cannot be read here. Type the details instead.")
