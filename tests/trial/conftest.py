import os
from dataclasses import replace

import pytest

from tests.conftest import SUBSCRIBER
from tests.trial.account import SECRET
from ucc1909.sandbox.phone import Phone


@pytest.fixture
async def rig(start_rig):
    rig = await start_rig(twilio_trial_secret=SECRET, agent="+919800000099")
    rig.carrier.on_trial = True
    return rig


@pytest.fixture
def phone(rig):
    """A phone behind a trial account, whose limits its line enforces."""
    return Phone(replace(rig.line, trial_secret=SECRET), SUBSCRIBER)


@pytest.fixture
def environment(monkeypatch, tmp_path):
    """Sets variables, in an empty folder and with no other setting."""
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("UCC1909_")]:
        monkeypatch.delenv(name)

    def set_all(variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, str(value))

    return set_all
