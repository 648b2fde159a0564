"""Reading a JSON request, and refusing it with a JSON body that names the field."""

import json
import re
from typing import Annotated, TypeVar

from aiohttp import web
from pydantic import AfterValidator, BaseModel, Field, ValidationError

from ucc1909.complaints.numbers import subscriber_number
from ucc1909.gateway.faults import faults
from ucc1909.gateway.turn import storable

Model = TypeVar("Model", bound=BaseModel)


def _e164(written: str) -> str:
    # An unescaped + in a query arrives as a space.
    if number := subscriber_number(written) or subscriber_number(re.sub("^ ", "+", written)):
        return number
    raise ValueError("not a telephone number")


Number = Annotated[str, AfterValidator(_e164)]
Words = Annotated[str, Field(max_length=2000), AfterValidator(storable)]


class Subscriber(BaseModel):
    number: Number


async def json_body(request: web.Request) -> object:
    try:
        return json.loads(await request.read())
    except (ValueError, RecursionError):
        raise refusal(web.HTTPBadRequest, "the body is not JSON") from None


def checked(model: type[Model], given: object) -> Model:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        field, message = faults(error)[0]
        if not field:
            field, message = "body", "must be a JSON object"
        raise refusal(web.HTTPUnprocessableEntity, f"{field}: {message}", field=field) from None


def refusal(
    kind: type[web.HTTPClientError], error: str, *, field: str | None = None, headers: dict[str, str] | None = None
) -> web.HTTPClientError:
    body = {"error": error} | ({"field": field} if field else {})
    return kind(text=json.dumps(body), content_type="application/json", headers=headers)
