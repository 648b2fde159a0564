"""The lines of text in an image, by the `ocr` extra. Nothing of the extra is imported until the first image."""

import asyncio
import io
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from enum import StrEnum
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import structlog

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_IMAGE_BYTES = 5 * 1024 * 1024
MAX_PIXELS = 16_000_000
MAX_LINES = 120
MAX_IMAGES_AT_ONCE = 4

_FORMATS = ("PNG", "JPEG", "WEBP")
# Lines are found in a small copy, which is much quicker, and then read from a sharper one.
_FINDING_PIXELS = 700_000
_READING_PIXELS = 3_000_000
_SHORTEST_SIDE = 64
_MAX_ASPECT = 12
# Reading takes time by the length of the lines, here in line heights. This is some 3,000 characters.
_MOST_TEXT = 1200
# The model reads in steps of a sixth of a line's height. More than this with no character is more than an emoji.
_LONGEST_BLANK = 10
_EDGE_CONTRAST = 6

log = structlog.get_logger()
_worker = ThreadPoolExecutor(1, thread_name_prefix="ocr")
_places = threading.BoundedSemaphore(MAX_IMAGES_AT_ONCE)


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


class Recognised(NamedTuple):
    """The fields of `nlp.screens.Line`, which says what they mean."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    panel_top: float
    confidences: tuple[float, ...]


@cache
def is_available() -> bool:
    """Whether the extra is installed. Asking loads none of it."""
    return all(map(find_spec, ("PIL", "onnxruntime", "rapidocr")))


async def recognise(data: bytes) -> list[Recognised]:
    """Images are read one at a time on a thread of their own, so that they never crowd out a complaint."""
    if not is_available():
        log.warning("screenshots need the ocr extra: pip install 'ucc1909[ocr]'")
        raise _unavailable()
    if len(data) > MAX_IMAGE_BYTES:
        raise ScreenshotError(Refusal.TOO_LARGE, f"The image is over {MAX_IMAGE_BYTES >> 20} MB. Send a smaller one.")
    image = await asyncio.to_thread(_opened, data)
    if not _places.acquire(blocking=False):
        raise ScreenshotError(Refusal.BUSY, "Other screenshots are being read. Try again soon, or type the details.")
    job = _worker.submit(_read, image)
    # The place is held until the work ends, even if its caller has gone.
    job.add_done_callback(lambda _: _places.release())
    return await asyncio.wrap_future(job)


def _opened(data: bytes) -> "Image":
    """The image with only its header read."""
    from PIL import Image, UnidentifiedImageError

    too_large = ScreenshotError(Refusal.TOO_LARGE, f"The image is over {MAX_PIXELS // 10**6} megapixels. Crop it.")
    try:
        image = Image.open(io.BytesIO(data), formats=_FORMATS)
    except Image.DecompressionBombError:
        raise too_large from None
    except UnidentifiedImageError:
        raise ScreenshotError(Refusal.BAD_IMAGE, "The file is not a PNG, JPEG or WebP image.") from None
    except Exception:
        raise _damaged() from None
    short, long = sorted(image.size)
    if short * long > MAX_PIXELS:
        raise too_large
    if short < _SHORTEST_SIDE or long > short * _MAX_ASPECT:
        raise ScreenshotError(Refusal.BAD_IMAGE, "The image is too small or narrow to read. Send one whole screen.")
    return image


def _read(opened: "Image") -> list[Recognised]:
    find, _ = _models()
    import numpy as np

    image = _decoded(opened)
    small = _within(image, _FINDING_PIXELS)
    found = find(np.asarray(small.convert("RGB"))).boxes
    if found is None:
        return []
    widths, heights = np.ptp(found, axis=1).T
    if len(found) > MAX_LINES or (widths / heights).sum() > _MOST_TEXT:
        raise ScreenshotError(Refusal.TOO_LARGE, "The image has too much text. Crop it to the spam.")
    lines = []
    for corners in found * (image.width / small.width):
        (left, top), (right, bottom) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
        text, confidences = _characters(image.crop((left, top, right, bottom)))
        lengths = (left, top, right, bottom, _panel_top(image, left, (top + bottom) / 2))
        left, top, right, bottom, panel_top = (length / image.width for length in lengths)
        lines.append(Recognised(text, left, top, right, bottom, panel_top, confidences))
    return lines


def _characters(line: "Image") -> tuple[str, tuple[float, ...]]:
    """The model passes over a script that it doesn't know in silence, so a line with a hole in it ends in U+FFFD."""
    import numpy as np
    from rapidocr.ch_ppocr_rec import TextRecInput

    _, read = _models()
    result = read(TextRecInput(np.asarray(_dark_on_light(line).convert("RGB")), return_word_box=True))
    text, words = result.txts[0], result.word_results[0]
    confidences = tuple(words.confs[: len(text)])
    steps = [0, *chain(*words.word_cols), words.line_txt_len]
    if not text.strip() or any(after - before > _LONGEST_BLANK for before, after in pairwise(steps)):
        return text + "\ufffd", (*confidences, 0.0)
    return text, confidences


def _panel_top(image: "Image", x: float, y: float) -> int:
    """How far up the shade just left of this point runs without an edge."""
    from PIL import Image

    right = max(round(x), 1)
    strip = image.crop((max(right - 1 - image.width // 150, 0), 0, right, round(y) + 1))
    shades = strip.resize((1, strip.height), Image.Resampling.BOX).tobytes()
    return max((row for row, shade in enumerate(shades) if abs(shade - shades[-1]) > _EDGE_CONTRAST), default=0)


def _decoded(opened: "Image") -> "Image":
    """Upright, opaque and grey."""
    from PIL import Image, ImageOps, ImageStat

    try:
        image = ImageOps.exif_transpose(opened)
        if image.mode.startswith("I"):
            image = image.point(lambda level: level / 256)
        grey, opacity = image.convert("RGBA").convert("LA").split()
    except Exception:
        # Each decoder has its own way to fail.
        raise _damaged() from None
    is_pale = opacity.getbbox() and ImageStat.Stat(grey, opacity).mean[0] > 127
    return _within(Image.composite(grey, Image.new("L", grey.size, 0 if is_pale else 255), opacity), _READING_PIXELS)


def _within(image: "Image", pixels: int) -> "Image":
    scale = min((pixels / (image.width * image.height)) ** 0.5, 1)
    return image.resize((round(image.width * scale), round(image.height * scale)))


def _dark_on_light(line: "Image") -> "Image":
    from PIL import ImageOps, ImageStat

    line = ImageOps.autocontrast(line)
    return ImageOps.invert(line) if ImageStat.Stat(line).median[0] < 128 else line


@cache
def _models() -> tuple[Any, Any]:
    """The line finder and the line reader. Given its own files by path, RapidOCR downloads nothing."""
    # Otherwise ONNX Runtime stores a device identifier and reports its use to Microsoft.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    try:
        import cv2
        from rapidocr import RapidOCR

        cv2.setNumThreads(1)
        models = files("rapidocr") / "models"
        engine: Any = RapidOCR(
            params={
                "Global.log_level": "critical",
                "EngineConfig.onnxruntime.intra_op_num_threads": 1,
                "EngineConfig.onnxruntime.inter_op_num_threads": 1,
                "Det.model_path": str(models / "PP-OCRv6_det_small.onnx"),
                "Det.limit_side_len": _SHORTEST_SIDE,
                "Rec.model_path": str(models / "PP-OCRv6_rec_small.onnx"),
                "Rec.rec_batch_num": 1,
            }
        )
        # Its two stages are used apart, since the whole hides unreadable lines and each character's confidence.
        return engine._load_det_model(), engine._load_rec_model()
    except Exception:
        log.exception("the ocr extra failed to load")
        raise _unavailable() from None


def _unavailable() -> ScreenshotError:
    return ScreenshotError(Refusal.UNAVAILABLE, "Screenshots cannot be read here. Type the details instead.")


def _damaged() -> ScreenshotError:
    return ScreenshotError(Refusal.BAD_IMAGE, "The image is damaged or cut short. Send it again.")
