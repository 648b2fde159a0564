"""JSON logs that hold no phone number, message text or secret."""

import datetime as dt
import logging
import sys
import traceback
from contextlib import suppress
from pathlib import Path

import structlog
from structlog.typing import EventDict

from ucc1909.adapters.store import quick_json


def configure(level: str = "info") -> None:
    structlog.configure(
        processors=[structlog.processors.add_log_level, _exception_without_its_message, _as_line],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=lambda *_: _Lines(sys.stderr),
        cache_logger_on_first_use=True,
    )
    logging.basicConfig(level=logging.WARNING, handlers=[_LibraryLogs()], force=True)


class _Lines(structlog.WriteLogger):
    """A line that cannot be written, as on a full disk, is lost. It must not fail a request or end a worker."""

    def msg(self, message: str) -> None:
        with suppress(OSError):
            super().msg(message)

    log = debug = info = warning = error = critical = exception = msg


class _LibraryLogs(logging.Handler):
    """A library's message without its arguments, which may quote a request."""

    def emit(self, record: logging.LogRecord) -> None:
        message = str(record.msg).partition("\n")[0]
        structlog.get_logger().log(record.levelno, message, source=record.name, exc_info=record.exc_info)


def _as_line(logger: object, method: str, entry: EventDict) -> str:
    entry["timestamp"] = dt.datetime.now(dt.UTC)
    return quick_json.dumps(entry, default=_as_text)


def _as_text(value: object) -> str:
    return value.isoformat().replace("+00:00", "Z") if isinstance(value, dt.datetime) else repr(value)


def _exception_without_its_message(logger: object, method: str, entry: EventDict) -> EventDict:
    """The type and the place are enough to find a fault; the message may quote what a subscriber wrote."""
    info = entry.pop("exc_info", None)
    error = info[1] if isinstance(info, tuple) else sys.exception() if info else None
    if error is not None:
        cause = getattr(error, "orig", None)
        entry["error"] = type(error).__name__
        if cause is not None:
            entry["cause"] = getattr(cause, "sqlite_errorname", None) or type(cause).__name__
        frames = traceback.extract_tb(error.__traceback__)[-8:]
        entry["at"] = [f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames]
    return entry
