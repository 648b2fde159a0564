"""The SMTP listener, to which the operator's mail server passes the mail for one address."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from weakref import WeakSet

import structlog
from aiosmtpd.smtp import SMTP, Envelope, Session
from sqlalchemy.exc import SQLAlchemyError

from ucc1909.adapters.mail import Relay
from ucc1909.gateway.channels.mail.letters import Unreadable, open_letter
from ucc1909.gateway.channels.mail.receiving import Outcome, receive, understand
from ucc1909.gateway.channels.mail.replies import MailCourier
from ucc1909.gateway.core import Gateway
from ucc1909.gateway.settings import SettingsError
from ucc1909.gateway.turn import storable

# Room for a few screenshots, which people attach although they are not read.
MAX_MAIL_BYTES = 10 * 1024 * 1024
_DRAIN_SECONDS = 10
_TRY_LATER = "451 4.3.0 Not stored; try again later"

log = structlog.get_logger()


class _Protocol(SMTP):
    # Some programs write a whole HTML page on one line.
    line_length_limit = 1024 * 1024


class _Handler:
    def __init__(self, gateway: Gateway) -> None:
        self._gateway = gateway
        self.under_way: set[asyncio.Task[str]] = set()

    async def handle_RCPT(self, server: SMTP, session: Session, envelope: Envelope, address: str, _: list[str]) -> str:
        if address.lower() != self._gateway.settings.mail_address:
            return "550 5.1.1 No such mailbox here"
        envelope.rcpt_tos = [address]
        return "250 OK"

    async def handle_DATA(self, server: SMTP, session: Session, envelope: Envelope) -> str:
        task = asyncio.create_task(self._take(envelope.original_content or b"", storable(envelope.mail_from or "")))
        self.under_way.add(task)
        task.add_done_callback(self.under_way.discard)
        return await task

    async def handle_exception(self, error: Exception) -> str:
        """aiosmtpd's own answer is permanent, and quotes the error. The mail server should keep the mail."""
        log.error("a mail failed", exc_info=error)
        return _TRY_LATER

    async def _take(self, data: bytes, return_path: str) -> str:
        gateway = self._gateway
        if return_path.lower() == gateway.settings.mail_address:
            # Our own reply has come round, and is as good as a bounce.
            return_path = ""
        try:
            letter = await asyncio.to_thread(open_letter, data, return_path)
            understood = await gateway.consult(partial(understand, letter=letter, return_path=return_path))
            outcome = await gateway.transact(
                partial(receive, letter=letter, return_path=return_path, understood=understood)
            )
        except Unreadable:
            return "554 5.6.0 The mail cannot be taken apart; send the complaint as plain text"
        except SQLAlchemyError:
            log.exception("the database failed")
            return _TRY_LATER
        log.info("mail", outcome=outcome, bytes=len(data))
        return _TRY_LATER if outcome is Outcome.DEFERRED else "250 OK"


@asynccontextmanager
async def serving(gateway: Gateway) -> AsyncIterator[None]:
    """Enter it before the gateway's workers start, since it adds a courier."""
    settings = gateway.settings
    assert settings.mail_address and settings.mail_relay
    relay = Relay(settings.mail_relay.get_secret_value(), settings.mail_address)
    gateway.couriers.append(MailCourier(gateway.database, gateway.clock, relay))
    # aiosmtpd logs addresses and whole commands.
    logging.getLogger("mail.log").disabled = True
    handler, domain = _Handler(gateway), settings.mail_address.partition("@")[2]
    connections: WeakSet[SMTP] = WeakSet()

    def connect() -> SMTP:
        protocol = _Protocol(
            handler, data_size_limit=MAX_MAIL_BYTES, enable_SMTPUTF8=True, hostname=domain, ident="ucc1909"
        )
        connections.add(protocol)
        return protocol

    try:
        server = await asyncio.get_running_loop().create_server(connect, settings.mail_host, settings.mail_port)
    except OSError as error:
        where = f"{settings.mail_host}:{settings.mail_port}"
        raise SettingsError(
            f"UCC1909_MAIL_HOST, UCC1909_MAIL_PORT: cannot listen on {where}: {error.strerror}"
        ) from None
    log.info("listening for mail", host=settings.mail_host, port=settings.mail_port)
    try:
        yield
    finally:
        server.close()
        if handler.under_way:
            await asyncio.wait(handler.under_way, timeout=_DRAIN_SECONDS)
        # A mail that is cut off here was not accepted, so it comes again.
        for protocol in list(connections):
            if protocol.transport:
                protocol.transport.close()
