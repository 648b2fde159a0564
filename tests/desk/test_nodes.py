import asyncio

import pytest

from tests.desk.office import SPAMMER


@pytest.mark.databases("sqlite", "postgresql")
async def test_two_nodes_act_once_and_tell_each_complainant_once(start_desk, capsys):
    nodes = [await start_desk(desk="sandbox") for _ in range(2)]
    # The same subscribers are also senders, so both kinds of lock are taken on one number.
    numbers = [nodes[0].new_number() for _ in range(8)]
    senders = [SPAMMER, *numbers[:2]]

    async def complain(place, number):
        for sender in (each for each in senders if each != number):
            rig = nodes[place % 2].rig
            assert "registered" in (await rig.phone(number).text(f"Loan offer, {sender}, 20/12/26")).prompts
            await asyncio.gather(*(node.wait() for node in nodes))

    await asyncio.gather(*(complain(place, number) for place, number in enumerate(numbers)))
    for node in nodes:
        await node.wait()
    for sender in senders:
        assert sorted(nodes[0].orders(sender) + nodes[1].orders(sender)) == ["notice", "suspension"]
    texts = [(text.number, text.body) for node in nodes for text in node.rig.carrier.texts]
    assert len(texts) == len(set(texts)) == 8 + 7 + 7
    assert "failed" not in "".join(capsys.readouterr())
