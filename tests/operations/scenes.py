import asyncio
import datetime as dt

from sqlalchemy import select

from tests.command import run

MINUTE = dt.timedelta(minutes=1)


async def get(rig, path):
    async with rig.line.session.get(rig.line.url + path) as response:
        return response.status, await response.text()


async def file_by_call(phone, sender="9000000001"):
    """The URN is spoken, and a text follows."""
    await phone.call()
    await phone.press("1")
    await phone.press(sender)
    await phone.say("yesterday")
    await phone.say("a zebra loan")
    await phone.stay_silent()
    assert "registered" in (await phone.press("1")).prompts


async def command(rig, *arguments, **settings):
    """The installed command, on the rig's store, while the rig goes on serving."""
    key = rig.settings.ledger_key_path
    own = {"database_url": rig.settings.database_url, "ledger_key_file": key}
    return await asyncio.to_thread(run, key.parent, *arguments, **own | settings)


async def rows(rig, table):
    query = select(table).order_by(*table.primary_key)
    return await rig.gateway.database.read(lambda connection: connection.execute(query).all())
