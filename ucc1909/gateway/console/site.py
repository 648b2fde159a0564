"""The console as an aiohttp application."""

from aiohttp import web

from ucc1909.gateway import pages
from ucc1909.gateway.console import access, acting, histories, lists, volume
from ucc1909.gateway.console.visit import ROOT, SANDBOX_KEY


def install(app: web.Application, sandbox_key: str | None) -> None:
    """Whoever shows `sandbox_key` gets in with no password. It is never stored, so it ends with this process."""
    console = web.Application(middlewares=[pages.protect])
    console[SANDBOX_KEY] = sandbox_key or ""
    for module in (access, lists, histories, acting, volume):
        console.add_routes(module.routes)
    console.add_routes(pages.look_routes(__package__, "console.css") + pages.leading_to(ROOT, ""))
    app.add_subapp(ROOT, console)
