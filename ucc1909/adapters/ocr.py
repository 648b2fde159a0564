"""The lines of text in an image, by the `ocr` extra."""

from enum import StrEnum

MAX_IMAGE_BYTES = 5 * 1024 * 1024


class Refusal(StrEnum):
    UNAVAILABLE = "ocr_unavailable"
    BUSY = "ocr_busy"
    TOO_LARGE = "image_too_large"
    BAD_IMAGE = "bad_image"


class ScreenshotError(Exception):
    """`code` is stable, the message is for the subscriber, and `status` is the HTTP status that fits."""

    def __init__(self, code: Refusal, message: str) -> None:
        super().__init__(message)
        self.code = code
        self.status = {Refusal.UNAVAILABLE: 501, Refusal.BUSY: 503, Refusal.TOO_LARGE: 413}.get(code, 422)


def is_available() -> bool:
    """Whether the extra is installed. Asking loads none of it."""
    return False
