"""The console as an aiohttp application."""

from importlib.resources import files

from aiohttp import web

from ucc1909.gateway import pages
from ucc1909.gateway.console import access, acting, histories, lists, volume
from ucc1909.gateway.console.visit import ROOT, SANDBOX_KEY

_STATIC = {"console.css": "text/css", "icon.svg": "image/svg+xml"}


def install(app: web.Application, sandbox_key: str | None) -> None:
    """Whoever shows `sandbox_key` gets in with no password. It is never stored, so it ends with this process."""
    console = web.Application(middlewares=[pages.protect])
    console[SANDBOX_KEY] = sandbox_key or ""
    for module in (access, lists, histories, acting, volume):
        console.add_routes(module.routes)
    console.add_routes([*map(_static, _STATIC), web.get("", _to_root)])
    app.add_subapp(ROOT, console)


def _static(name: str) -> web.RouteDef:
    async def serve(request: web.Request) -> web.Response:
        return web.Response(body=body, content_type=_STATIC[name], headers={"Cache-Control": "max-age=600"})

    body = (files(__package__) / "static" / name).read_bytes()
    return web.get(f"/{name}", serve)


async def _to_root(request: web.Request) -> web.Response:
    raise web.HTTPFound(ROOT)
