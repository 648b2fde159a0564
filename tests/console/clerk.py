"""A person at the console, over plain HTTP."""

import html
import re
from dataclasses import dataclass
from urllib.parse import urljoin

from ucc1909.adapters.store import console_people
from ucc1909.gateway.console import passwords

PASSWORD = "six monsoon kites"


def add_person(rig, name, password=PASSWORD):
    with rig.gateway.database.transaction() as connection:
        console_people.save(connection, name, passwords.hashed(password))


async def hand_over(office, urn, **facts):
    usual = {"tap": "Jio", "urn": urn, "complainant": "7000000009", "sender": "9000000001", "ucc_date": "2026-12-21"}
    return await office.rig.api("/desk/handovers", usual | facts)


@dataclass
class Page:
    status: int
    path: str
    html: str

    @property
    def text(self):
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", self.html)).split())

    @property
    def older(self):
        link = re.search(r'rel="next" href="([^"]*)"', self.html)
        return link and urljoin(self.path, html.unescape(link[1]))

    @property
    def urns(self):
        return re.findall(r'href="/console/(?:complaints|cases)/\d+">([^<]*)<', self.html)

    def form(self, marker):
        """The address and hidden fields of the first form with this action, or whose address ends so."""
        for path, inside in re.findall(r'<form[^>]* action="([^"]*)"(.*?)</form>', self.html, re.DOTALL):
            hidden = {name: html.unescape(v) for name, v in re.findall(r'"hidden" name="(\w+)" value="(.*?)"', inside)}
            if hidden.get("action") == marker or path.endswith(marker):
                return path, hidden
        raise LookupError(f"no form for {marker} in: {self.text}")


class Clerk:
    def __init__(self, session):
        self.session = session

    async def get(self, path="", **query):
        return await self._page(self.session.get(urljoin("/console/", path), params=query))

    async def submit(self, page, marker, headers=None, **fields):
        path, hidden = page.form(marker)
        return await self._page(self.session.post(path, data=hidden | fields, headers=headers))

    async def act(self, path, action, **fields):
        return await self.submit(await self.get(path), action, **fields)

    async def sign_in(self, name, password=PASSWORD, **more):
        return await self.act("sign-in", "sign-in", name=name, password=password, **more)

    async def is_in(self):
        return (await self.get()).path == "/console/"

    async def _page(self, request):
        async with request as response:
            return Page(response.status, response.url.path, await response.text())
