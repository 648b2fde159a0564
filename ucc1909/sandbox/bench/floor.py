"""The floor: bare aiohttp that checks the signature, inserts one row with shared synced commits, and returns TwiML."""

import asyncio
import os
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor

from aiohttp import web
from twilio.request_validator import RequestValidator
from twilio.twiml.messaging_response import MessagingResponse

Row = tuple[str, str, str]


class Floor:
    def __init__(self) -> None:
        self._url = os.environ["UCC1909_PUBLIC_URL"]
        self._validator = RequestValidator(os.environ["UCC1909_TWILIO_AUTH_TOKEN"])
        self._database = sqlite3.connect("floor.db", check_same_thread=False)
        self._database.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE messages (sid, sender, body)"
        )
        self._writer = ThreadPoolExecutor(1)
        self._waiting: list[tuple[Row, asyncio.Future[None]]] = []
        self._committer: asyncio.Task[None] | None = None

    async def sms(self, request: web.Request) -> web.Response:
        form = await request.post()
        if not self._validator.validate(self._url + request.raw_path, form, request.headers["X-Twilio-Signature"]):
            raise web.HTTPForbidden
        committed = asyncio.get_running_loop().create_future()
        self._waiting.append(((str(form["MessageSid"]), str(form["From"]), str(form["Body"])), committed))
        if self._committer is None or self._committer.done():
            self._committer = asyncio.create_task(self._commit_waiting())
        await committed
        response = MessagingResponse()
        response.message("Your complaint is registered.")
        return web.Response(text=str(response), content_type="text/xml")

    async def _commit_waiting(self) -> None:
        while batch := self._waiting:
            self._waiting = []
            await asyncio.get_running_loop().run_in_executor(self._writer, self._insert, [row for row, _ in batch])
            for _, committed in batch:
                committed.set_result(None)

    def _insert(self, rows: list[Row]) -> None:
        with self._database:
            self._database.executemany("INSERT INTO messages VALUES (?, ?, ?)", rows)


if __name__ == "__main__":
    app = web.Application()
    app.router.add_post("/twilio/sms", Floor().sms)
    web.run_app(app, host="127.0.0.1", port=int(sys.argv[-1]), access_log=None, print=None)
