"""The wiring: settings in, an aiohttp application out."""

import datetime as dt
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack
from random import Random, SystemRandom
from typing import Any

from aiohttp import web

from ucc1909.adapters.dlt import Ledger, LedgerConfig
from ucc1909.adapters.registers.cdrs import ImportedCallRecords
from ucc1909.adapters.sms import Carrier
from ucc1909.adapters.sms.kannel import DltFields, KannelCarrier
from ucc1909.adapters.sms.twilio import TwilioCarrier
from ucc1909.adapters.store.database import Database
from ucc1909.gateway import api, app_api, feedback, health, metrics, plug_ins
from ucc1909.gateway.channels import kannel, twilio
from ucc1909.gateway.console import site as console
from ucc1909.gateway.core import Gateway
from ucc1909.gateway.couriers import Clock
from ucc1909.gateway.desk import api as desk_api
from ucc1909.gateway.desk.worker import DeskWorker
from ucc1909.gateway.http import GATEWAY, MAX_BODY_BYTES, guard
from ucc1909.gateway.portal import site as portal
from ucc1909.gateway.portal.codes import Sweeper
from ucc1909.gateway.settings import Settings, revealed


def system_clock() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


def build_app(
    settings: Settings,
    database: Database,
    *,
    clock: Clock = system_clock,
    random: Random | None = None,
    ledger: Ledger | None = None,
    workers: bool = True,
    console_key: str | None = None,
) -> web.Application:
    """The database must be migrated, and stays the caller's to close. Without workers, call `Gateway.catch_up`."""

    async def run_gateway(app: web.Application) -> AsyncIterator[None]:
        async with AsyncExitStack() as stack:

            def opened(adapter: Any) -> Any:
                stack.push_async_callback(adapter.close)
                return adapter

            register = settings.preference_register
            gateway = app[GATEWAY] = Gateway(
                settings,
                database,
                ledger=ledger or opened(open_ledger(settings, database)),
                carriers={name: opened(carrier) for name, carrier in _carriers(settings).items()},
                preference_register=opened(plug_ins.PREFERENCES.open(register)) if register else None,
                clock=clock,
                random=random or SystemRandom(),
            )
            if settings.desk:
                name = settings.call_records
                source = plug_ins.CALL_RECORDS.open(name) if name else ImportedCallRecords(database, clock)
                gateway.chores.append(DeskWorker(gateway, opened(source)))
            if settings.mail_address:
                # Imported here, since it needs the email extra.
                from ucc1909.gateway.channels.mail.server import serving

                await stack.enter_async_context(serving(gateway))
            gateway.chores.append(Sweeper(gateway))
            if workers:
                gateway.start_workers()
            yield
            await gateway.stop_workers()

    app = web.Application(client_max_size=MAX_BODY_BYTES, middlewares=[guard])
    app.cleanup_ctx.append(run_gateway)
    health.install(app)
    metrics.install(app)
    if settings.twilio_auth_token:
        app.add_routes(twilio.routes(settings))
    if settings.kannel_secret:
        app.add_routes(kannel.routes())
    # With no carrier, no code could reach a subscriber.
    if settings.portal and (settings.twilio_auth_token or settings.kannel_secret):
        portal.install(app)
    if settings.desk:
        console.install(app, console_key)
    if settings.api_token:
        api_app = api.build(settings)
        api_app.add_routes(app_api.routes)
        if settings.desk:
            api_app.add_routes([*desk_api.routes, *feedback.routes])
        app.add_subapp("/api/v1", api_app)
    return app


def switched_off(settings: Settings) -> list[str]:
    """What is not being served, and the setting that would turn it on."""
    parts = {"The Twilio channel": "twilio_auth_token", "The Kannel channel": "kannel_secret", "The API": "api_token"}
    return [
        f"{part} is off: UCC1909_{name.upper()} is not set."
        for part, name in parts.items()
        if not getattr(settings, name)
    ]


def open_ledger(settings: Settings, database: Database) -> Ledger:
    token = revealed(settings.dlt_token)
    config = LedgerConfig(url=settings.dlt_url, token=token, database=database, key_file=settings.ledger_key_path)
    ledger: Ledger = plug_ins.LEDGERS.open(settings.dlt, config)
    return ledger


def open_kannel(settings: Settings) -> KannelCarrier:
    assert settings.kannel_secret and settings.kannel_url and settings.kannel_callback_url
    return KannelCarrier(
        url=settings.kannel_url,
        secret=settings.kannel_secret.get_secret_value(),
        callback_url=settings.kannel_callback_url,
        dlt=DltFields(
            entity_id=settings.kannel_entity_id,
            telemarketer_hash=settings.kannel_telemarketer_hash,
            templates=settings.kannel_templates,
        ),
    )


def _carriers(settings: Settings) -> dict[str, Carrier]:
    """The first is for subscribers who have used none."""
    carriers: dict[str, Carrier] = {}
    if settings.kannel_secret:
        carriers[kannel.CARRIER] = open_kannel(settings)
    if settings.twilio_auth_token:
        assert settings.twilio_account_sid and settings.twilio_from and settings.public_url
        carriers[twilio.CARRIER] = TwilioCarrier(
            api_url=settings.twilio_api_url,
            account_sid=settings.twilio_account_sid,
            auth_token=settings.twilio_auth_token.get_secret_value(),
            sender=settings.twilio_from,
            whatsapp_sender=settings.twilio_whatsapp_from or settings.twilio_from,
            public_url=settings.public_url,
            trial_secret=revealed(settings.twilio_trial_secret),
        )
    return carriers
