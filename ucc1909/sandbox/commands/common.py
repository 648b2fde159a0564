"""Running a command on the rig."""

from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Any

from ucc1909.gateway.commands.common import fail, fail_for_ledger, load_settings, open_database

if TYPE_CHECKING:
    from ucc1909.sandbox.rig import Rig

# The settings that the stand-ins leave as they are. A real carrier is never reached from here.
_KEPT = {
    "database_url",
    "api_token",
    "rules",
    "operator",
    "service_area",
    "agent",
    "dlt",
    "dlt_url",
    "dlt_token",
    "preference_register",
    "preferences_complete",
    "desk",
    "call_records",
    "ledger_key_file",
}
# With these a trial's real webhooks get in. Its texts still go to the stand-in, since Twilio would not send them.
_KEPT_ON_TRIAL = {"public_url", "twilio_auth_token", "twilio_trial_secret", "speech_model", "voices"}


def run_on_rig(use: Callable[["Rig"], Awaitable[None]], *, plays_oap: bool = False, **options: Any) -> None:
    import asyncio
    from contextlib import suppress

    from ucc1909.adapters.dlt import LedgerError
    from ucc1909.gateway import logs
    from ucc1909.sandbox.rig import Rig

    settings = load_settings()
    logs.configure("error")
    with open_database(settings):
        pass

    on_trial = settings.twilio_trial_secret is not None
    kept = _KEPT | _KEPT_ON_TRIAL if on_trial else _KEPT
    has_real_carrier = bool(settings.twilio_auth_token or settings.kannel_secret) and not on_trial
    # A real desk's cases are never decided on a sandbox's terms.
    is_real_desk = settings.desk is True and has_real_carrier
    if plays_oap and settings.rule_book.desk and not is_real_desk:
        settings = settings.model_copy(update={"desk": "sandbox"})

    async def run() -> None:
        async with Rig(**settings.model_dump(include=kept, exclude_none=True), **options) as rig:
            rig.carrier.shares_outbox = has_real_carrier
            await use(rig)

    try:
        with suppress(KeyboardInterrupt):
            asyncio.run(run())
    except LedgerError as error:
        fail_for_ledger(settings, error)
    except OSError as error:
        fail(f"Cannot listen: {error.strerror}. Choose another --port.")
