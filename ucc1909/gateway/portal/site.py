"""The portal as an aiohttp application."""

from aiohttp import web

from ucc1909.gateway import pages
from ucc1909.gateway.portal import complain, headers, own_complaints, preferences, sign_in
from ucc1909.gateway.portal.visit import ROOT


def install(app: web.Application) -> None:
    portal = web.Application(middlewares=[pages.protect])
    for module in (complain, sign_in, own_complaints, preferences, headers):
        portal.add_routes(module.routes)
    portal.add_routes(pages.look_routes(__package__, "portal.css"))
    # The second is what a reload asks for after an upload.
    portal.add_routes(pages.leading_to(ROOT, "", "/screenshot"))
    app.add_subapp(ROOT, portal)
