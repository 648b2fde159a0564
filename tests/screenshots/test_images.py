import asyncio
import datetime as dt
import io
import subprocess
import sys
import threading
from random import Random

import pytest

from tests.chromium import page  # noqa: F401
from tests.screenshots.screens import NOW, make_screen
from ucc1909.adapters import ocr
from ucc1909.complaints.calendar import INDIA
from ucc1909.gateway.screenshots import MAX_IMAGE_BYTES, Refusal, ScreenshotError, is_available, read_screenshot
from ucc1909.nlp.facts import Facts

if not is_available():
    pytest.skip("the ocr extra is not installed", allow_module_level=True)

from PIL import ExifTags, Image, ImageDraw

SPAM = "Personal loan offer, call 9700011122"


def saved(image, kind="PNG", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def small_thread(mode="L", paper="white", ink="black"):
    image = Image.new(mode, (480, 200), paper)
    draw = ImageDraw.Draw(image)
    for place, text in [((110, 15), "AX-QWKRNS"), ((195, 80), "Yesterday"), ((25, 140), SPAM)]:
        draw.text(place, text, ink, font_size=20)
    return image


def on_its_side():
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    return saved(small_thread().rotate(90, expand=True), "JPEG", exif=exif)


def page_of_text():
    image = Image.new("L", (900, 700), "white")
    ImageDraw.Draw(image).text((5, 5), f"{SPAM * 4}\n" * 35, font_size=12, spacing=8)
    return saved(image)


async def refusal(image):
    with pytest.raises(ScreenshotError) as refused:
        await ocr.recognise(image)
    return refused.value


@pytest.mark.parametrize(
    ("style", "dark", "hindi"), [("pills", True, False), ("side_times", False, True), ("call_details", False, False)]
)
async def test_a_rendered_screen_is_read(start_rig, page, style, dark, hindi):  # noqa: F811
    rig, screen = await start_rig(NOW.replace(tzinfo=INDIA)), make_screen(style, Random(3), dark=dark, hindi=hindi)
    await page.set_viewport_size({"width": 780, "height": 1000})
    await page.set_content(screen.html)
    await page.add_style_tag(content="body {zoom: 2; height: 500px}")
    facts = await read_screenshot(rig.gateway, await page.screenshot())
    assert (facts.sender.id, facts.date, facts.time) == (screen.sender, screen.when.date(), screen.when.time())
    assert facts.description == (" ".join(screen.text.split()) if screen.text and not hindi else None)


@pytest.mark.parametrize(
    "make",
    [
        pytest.param(on_its_side, id="rotated JPEG"),
        pytest.param(lambda: saved(small_thread("RGB", "black", "white"), "WEBP"), id="dark WebP"),
        pytest.param(lambda: saved(small_thread("RGBA", (0, 0, 0, 0), "black")), id="black on clear"),
        pytest.param(lambda: saved(small_thread("RGBA", (255, 255, 255, 0), "white")), id="white on clear"),
        pytest.param(lambda: saved(small_thread("I", 60000, 9000).convert("I;16")), id="16 bits"),
    ],
)
async def test_however_it_was_saved_it_reads_the_same(rig, make):
    facts = await read_screenshot(rig.gateway, make())
    assert (facts.sender.id, facts.date, facts.description) == ("QWKRNS", dt.date(2026, 12, 20), SPAM)
    assert (facts.rtns, facts.category) == (("+919700011122",), 1)


async def test_a_blank_image_says_nothing(rig):
    assert await read_screenshot(rig.gateway, saved(Image.new("L", (100, 100)))) == Facts()


@pytest.mark.parametrize(
    ("make", "code", "cause"),
    [
        (lambda: b"", Refusal.BAD_IMAGE, "not a PNG"),
        (lambda: b"Loan offer", Refusal.BAD_IMAGE, "not a PNG"),
        (lambda: saved(small_thread(), "GIF"), Refusal.BAD_IMAGE, "not a PNG"),
        (lambda: saved(small_thread())[:1000], Refusal.BAD_IMAGE, "cut short"),
        (lambda: saved(small_thread(), "JPEG")[:2000], Refusal.BAD_IMAGE, "cut short"),
        (lambda: saved(small_thread(), "WEBP")[:1000], Refusal.BAD_IMAGE, "cut short"),
        (lambda: saved(Image.new("L", (1, 5000))), Refusal.BAD_IMAGE, "narrow"),
        (lambda: bytes(MAX_IMAGE_BYTES + 1), Refusal.TOO_LARGE, "5 MB"),
        (page_of_text, Refusal.TOO_LARGE, "too much text"),
        # Only the header is there, so it was refused undecoded.
        (lambda: saved(Image.new("1", (4001, 4000)))[:100], Refusal.TOO_LARGE, "16 megapixels"),
    ],
)
async def test_a_bad_file_is_refused_with_the_cause(make, code, cause):
    error = await refusal(make())
    assert error.code is code
    assert cause in str(error)


async def test_a_full_queue_is_busy_until_it_drains():
    blank, go_on = saved(Image.new("L", (100, 100))), threading.Event()
    ocr._worker.submit(go_on.wait, 30)
    reads = [asyncio.create_task(ocr.recognise(blank)) for _ in range(ocr.MAX_IMAGES_AT_ONCE + 1)]
    [turned_away], waiting = await asyncio.wait(reads, return_when=asyncio.FIRST_COMPLETED)
    go_on.set()
    assert turned_away.exception().code is Refusal.BUSY
    assert await asyncio.gather(*waiting) == [[]] * ocr.MAX_IMAGES_AT_ONCE
    assert await ocr.recognise(blank) == []


async def test_without_the_extra_it_says_so(monkeypatch):
    monkeypatch.setattr(ocr, "is_available", lambda: False)
    assert (await refusal(b"")).code is Refusal.UNAVAILABLE


def test_the_extra_loads_on_first_use_and_leaves_no_file(tmp_path):
    program = """
import asyncio, sys
from ucc1909.adapters import ocr
assert ocr.is_available() and not {"PIL", "cv2", "onnxruntime", "rapidocr"} & set(sys.modules)
print(asyncio.run(ocr.recognise(sys.stdin.buffer.read()))[0].text)
"""
    home = {"HOME": str(tmp_path), "TMPDIR": str(tmp_path)}
    image = saved(small_thread())
    run = subprocess.run([sys.executable, "-c", program], input=image, env=home, cwd=tmp_path, capture_output=True)
    assert (run.stdout, run.stderr) == (b"AX-QWKRNS\n", b"")
    assert not list(tmp_path.iterdir())
