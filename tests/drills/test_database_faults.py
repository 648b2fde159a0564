import asyncio
import resource

import pytest

from tests.drills.nodes import until
from ucc1909.sandbox.phone import LineError


async def both_are_turned_away(drill, node):
    """A text gets the 503 that makes a carrier try again, and a caller an apology."""
    texter, caller = drill.crowd.phone(node.line), drill.crowd.phone(node.line)
    refusal, heard = await asyncio.gather(drill.crowd.text(texter), caller.call(), return_exceptions=True)
    assert isinstance(refusal, LineError) and "answered 503: The database" in str(refusal)
    assert (heard.prompts, caller.on_call) == (("apology",), False)
    return texter


@pytest.mark.databases("postgresql")
@pytest.mark.parametrize("fault", ["down", "hung"])
async def test_the_database_fails_and_comes_back(drill, postgresql, fault):
    [node, *_] = await drill.start(2 if drill.is_long else 1)
    for _ in drill.rounds:
        async with drill.crowd.complaining():
            await drill.crowd.files(drill.random.randint(10, 20))
            with getattr(postgresql, fault)():
                texter = await both_are_turned_away(drill, node)
            drill.skip_the_wait()
            await drill.crowd.files(10)
        drill.crowd.note(texter, await texter.retry())
    await drill.nothing_is_lost()


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux's prlimit")
async def test_the_disk_fills_under_the_database_and_the_log(drill):
    [node] = await drill.start()
    pid, size = node.process.pid, resource.RLIMIT_FSIZE
    usual = resource.prlimit(pid, size)
    for _ in drill.rounds:
        async with drill.crowd.complaining():
            await drill.crowd.files(drill.random.randint(10, 20))
            refusals = drill.balancer.refusals
            # Every write to a file now fails.
            resource.prlimit(pid, size, (0, usual[1]))
            texter = await both_are_turned_away(drill, node)
            await until(lambda refusals=refusals: drill.balancer.refusals > refusals + 20)
            resource.prlimit(pid, size, usual)
            await drill.crowd.files(10)
        drill.crowd.note(texter, await texter.retry())
    await drill.nothing_is_lost()
    node.process.terminate()
    assert await node.exit_code() == 0
