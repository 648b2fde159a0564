"""What a transcript's lines act on: the gateway, the phones, and the reply that waits to be checked."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import select

from ucc1909.adapters.store.schema import texts
from ucc1909.complaints.calendar import INDIA
from ucc1909.complaints.complaint import Channel
from ucc1909.sandbox.phone import Heard, Line, Phone
from ucc1909.sandbox.rig import Rig
from ucc1909.sandbox.transcripts import syntax
from ucc1909.sandbox.transcripts.syntax import Message

DEFAULT_NOW = dt.datetime(2026, 12, 21, 10, 0, tzinfo=INDIA)
ANONYMOUS = "anonymous"


class Mismatch(Exception):
    """The gateway did not do what a line says. `mended` is the `<` line that would be right, where there is one."""

    def __init__(self, expected: object, actual: object, *, mended: str | None = None) -> None:
        self.expected, self.actual, self.mended = str(expected), str(actual), mended


@dataclass
class Handset:
    phone: Phone
    last_heard: Heard | None = None
    # What a deployed gateway held before the transcript began.
    earlier_urns: frozenset[str] = frozenset()
    # The texts that it was sent, by id; and those of them that a line has matched.
    inbox: dict[int, Message] = field(default_factory=dict)
    claimed: set[int] = field(default_factory=set)
    # The id of the newest text, to any phone, at its last input.
    text_before_input: int = 0


@dataclass
class Stage:
    """`now` and `settings` are gathered first; then the gateway starts and the rest is filled in."""

    now: dt.datetime = DEFAULT_NOW
    settings: dict[str, str] = field(default_factory=dict)
    line: Line = field(init=False)
    api_token: str | None = None
    # None before the start, and for a deployed gateway.
    rig: Rig | None = None

    handsets: dict[str, Handset] = field(default_factory=dict)
    number: str = ""
    channel: Channel = Channel.SMS
    rows: dict[str, list[list[str]]] = field(default_factory=lambda: defaultdict(list))

    # What `<` lines check: a reply, or if that is None, the texts newer than `text_before_pause`.
    reply: Message | None = None
    reply_is_expected: bool = True
    text_before_pause: int = 0
    newest_text: int = 0

    @property
    def local(self) -> Rig:
        assert self.rig
        return self.rig

    @property
    def handset(self) -> Handset:
        return self.handsets[self.number]

    async def take_up(self, number: str, channel: Channel) -> None:
        self.number, self.channel = number, channel
        if number not in self.handsets:
            self.handsets[number] = Handset(self.rig.phone(number) if self.rig else Phone(self.line, number))
            if not self.rig and self.api_token:
                self.handset.earlier_urns = frozenset(each["urn"] for each in await self.complaints())

    async def hear(self, heard: Heard) -> None:
        self.handset.last_heard, self.handset.text_before_input = heard, self.newest_text
        self.reply = Message(heard.prompts, heard.words)
        self.reply_is_expected = not self.reply
        await self.catch_up()

    def pause(self) -> None:
        """From here, `<` lines check later texts."""
        self.reply, self.text_before_pause = None, self.newest_text

    async def catch_up(self, time: dt.timedelta = dt.timedelta()) -> None:
        """Do what the workers of a running gateway would, and deliver the texts that come of it."""
        if self.rig is None:
            return
        await self.rig.wait(time)
        query = select(texts).where(texts.c.id > self.newest_text, texts.c.sent_at.is_not(None)).order_by(texts.c.id)
        for text in await self.rig.gateway.database.read(lambda connection: connection.execute(query).all()):
            self.newest_text = text.id
            if handset := self.handsets.get(text.recipient):
                handset.inbox[text.id] = Message(tuple(text.prompts.split(",")), text.body)

    async def api(self, path: str, body: object = None) -> Any:
        if self.api_token is None:
            raise ValueError("this line needs the gateway's API; set UCC1909_API_TOKEN")
        async with self.line.session.request(
            "GET" if body is None else "POST",
            self.line.url + path,
            json=body,
            headers={"Authorization": f"Bearer {self.api_token}"},
            allow_redirects=False,
        ) as response:
            if response.status in (401, 403):
                raise ValueError("the gateway refused UCC1909_API_TOKEN")
            if response.status not in (200, 201):
                raise Mismatch("the API to accept it", f"{response.status} {(await response.text())[:200]}")
            return await response.json()

    async def complaints(self, number: str | None = None) -> list[dict[str, Any]]:
        """Those that a phone filed in this transcript, oldest first."""
        number = number or self.number
        if number not in self.handsets or number == ANONYMOUS:
            return []
        found, path = [], f"/api/v1/complaints?complainant={number.replace('+', '%2B')}"
        while path:
            page = await self.api(path)
            found += page["complaints"]
            path = page["next"]
        return [each for each in found if each["urn"] not in self.handsets[number].earlier_urns]

    async def filled(self, written: str) -> str:
        """`written` with a URN for each placeholder."""
        for each in list(syntax.URN.finditer(written)):
            number, place = each["phone"] or self.number, int(each["place"] or 0)
            filed = await self.complaints(number)
            if len(filed) < max(place, 1):
                raise Mismatch(f"a complaint for {each[0]}", f"{number} has filed {len(filed) or 'none'}")
            written = written.replace(each[0], filed[place - 1]["urn"])
        return written
