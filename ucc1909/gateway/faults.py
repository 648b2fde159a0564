"""What pydantic found wrong, without its wrapping and without the values."""

from pydantic import ValidationError


def faults(error: ValidationError) -> list[tuple[str, str]]:
    """Each fault's field and message. The field is empty for a fault of the whole."""
    return [
        (str(fault["loc"][0]) if fault["loc"] else "", fault["msg"].removeprefix("Value error, "))
        for fault in error.errors()
    ]
