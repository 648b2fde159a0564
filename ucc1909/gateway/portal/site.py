"""The portal as an aiohttp application."""

from importlib.resources import files

from aiohttp import web

from ucc1909.gateway import pages
from ucc1909.gateway.portal import complain, headers, own_complaints, preferences, sign_in
from ucc1909.gateway.portal.visit import ROOT

_STATIC = {"portal.css": "text/css", "icon.svg": "image/svg+xml"}


def install(app: web.Application) -> None:
    portal = web.Application(middlewares=[pages.protect])
    for module in (complain, sign_in, own_complaints, preferences, headers):
        portal.add_routes(module.routes)
    portal.add_routes(map(_static, _STATIC))
    # The second is what a reload asks for after an upload.
    portal.add_routes(web.get(path, _to_form) for path in ("", "/screenshot"))
    app.add_subapp(ROOT, portal)


def _static(name: str) -> web.RouteDef:
    body = (files(__package__) / "static" / name).read_bytes()

    async def serve(request: web.Request) -> web.Response:
        return web.Response(body=body, content_type=_STATIC[name], headers={"Cache-Control": "max-age=600"})

    return web.get(f"/{name}", serve)


async def _to_form(request: web.Request) -> web.Response:
    raise web.HTTPFound(ROOT)
