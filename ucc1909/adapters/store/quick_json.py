"""JSON by orjson, and by the standard library for what orjson refuses, such as a lone surrogate."""

import json
from typing import Any

import orjson


def dumps(value: object) -> str:
    try:
        # Non-string keys include the members of a `StrEnum`.
        return orjson.dumps(value, option=orjson.OPT_NON_STR_KEYS).decode()
    except orjson.JSONEncodeError:
        return json.dumps(value, separators=(",", ":"))


def loads(text: str) -> Any:
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError:
        return json.loads(text)
