"""What server-rendered pages share: their look, escaping, headers, cookies and protection from forged forms.

Give the sub-application the `protect` middleware, put `{{ csrf_token }}` in each form as the field `csrf_token`,
and act on a POST only if `is_genuine`.
"""

import hmac
import ipaddress
import re
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path
from urllib.parse import urlsplit

import jinja2
from aiohttp import web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from ucc1909.gateway.http import gateway_of
from ucc1909.gateway.tokens import is_secret, is_token, new_token
from ucc1909.gateway.turn import storable

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}
# What aiohttp raises for a body that is not the form that it claims to be.
UNREADABLE = (ValueError, LookupError, AssertionError, RuntimeError, HttpProcessingError)
# The palette and the icon of every page.
LOOK = Path(__file__).with_name("look")
_BROWSER_COOKIE = "browser"
_BROWSER = web.RequestKey("browser", str)


class Templates:
    """The Jinja2 templates in a package's `templates` folder. Every value is escaped."""

    def __init__(self, package: str) -> None:
        self.environment = jinja2.Environment(
            loader=jinja2.PackageLoader(package),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
        )

    def render(self, request: web.Request, name: str, /, *, status: int = 200, **values: object) -> web.Response:
        html = self.environment.get_template(name).render(values, csrf_token=browser_digest(request, "csrf"))
        return web.Response(
            body=html.encode(errors="replace"), status=status, content_type="text/html", charset="utf-8"
        )


@web.middleware
async def protect(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Gives each browser a random secret in a cookie, and each response the headers that it has not set itself."""
    known = token_cookie(request, _BROWSER_COOKIE)
    secret = request[_BROWSER] = known or new_token()

    def finish(response: web.StreamResponse) -> web.StreamResponse:
        for name, value in HEADERS.items():
            response.headers.setdefault(name, value)
        if not known and response.content_type == "text/html":
            set_cookie(request, response, _BROWSER_COOKIE, secret)
        return response

    try:
        return finish(await handler(request))
    except web.HTTPException as refusal:
        finish(refusal)
        raise


def is_genuine(request: web.Request, form: Mapping[str, object]) -> bool:
    """Whether a posted form came from one of our pages in this very browser."""
    return _is_same_origin(request) and is_secret(str(form.get("csrf_token", "")), browser_digest(request, "csrf"))


def typed(value: str) -> str:
    """A posted field as its writer saw it. Browsers count a line break as one character, and send two."""
    return storable(value).replace("\r\n", "\n").strip()


def redirect(root: str, path: str) -> web.Response:
    return web.Response(status=303, headers={"Location": root + path})


def leading_to(root: str, *paths: str) -> list[web.RouteDef]:
    async def lead(request: web.Request) -> web.Response:
        raise web.HTTPFound(request.rel_url.with_path(root).with_query(request.query))

    return [web.get(path, lead) for path in paths]


def look_routes(package: str, style_sheet: str) -> list[web.RouteDef]:
    """The icon, and a sheet from the package's `static` folder with the palette in front."""
    sheet = (LOOK / "palette.css").read_bytes() + (files(package) / "static" / style_sheet).read_bytes()
    return [
        _fixed(style_sheet, sheet, "text/css"),
        _fixed("icon.svg", (LOOK / "icon.svg").read_bytes(), "image/svg+xml"),
    ]


def browser_digest(request: web.Request, words: str) -> str:
    """A digest under the browser's secret. Any node can repeat it with the request in hand, and nobody without."""
    return hmac.new(request[_BROWSER].encode(), words.encode(errors="replace"), "sha256").hexdigest()


def client_address(request: web.Request) -> str:
    """The network address to count against. Only a header's last entry is our proxy's; the rest can be forged."""
    header = gateway_of(request).settings.client_address_header
    forwarded = ",".join(request.headers.getall(header, ())) if header else ""
    return _network(forwarded.rpartition(",")[2]) or _network(request.remote or "") or "unknown"


def cookie(request: web.Request, name: str) -> str | None:
    return request.cookies.get(_cookie_name(request, name))


def token_cookie(request: web.Request, name: str) -> str | None:
    """The cookie, if it has the shape of a `new_token`."""
    value = cookie(request, name)
    return value if value and is_token(value) else None


def set_cookie(
    request: web.Request, response: web.StreamResponse, name: str, value: str, *, seconds: int | None = None
) -> None:
    """It lasts until the browser closes, or for `seconds`; 0 deletes it."""
    response.set_cookie(
        _cookie_name(request, name), value, max_age=seconds, httponly=True, samesite="Lax", secure=_is_https(request)
    )


def _fixed(name: str, body: bytes, content_type: str) -> web.RouteDef:
    async def serve(request: web.Request) -> web.Response:
        return web.Response(body=body, content_type=content_type, headers={"Cache-Control": "max-age=600"})

    return web.get(f"/{name}", serve)


def _cookie_name(request: web.Request, name: str) -> str:
    # With this prefix, a browser lets no neighbouring subdomain plant the cookie.
    return f"{'__Host-' if _is_https(request) else ''}ucc1909_{name}"


def _is_https(request: web.Request) -> bool:
    return urlsplit(gateway_of(request).settings.public_url or "").scheme == "https"


def _is_same_origin(request: web.Request) -> bool:
    """As far as the browser says. An old one says nothing, and the token alone decides."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site in ("same-origin", "none")
    origin = request.headers.get("Origin")
    ours = (request.host, urlsplit(gateway_of(request).settings.public_url or "").netloc or request.host)
    return origin is None or origin.partition("://")[2] in ours


def _network(written: str) -> str | None:
    """An address, perhaps with a port. One IPv6 customer holds a whole /64."""
    bare = re.sub(r"^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$", r"\1\2", written.strip())
    try:
        address = ipaddress.ip_address(bare)
    except ValueError:
        return None
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.ip_network((address.packed, 64), strict=False))
    return str(address)
