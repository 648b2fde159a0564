"""JSON by orjson, and by the standard library for what orjson refuses, such as a lone surrogate."""

import json
from collections.abc import Callable
from typing import Any

import orjson


def dumps(value: object, default: Callable[[Any], object] | None = None) -> str:
    try:
        # Non-string keys include the members of a `StrEnum`.
        return orjson.dumps(value, default, orjson.OPT_NON_STR_KEYS).decode()
    except orjson.JSONEncodeError:
        return json.dumps(value, default=default, separators=(",", ":"))


def loads(text: str) -> Any:
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError:
        return json.loads(text)
