"""As much of a browser as these forms need: cookies, and posting back the fields that a page holds."""

import re
from html import unescape
from html.parser import HTMLParser

MOBILE = "9800000001"
SPAM = {"description": "Personal loan offer", "sender": "9000000001", "ucc_date": "2026-12-20", "mobile": MOBILE}


class Page(HTMLParser):
    def __init__(self, response, html):
        super().__init__()
        self.status, self.url, self.headers, self.html = response.status, response.url, response.headers, html
        self.text = " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())
        self.fields, self.ticked, self.invalid, self._open = {}, [], set(), None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if "aria-invalid" in attrs:
            self.invalid.add(attrs["name"])
        if attrs.get("type") == "checkbox":
            self.ticked += [int(attrs["value"])] * ("checked" in attrs)
        elif tag in ("input", "textarea", "select") and attrs.get("type") != "file":
            self.fields[attrs["name"]] = attrs.get("value", "")
            self._open = None if tag == "input" else (tag, attrs["name"])
        elif tag == "option" and "selected" in attrs:
            self.fields[self._open[1]] = attrs["value"]

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.fields[self._open[1]] += data

    def handle_endtag(self, tag):
        if tag == "textarea":
            self._open = None

    def holds(self, fields):
        return {name: self.fields.get(name) for name in fields} == fields


class Browser:
    def __init__(self, rig, session):
        self.rig, self.session = rig, session

    async def request(self, method, path, **options):
        async with self.session.request(method, f"{self.rig.line.url}/portal/{path}", **options) as response:
            self.page = Page(response, await response.text())
        return self.page

    async def get(self, path):
        return await self.request("GET", path)

    async def post(self, path="", /, **fields):
        return await self.request("POST", path, data=self.page.fields | fields)

    async def texts(self):
        await self.rig.wait()
        return [text.body for text in self.rig.carrier.texts]

    async def code(self):
        return [code for text in await self.texts() for code in re.findall(r"^\d{6}\b", text)][-1]

    async def complain(self, **changes):
        await self.get("")
        await self.post(**SPAM | changes)
        if "code" in self.page.fields:
            await self.post(code=await self.code())
        return self.page.url.name

    async def sign_in(self, mobile=MOBILE):
        await self.get("sign-in")
        await self.post("sign-in", mobile=mobile)
        return await self.post("sign-in", code=await self.code())


async def filed(rig):
    return (await rig.api("/complaints"))["complaints"]
