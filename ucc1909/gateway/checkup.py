"""What `ucc1909 doctor` examines. Nothing here creates, migrates, files or sends anything."""

import asyncio
import ipaddress
import os
from collections.abc import Iterator
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import aiohttp
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, select
from sqlalchemy.exc import DBAPIError

from ucc1909.adapters.dlt import LedgerError, keys
from ucc1909.adapters.dlt.verify import TamperedError, verify
from ucc1909.adapters.sms import SendError
from ucc1909.adapters.store import migrate, vitals
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.outbox import Destination
from ucc1909.adapters.store.schema import ledger_entries, outbox
from ucc1909.complaints.numbers import masked
from ucc1909.gateway.app import open_kannel, open_ledger, switched_off
from ucc1909.gateway.settings import TRIAL_INPUTS_PER_CALL, Settings, revealed

_TIMEOUT = aiohttp.ClientTimeout(total=5)
# A few seconds' work. A longer chain is left to `ucc1909 ledger verify`.
_MOST_ENTRIES_VERIFIED = 20_000


class Verdict(StrEnum):
    OK = "ok"
    NOTE = "note"
    FAULT = "FAULT"


class Finding(NamedTuple):
    verdict: Verdict
    words: str


def examine(settings: Settings) -> Iterator[Finding]:
    yield from _settings(settings)
    if settings.kannel_secret:
        yield asyncio.run(_kannel(settings))
    try:
        database = Database(settings.database_url)
    except ImportError:
        yield Finding(
            Verdict.FAULT, "UCC1909_DATABASE_URL: needs the postgresql extra: pip install 'ucc1909[postgresql]'"
        )
        return
    with closing(database):
        yield from _database(settings, database)
        yield asyncio.run(_ledger(settings, database))


def _settings(settings: Settings) -> Iterator[Finding]:
    yield Finding(Verdict.OK, f"The settings are valid, with the rule book {settings.rule_book.name}.")
    notes = switched_off(settings) + [f"{name} is not a setting of ucc1909." for name in settings.unknown_names()]
    if settings.twilio_trial_secret:
        notes.append(
            f"Twilio trial: a call gets {TRIAL_INPUTS_PER_CALL} inputs and no transfer. "
            "Twilio sends no text of ours, so read them in `ucc1909 sandbox`."
        )
    yield from (Finding(Verdict.NOTE, note) for note in notes)
    if settings.twilio_auth_token and settings.public_url:
        url = urlsplit(settings.public_url)
        if _is_private(url.hostname or ""):
            yield Finding(
                Verdict.FAULT, f"UCC1909_PUBLIC_URL: Twilio cannot reach {url.hostname}. Use a tunnel's address."
            )
        elif url.scheme != "https":
            verdict = Verdict.FAULT if settings.twilio_trial_secret else Verdict.NOTE
            yield Finding(verdict, "UCC1909_PUBLIC_URL: without https, anyone on the way can read each webhook.")
        if url.path.endswith(("/twilio", "/twilio/sms", "/twilio/voice")):
            yield Finding(Verdict.FAULT, "UCC1909_PUBLIC_URL: leave out /twilio and what follows it.")


def _is_private(host: str) -> bool:
    try:
        return not ipaddress.ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith((".localhost", ".local"))


async def _kannel(settings: Settings) -> Finding:
    kannel = open_kannel(settings)
    try:
        await asyncio.wait_for(kannel.check(), _TIMEOUT.total)
    except (SendError, TimeoutError) as error:
        return Finding(Verdict.FAULT, f"UCC1909_KANNEL_URL: {str(error) or 'Kannel does not answer'}.")
    finally:
        await kannel.close()
    return Finding(Verdict.OK, "Kannel takes the secret. It was given no text.")


def _database(settings: Settings, database: Database) -> Iterator[Finding]:
    file = settings.sqlite_file
    if file and not file.exists():
        yield _to_be_created("UCC1909_DATABASE_URL", "database", file)
        return
    scripts = ScriptDirectory(str(migrate.SCRIPTS))
    try:
        with database.transaction() as connection:
            if revision := MigrationContext.configure(connection).get_current_revision():
                vitals.try_writing(connection)
        if revision == scripts.get_current_head():
            yield Finding(Verdict.OK, f"The database is up to date, at revision {revision}.")
            with database.engine.connect() as connection:
                yield from _backlog(connection)
                if settings.dlt == "local":
                    yield from _chain(connection, settings.ledger_key_path)
        elif revision in (None, *(script.revision for script in scripts.walk_revisions())):
            yield Finding(Verdict.NOTE, "The database can be opened, and will be migrated at the next start.")
        else:
            yield Finding(Verdict.FAULT, "UCC1909_DATABASE_URL: the database belongs to a later release of ucc1909.")
    except DBAPIError as error:
        yield Finding(Verdict.FAULT, f"UCC1909_DATABASE_URL: cannot use the database: {error.orig}")


def _to_be_created(setting: str, what: str, file: Path) -> Finding:
    if file.parent.is_dir() and os.access(file.parent, os.W_OK):
        return Finding(Verdict.NOTE, f"There is no {what} at {file} yet. The first start creates it.")
    return Finding(Verdict.FAULT, f"{setting}: cannot create {file}: its folder is missing or read-only.")


def _backlog(connection: Connection) -> Iterator[Finding]:
    failing = select(outbox.c.destination, func.count(), func.max(outbox.c.last_error)).where(outbox.c.attempts > 0)
    for destination, count, error in connection.execute(failing.group_by(outbox.c.destination)):
        what = {Destination.LEDGER: "Events for the ledger", Destination.MAIL: "Mails"}.get(destination, "Texts")
        yield Finding(Verdict.FAULT, f"{what} that failed and wait for another try: {count} ({masked(error or '')}).")


def _chain(connection: Connection, key_file: Path) -> Iterator[Finding]:
    entries = ledger_entries.c
    newest = connection.execute(
        select(entries.position, entries.public_key).order_by(entries.position.desc()).limit(1)
    ).first()
    if newest is None:
        return
    try:
        own = keys.public_hex(keys.read_key(key_file))
    except LedgerError:
        own = None
    if own is None:
        yield Finding(
            Verdict.FAULT, f"UCC1909_LEDGER_KEY_FILE: the ledger has entries, but its key is not at {key_file}."
        )
    elif newest.position > _MOST_ENTRIES_VERIFIED:
        yield Finding(Verdict.NOTE, f"The ledger has {newest.position} entries. `ucc1909 ledger verify` checks them.")
    elif connection.scalar(select(entries.position).where(entries.public_key != own).limit(1)):
        yield Finding(Verdict.NOTE, "Another key signed some entries. `ucc1909 ledger verify --trust KEY` checks them.")
    else:
        try:
            yield Finding(Verdict.OK, f"The ledger is intact. Entries: {verify(connection, [own]).entries}.")
        except TamperedError as error:
            yield Finding(Verdict.FAULT, f"The ledger is NOT intact: {error}.")


async def _ledger(settings: Settings, database: Database) -> Finding:
    if settings.dlt == "local":
        return _ledger_key(settings.ledger_key_path)
    if settings.dlt == "http":
        return await _http_ledger(settings)
    try:
        await open_ledger(settings, database).close()
    except Exception as error:
        cause = str(error) if isinstance(error, LedgerError) else type(error).__name__
        return Finding(Verdict.FAULT, f"UCC1909_DLT: the {settings.dlt} adapter does not start: {cause}.")
    return Finding(Verdict.OK, f"The {settings.dlt} ledger adapter starts. It was given no event.")


def _ledger_key(file: Path) -> Finding:
    if not file.exists():
        return _to_be_created("UCC1909_LEDGER_KEY_FILE", "ledger key", file)
    try:
        keys.read_key(file)
    except LedgerError as error:
        return Finding(Verdict.FAULT, f"UCC1909_LEDGER_KEY_FILE: {error}.")
    return Finding(Verdict.OK, f"The local ledger signs with the key in {file}.")


async def _http_ledger(settings: Settings) -> Finding:
    """Asks with GET, since a POST would be an event."""
    headers = {"Authorization": f"Bearer {revealed(settings.dlt_token)}"}
    try:
        async with aiohttp.request(
            "GET", f"{settings.dlt_url}/events", headers=headers, timeout=_TIMEOUT, allow_redirects=False
        ) as response:
            status = response.status
    except (aiohttp.ClientError, TimeoutError) as error:
        return Finding(Verdict.FAULT, f"UCC1909_DLT_URL: the ledger cannot be reached ({type(error).__name__}).")
    if status in (401, 403):
        return Finding(Verdict.FAULT, f"UCC1909_DLT_TOKEN: the ledger answered {status}.")
    # 501 is how some servers say that they take only POST.
    if 300 <= status < 400 or (status >= 500 and status != 501):
        return Finding(Verdict.FAULT, f"UCC1909_DLT_URL: the ledger answered {status}.")
    verdict = Verdict.NOTE if status == 404 else Verdict.OK
    return Finding(verdict, f"The ledger can be reached: GET /events got {status}. It was given no event.")
