import base64
from random import Random

import pytest
from structlog.testing import capture_logs
from twilio.request_validator import RequestValidator

from tests.conftest import SUBSCRIBER
from tests.trial.account import SECRET, TRIAL
from ucc1909.gateway.settings import Settings, SettingsError

FORM = {"MessageSid": "SM1", "CallSid": "CA1", "From": SUBSCRIBER, "Body": "hello", "MessageStatus": "sent"}
WEBHOOKS = ["sms", "voice", "voice/status", "texts/1/0"]


async def status(rig, path, signature=None):
    headers = {} if signature is None else {"X-Twilio-Signature": signature}
    async with rig.line.session.post(rig.line.url + path, data=FORM, headers=headers) as response:
        return response.status


@pytest.mark.parametrize("webhook", WEBHOOKS)
async def test_only_the_secret_excuses_a_missing_signature(rig, webhook):
    path = f"/twilio/trial/{SECRET}/{webhook}"
    signature = RequestValidator(rig.line.auth_token).compute_signature(rig.line.url + path, FORM)
    assert await status(rig, path) in (200, 204)
    assert await status(rig, path, signature) in (200, 204)
    assert await status(rig, path, "wrong") == 403
    assert await status(rig, f"/twilio/{webhook}") == 403
    for wrong in (SECRET[:-1], SECRET.lower(), "गुप्त"):
        assert await status(rig, f"/twilio/trial/{wrong}/{webhook}") == 403


async def test_the_routes_exist_only_on_a_trial(start_rig):
    assert await status(await start_rig(), f"/twilio/trial/{SECRET}/sms") == 404


async def test_the_secret_is_in_a_trials_actions_and_in_no_log(rig, phone):
    with capture_logs() as logs:
        heard = await phone.call()
        await status(rig, f"/twilio/trial/{SECRET}/nothing")
    assert heard.gather["action"] == f"{rig.line.url}/twilio/trial/{SECRET}/voice?turn=1"
    assert SECRET not in str(logs) + repr(rig.settings)
    assert SECRET not in (await rig.phone("+919800000002").call()).twiml


@pytest.mark.parametrize(
    "secret",
    [
        "q7Lw2xVb9",
        "a1" * 20,
        "Secret12" * 5,
        "abcdefghijklmnopqrstuvwxyz0123456789",
        "this-is-my-very-long-secret-for-twilio-2026",
        SECRET + "/",
    ],
)
def test_a_weak_secret_is_refused_with_a_way_to_make_one(environment, secret):
    environment(TRIAL | {"UCC1909_TWILIO_TRIAL_SECRET": secret})
    with pytest.raises(SettingsError, match=r"UCC1909_TWILIO_TRIAL_SECRET: .*token_urlsafe") as error:
        Settings.from_environment()
    assert secret not in str(error.value)


def test_random_secrets_are_taken(environment):
    environment(TRIAL)
    random = Random(1)
    for _ in range(50):
        for secret in (random.randbytes(16).hex(), base64.urlsafe_b64encode(random.randbytes(32)).decode()[:-1]):
            assert Settings.from_environment(twilio_trial_secret=secret).twilio_trial_secret


@pytest.mark.parametrize(("token", "fault"), [("", "TWILIO_AUTH_TOKEN: needed"), (SECRET, "must not be a token")])
def test_the_secret_needs_an_auth_token_that_differs(environment, token, fault):
    environment(TRIAL | {"UCC1909_TWILIO_AUTH_TOKEN": token})
    with pytest.raises(SettingsError, match=fault):
        Settings.from_environment()
