import datetime as dt
import importlib

import pytest

from tests.conftest import SUBSCRIBER

PLUG_IN = """
from ucc1909.complaints.preferences import Preferences

blocks, events = {}, []

class Register:
    async def lookup(self, number):
        return Preferences().applying(blocks[number])
    async def close(self):
        pass

class Ledger:
    def __init__(self, config):
        pass
    async def submit(self, event):
        events.append(event)
        return "ours"
    async def close(self):
        pass
"""


@pytest.fixture
def plug_in(tmp_path, monkeypatch):
    name = f"plug_in_{abs(hash(tmp_path))}"
    (tmp_path / f"{name}.py").write_text(PLUG_IN)
    (info := tmp_path / f"{name}-1.dist-info").mkdir()
    (info / "METADATA").write_text(f"Name: {name}\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        f"[ucc1909.ledgers]\nours = {name}:Ledger\n[ucc1909.preferences]\nours = {name}:Register\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    return importlib.import_module(name)


async def kind_of_next(rig, header):
    await rig.phone(SUBSCRIBER).text(f"Loan offer, VM-{header}, 20/12/26")
    return (await rig.api("/complaints"))["complaints"][-1]["kind"]


async def test_a_ledger_is_found_by_its_entry_point(start_rig, plug_in):
    rig = await start_rig(dlt="ours")
    await kind_of_next(rig, "AAAAAA")
    await rig.wait()
    assert [event["type"] for event in plug_in.events] == ["registered"]


async def test_an_operators_register_decides_unless_it_is_down_or_behind(start_rig, plug_in):
    rig = await start_rig(preference_register="ours", preferences_complete=True)
    assert await kind_of_next(rig, "AAAAAA") == "complaint"
    plug_in.blocks[SUBSCRIBER] = []
    assert await kind_of_next(rig, "BBBBBB") == "report"
    await rig.phone(SUBSCRIBER).text("BLOCK 1")
    assert await kind_of_next(rig, "CCCCCC") == "complaint"
    await rig.wait(dt.timedelta(days=2))
    assert await kind_of_next(rig, "DDDDDD") == "report"
