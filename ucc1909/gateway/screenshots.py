"""A screenshot of an SMS or a call log, read into facts for the subscriber to confirm."""

from dataclasses import replace

from ucc1909.adapters.ocr import MAX_IMAGE_BYTES, Refusal, ScreenshotError, is_available, recognise
from ucc1909.complaints.calendar import INDIA
from ucc1909.gateway.core import Gateway, shared_reader
from ucc1909.gateway.records import Records
from ucc1909.nlp.facts import Expect, Facts
from ucc1909.nlp.screens import Line, read_screen

__all__ = ["MAX_IMAGE_BYTES", "Refusal", "ScreenshotError", "is_available", "read_screenshot"]


async def read_screenshot(gateway: Gateway, image: bytes) -> Facts:
    """What `image` shows; whatever is doubtful is None. Files and keeps nothing. Raises `ScreenshotError`."""
    lines = [Line(*recognised) for recognised in await recognise(image)]

    def understand(records: Records) -> Facts:
        now = records.now.astimezone(INDIA)
        facts = read_screen(lines, now, records.headers)
        if not facts.description:
            return facts
        said = shared_reader().read(facts.description, Expect.DESCRIPTION, now.date(), headers=records.headers)
        return replace(facts, rtns=said.rtns, brand=said.brand, category=said.category)

    return await gateway.consult(understand)
