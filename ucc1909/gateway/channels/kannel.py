"""Kannel's requests: an SMS that came by SMPP, and a report of delivery."""

import re
from urllib.parse import parse_qsl

import structlog
from aiohttp import web

from ucc1909.adapters.sms.kannel import REPORT_PATH, REPORTS
from ucc1909.complaints.numbers import subscriber_number
from ucc1909.dialogs.messages import Act, Input
from ucc1909.gateway.channels import reports
from ucc1909.gateway.http import gateway_of
from ucc1909.gateway.settings import revealed
from ucc1909.gateway.tokens import is_secret
from ucc1909.gateway.turn import Inbound

CARRIER = "kannel"

_CODECS = {"": "utf-8", "UTF-8": "utf-8", "UTF-16BE": "utf-16-be", "ISO-8859-1": "latin-1", "WINDOWS-1252": "cp1252"}
# The elements of a user data header that mark a part of a long SMS, with their lengths. The last byte is its place.
_CONCATENATION = {0x00: 3, 0x08: 4}
# Of a receipt or a refusal. Only the code is kept, since the rest of a receipt quotes the text.
_ERROR_CODE = re.compile(r"(?:\berr:|\ANACK/(?=0x))((?:0x)?[0-9A-Fa-f]{1,8})\b")

log = structlog.get_logger()


def routes() -> list[web.RouteDef]:
    return [
        web.post("/kannel/sms", _sms),
        web.get(REPORT_PATH.format(id=r"{id:\d{1,18}}", resends=r"{resends:\d}"), _report, allow_head=False),
    ]


async def _sms(request: web.Request) -> web.Response:
    query = _trusted_query(request)
    id, address = query.get("id", ""), query.get("from", "")
    if not re.fullmatch(r"[!-~]{1,100}", id) or "from" not in query:
        raise web.HTTPBadRequest(text="The address needs id=%I and from=%p.")
    # SMPP often gives an international number without its plus.
    subscriber = subscriber_number(address) or subscriber_number(f"+{address.strip()}")
    text = _decoded(await request.read(), query.get("charset", ""))
    if subscriber is None or text is None:
        log.info("ignored an SMS", cause="its sender is no subscriber" if subscriber is None else "it holds no text")
    else:
        input = Input(Act.TEXT, text, part=_place(query.get("udh", "").encode("latin-1", "replace")))
        await gateway_of(request).turn(Inbound(subscriber=subscriber, input=input, key=f"kannel:{id}", carrier=CARRIER))
    return _taken()


async def _report(request: web.Request) -> web.Response:
    query = _trusted_query(request)
    if status := next((name for code, name in REPORTS.items() if str(code) == query.get("status")), None):
        error = _ERROR_CODE.search(query.get("answer", "")) if status != "delivered" else None
        # A text that the SMSC refused may pass once its template is mended. An undelivered one has had all its tries.
        await reports.record(request, status, error[1] if error else None, may_pass=status == "failed")
    return _taken()


def _trusted_query(request: web.Request) -> dict[str, str]:
    """One character for each byte, since a user data header is not text."""
    query = dict(parse_qsl(request.rel_url.raw_query_string, keep_blank_values=True, encoding="latin-1"))
    secret = revealed(gateway_of(request).settings.kannel_secret)
    if not (secret and is_secret(query.get("secret", ""), secret)):
        # Kannel itself logs nothing, and loses the message after an hour of this.
        log.warning("a request to /kannel lacks UCC1909_KANNEL_SECRET")
        raise web.HTTPForbidden(text="The secret is not UCC1909_KANNEL_SECRET.")
    return query


def _decoded(body: bytes, charset: str) -> str | None:
    """None for binary data. A broken character costs only itself."""
    if codec := _CODECS.get(charset.upper()):
        return body.decode(codec, "replace")
    # Some networks label plain text as binary.
    text = body.decode("utf-8", "replace")
    return text if text and "\ufffd" not in text and "".join(text.split()).isprintable() else None


def _place(header: bytes) -> int | None:
    """Where in a long SMS this part belongs. Kannel passes a part on alone when it has given up on the others."""
    elements = header[1:]
    while len(elements) >= 2:
        kind, end = elements[0], 2 + elements[1]
        data, elements = elements[2:end], elements[end:]
        if len(data) == _CONCATENATION.get(kind) and data[-2] > 1:
            return data[-1] or None
    return None


def _taken() -> web.Response:
    """Kannel counts a 204 as a failure."""
    return web.Response(text="")
