import asyncio
import datetime as dt
from urllib.parse import urlencode

import pytest
from sqlalchemy import select
from twilio.request_validator import RequestValidator

from tests.drills.nodes import AUTH_TOKEN, PUBLIC_URL, until
from ucc1909.adapters.store.schema import outbox
from ucc1909.sandbox.phone import Heard


async def test_kill_9_under_load_on_sqlite(drill):
    [node] = await drill.start()
    async with drill.crowd.complaining():
        for _ in drill.rounds:
            await drill.crowd.files(drill.random.randint(15, 30))
            node.kill()
            drill.skip_the_wait()
            [node] = await drill.start()
        await drill.crowd.files(15)
    await drill.nothing_is_lost()


@pytest.mark.databases("postgresql")
async def test_kill_9_under_load_leaves_claims_that_another_node_takes(drill):
    await drill.start(2, dlt="http")
    for round in drill.rounds:
        if round:
            await drill.start()
        async with drill.crowd.complaining():
            await drill.crowd.files(drill.random.randint(5, 15))
            drill.ledger.open.clear()
            await until(lambda: drill.ledger.waiting >= 20)
            drill.nodes[round].kill()
            # With the survivor's next look at the outbox, that makes 15 seconds at most.
            latest = dt.datetime.now(dt.UTC) + dt.timedelta(seconds=14)
            assert all(due_at < latest for (due_at,) in drill.rows(select(outbox.c.due_at)))
            drill.ledger.open.set()
            await drill.crowd.files(10)
        await drill.nothing_is_lost()


async def test_sigterm_answers_what_is_in_flight_and_sends_what_is_due(drill):
    for _ in drill.rounds:
        [node] = await drill.start(dlt="http")
        drill.ledger.open.clear()
        drill.carrier.open.clear()
        async with drill.crowd.complaining():
            await drill.crowd.files(10)
        phone = drill.crowd.phone()
        form = {"MessageSid": f"SM{phone.number}", "From": phone.number, "Body": "Loan offer, 9000000001, yesterday"}
        idle_reader, idle_writer = await asyncio.open_connection("127.0.0.1", node.port)
        reader, writer = await begin_webhook(node, form)

        node.process.terminate()
        await until(lambda node=node: node.logged("draining"))
        writer.write(urlencode(form).encode())
        head, _, twiml = (await reader.read()).decode().partition("\r\n\r\n")
        # Once it closes idle connections, only the outbox keeps the node from exiting.
        await idle_reader.read()
        drill.ledger.open.set()
        drill.carrier.open.set()
        writer.close()
        idle_writer.close()

        assert head.startswith("HTTP/1.1 200")
        drill.crowd.note(phone, Heard.parse(twiml, head.partition("X-UCC1909-Prompt: ")[2].split()[0]))
        assert (await node.exit_code(), drill.waiting()) == (0, 0)
    await drill.nothing_is_lost()


async def begin_webhook(node, form):
    """Sends all but the body, and returns once the node has asked for that."""
    headers = {
        "Host": "gateway.invalid",
        "Content-Type": "application/x-www-form-urlencoded",
        "Content-Length": len(urlencode(form)),
        "X-Twilio-Signature": RequestValidator(AUTH_TOKEN).compute_signature(f"{PUBLIC_URL}/twilio/sms", form),
        "Expect": "100-continue",
    }
    reader, writer = await asyncio.open_connection("127.0.0.1", node.port)
    lines = ["POST /twilio/sms HTTP/1.1", *(f"{name}: {value}" for name, value in headers.items())]
    writer.write("\r\n".join([*lines, "", ""]).encode())
    assert b"100 Continue" in await reader.readuntil(b"\r\n\r\n")
    return reader, writer
