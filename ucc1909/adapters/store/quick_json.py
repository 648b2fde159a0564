"""JSON by orjson, and by the standard library for what orjson refuses, such as a lone surrogate."""

import json
from collections.abc import Callable
from typing import Any

import orjson

# Non-string keys include the members of a `StrEnum`.
_OPTIONS = orjson.OPT_NON_STR_KEYS | orjson.OPT_UTC_Z


def dumps(value: object, default: Callable[[Any], object] | None = None) -> str:
    try:
        return orjson.dumps(value, default, _OPTIONS).decode()
    except orjson.JSONEncodeError:
        return json.dumps(value, default=default, separators=(",", ":"))


def loads(text: str) -> Any:
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError:
        return json.loads(text)
