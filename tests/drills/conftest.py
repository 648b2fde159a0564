import datetime as dt
import os
from collections import Counter, defaultdict
from contextlib import AsyncExitStack, closing
from random import Random

import aiohttp
import pytest
from sqlalchemy import func, select

from tests.drills.crowd import Crowd
from tests.drills.nodes import AUTH_TOKEN, PATIENCE_SECONDS, PUBLIC_URL, Balancer, Node, until
from tests.drills.outside import Carrier, Ledger
from ucc1909.adapters.dlt import keys
from ucc1909.adapters.dlt.verify import verify
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.schema import complaints, events, ledger_entries, outbox
from ucc1909.sandbox.rig import serve_on_loopback

ROUNDS = int(os.environ.get("UCC1909_DRILL_ROUNDS") or 1)


class Drill:
    """Nodes on one database, with the world around them."""

    def __init__(self, stack, folder, database_url):
        self._stack, self._folder = stack, folder
        # Another length is another seed, and the same length repeats the same choices.
        self.rounds, self.random = range(ROUNDS), Random(ROUNDS)
        self.is_long = ROUNDS > 1
        self.nodes = []
        self.ledger, self.carrier = Ledger(), Carrier()
        self.balancer = Balancer(self.nodes, Random(ROUNDS))
        self.crowd = Crowd(self.balancer, ROUNDS)
        self.database = stack.enter_context(closing(Database(database_url)))
        self.settings = {
            "database_url": database_url,
            "ledger_key_file": folder / "ledger.key",
            "public_url": PUBLIC_URL,
            "twilio_account_sid": "AC1",
            "twilio_auth_token": AUTH_TOKEN,
            "twilio_from": "1909",
            "dlt_token": "drill",
        }

    async def open(self):
        self.settings["twilio_api_url"] = await serve_on_loopback(self._stack, self.carrier.app)
        self.settings["dlt_url"] = await serve_on_loopback(self._stack, self.ledger.app)
        session = aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(PATIENCE_SECONDS))
        self._session = await self._stack.enter_async_context(session)

    async def start(self, count=1, **settings):
        """Start nodes at the same moment. Later ones keep these settings."""
        self.settings |= settings
        for _ in range(count):
            self.nodes.append(Node(self._folder / f"node{len(self.nodes)}.log", self._session, self.settings))
            self._stack.callback(self.nodes[-1].kill)
        for node in self.nodes[-count:]:
            await node.ready()
        return self.nodes[-count:]

    def rows(self, query):
        with self.database.engine.connect() as connection:
            return connection.execute(query).all()

    def waiting(self, *conditions):
        return self.rows(select(func.count()).select_from(outbox).where(*conditions))[0][0]

    def skip_the_wait(self):
        """The short form does not sit out a claim or a backoff."""
        if not self.is_long:
            unlocked = outbox.c.id.in_(select(outbox.c.id).with_for_update(skip_locked=True))
            with self.database.transaction() as connection:
                connection.execute(outbox.update().where(unlocked).values(due_at=dt.datetime.now(dt.UTC)))

    async def nothing_is_lost(self):
        """Every URN given out is stored once, reaches the ledger in order, and is texted if it was only spoken."""
        await until(lambda: not self.waiting())
        crowd = self.crowd
        stored = self.rows(select(complaints.c.urn, complaints.c.complainant, complaints.c.status))
        # A commit whose confirmation was lost leaves a complaint behind an apology.
        known = [row for row in stored if row.urn in crowd.told or row.complainant not in crowd.apologised_to]
        assert crowd.told and Counter(row[:2] for row in known) == Counter(crowd.told.items())
        assert {row.urn for row in stored if row.status == "withdrawn"} == crowd.withdrawn

        arrived = defaultdict(list)
        for id in self._ledgers_events():
            urn, number = id.rsplit("-", 1)
            # A repeat is allowed, but not of an event that has been followed by the next.
            if arrived[urn][-1:] != [int(number)]:
                arrived[urn].append(int(number))
        assert arrived == {row.urn: [1, 2] if row.urn in crowd.withdrawn else [1] for row in stored}
        assert not self.rows(select(events).where(events.c.ledger_ref.is_(None)))

        texts = {text.number: text.body for text in self.carrier.texts}
        assert all(urn in texts[crowd.told[urn]] for urn in crowd.told_on_a_call)
        print(f"{len(crowd.told)} URNs, {self.balancer.refusals} 503s, {len(crowd.apologised_to)} apologies")

    def _ledgers_events(self):
        if self.settings.get("dlt") == "http":
            return self.ledger.taken
        with self.database.engine.connect() as connection:
            verify(connection, [keys.public_hex(keys.read_key(self.settings["ledger_key_file"]))])
            return connection.scalars(select(ledger_entries.c.event_id).order_by(ledger_entries.c.position)).all()


@pytest.fixture
def database_url(unmigrated_url):
    """So that nodes starting together race to migrate it."""
    return unmigrated_url


@pytest.fixture
async def drill(tmp_path, database_url):
    async with AsyncExitStack() as stack:
        drill = Drill(stack, tmp_path, database_url)
        await drill.open()
        yield drill
