from dataclasses import replace

from tests.conftest import SUBSCRIBER
from tests.trial.account import PAID, SECRET, TRIAL
from ucc1909.gateway import logs
from ucc1909.sandbox.commands.common import run_on_rig
from ucc1909.sandbox.phone import Line, Phone


def test_the_sandbox_takes_a_trials_webhooks_and_keeps_the_replies(environment, monkeypatch):
    monkeypatch.setattr(logs, "configure", lambda level: None)
    environment(TRIAL)
    shown = []

    async def use(rig):
        public_url, token = PAID["UCC1909_PUBLIC_URL"], PAID["UCC1909_TWILIO_AUTH_TOKEN"]
        line = Line(session=rig.line.session, url=rig.line.url, public_url=public_url, auth_token=token)
        heard = await Phone(line, "+919800000002").call()
        assert heard.gather["action"].startswith(public_url)
        await Phone(replace(line, trial_secret=SECRET), SUBSCRIBER).text("Loan offer, 9000000001")
        await rig.wait()
        shown.extend(rig.carrier.texts)

    run_on_rig(use)
    assert [text.number for text in shown] == [SUBSCRIBER]
