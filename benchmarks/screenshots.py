"""How well rendered screenshots are read: python -m benchmarks.screenshots [--seed N] [--images N] [--faults]

Chromium draws light and dark SMS threads and call screens. Every third is a small, heavily compressed JPEG, as a chat
app passes it on. It exits with 1 if any sender or date is wrong.
"""

import argparse
import asyncio
import io
import shutil
import statistics
import sys
from collections import Counter, defaultdict
from random import Random

from PIL import Image
from playwright.async_api import async_playwright
from rapidfuzz import fuzz

from tests.screenshots.screens import CALLS, NOW, THREADS, make_screen, photograph
from ucc1909.adapters.ocr import recognise
from ucc1909.complaints.registers import NoHeaders
from ucc1909.nlp.screens import Line, read_screen

STYLES = THREADS + CALLS
OUTCOMES = ("right", "null", "wrong", "rightly null")


def outcome(found: object, truth: object) -> str:
    if found is None:
        return "null" if truth is not None else "rightly null"
    return "right" if found == truth else "wrong"


def passed_on(png: bytes) -> bytes:
    image, jpeg = Image.open(io.BytesIO(png)).convert("RGB"), io.BytesIO()
    image.thumbnail((540, 1170))
    image.save(jpeg, "JPEG", quality=50)
    return jpeg.getvalue()


async def measure(seed: int, images: int, *, show_faults: bool) -> bool:
    random, counts, similarities = Random(seed), defaultdict(Counter), []
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        page = await browser.new_page(device_scale_factor=2.5)
        for index in range(images):
            style, dark, hindi = STYLES[index % len(STYLES)], index % 2 == 1, index % 5 == 4
            screen = make_screen(style, random, dark=dark, hindi=hindi)
            await page.set_viewport_size({"width": random.choice([360, 390, 412]), "height": 860})
            image = await photograph(page, screen)
            lines = await recognise(passed_on(image) if index % 3 == 2 else image)
            facts = read_screen([Line(*line) for line in lines], NOW, NoHeaders())
            outcomes = {
                "sender": outcome(facts.sender and facts.sender.id, screen.sender),
                "date": outcome(facts.date, screen.when and screen.when.date()),
                "time": outcome(facts.time, screen.when and screen.when.time()),
            }
            if screen.text and hindi:
                outcomes["Hindi text"] = outcome(facts.description, None)
            elif screen.text and facts.description:
                similarities.append(fuzz.ratio(facts.description, " ".join(screen.text.split())))
                outcomes["text (98% alike)"] = "right" if similarities[-1] >= 98 else "wrong"
            elif screen.text:
                outcomes["text (98% alike)"] = "null"
            for fact, result in outcomes.items():
                counts[fact, "dark" if dark else "light"][result] += 1
            if show_faults and {"null", "wrong"} & set(outcomes.values()):
                print(index, style, outcomes, screen.sender, screen.when, facts.description, sep=" | ")
                print("   ", [line.text for line in lines])
    print(f"{'':24}", *(f"{name:>12}" for name in OUTCOMES))
    for (fact, theme), count in sorted(counts.items()):
        print(f"{fact:18}{theme:6}", *(f"{count[name]:12}" for name in OUTCOMES))
    if similarities:
        print(
            f"Similarity of the texts read: mean {statistics.mean(similarities):.1f}%, least {min(similarities):.1f}%"
        )
    return not any(count["wrong"] for (fact, _), count in counts.items() if fact in ("sender", "date"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=3)
    parser.add_argument("--images", type=int, default=56)
    parser.add_argument("--faults", action="store_true", help="show each image that was not read in full")
    options = parser.parse_args()
    sys.exit(not asyncio.run(measure(options.seed, options.images, show_faults=options.faults)))
