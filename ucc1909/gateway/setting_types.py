"""The kinds of value that a setting can have. No message here quotes a value, which may be a secret."""

import re
from importlib.util import find_spec
from itertools import groupby, pairwise
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, SecretStr
from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from ucc1909.complaints.numbers import to_e164


def _database_url(value: str) -> str:
    try:
        url = make_url(value)
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.drivername not in ("sqlite", "postgresql", "postgres", "postgresql+psycopg"):
        raise ValueError("must start with sqlite:/// or postgresql://")
    if url.drivername == "sqlite" and url.database in (None, "", ":memory:"):
        raise ValueError("must name a file, since complaints kept in memory would be lost")
    return value


def _http_url(value: str) -> str:
    url = urlsplit(value)
    if url.scheme not in ("http", "https") or not url.hostname or url.query or url.fragment or url.port == 0:
        raise ValueError("must be an http:// or https:// address with no query")
    return value.rstrip("/")


def _number_or_sip(value: str) -> str:
    if value.startswith("sip:"):
        return value
    if number := to_e164(value):
        return number
    raise ValueError("must be a telephone number or a sip: address")


def _header_safe(value: Any) -> Any:
    if isinstance(value, str) and not re.fullmatch(r"[!-~]+", value):
        raise ValueError("must be ASCII with no spaces")
    return value


def _unguessable(value: Any) -> Any:
    if isinstance(value, str) and not (re.fullmatch(r"[A-Za-z0-9_-]{32,200}", value) and _looks_random(value)):
        raise ValueError(
            "must be 32 to 200 random letters, digits, - or _. Make one with: "
            "python3 -c 'import secrets; print(secrets.token_urlsafe(32))'"
        )
    return value


def _looks_random(secret: str) -> bool:
    """False for what people type: few characters, a repeat, a run such as abcdefgh, or plain words."""
    repeats = re.search(r"(.{8}).*\1", secret)
    steps = (ord(after) - ord(before) for before, after in pairwise(secret))
    runs = any(abs(step) <= 1 and len(list(run)) >= 7 for step, run in groupby(steps))
    kinds = [(char.isdigit(), char.isupper()) for char in secret if char.isalnum()]
    return len(set(secret)) >= 8 and not repeats and not runs and len(list(groupby(kinds))) >= 4


def _dlt_id(value: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9]{1,64}", value):
        raise ValueError("a DLT id is up to 64 letters and digits")
    return value


def _mail_address(value: str) -> str:
    if not re.fullmatch(r"[\w.+-]+@[\w-]+(\.[\w-]+)*", value, re.ASCII):
        raise ValueError("must be a bare address, such as 1909@example.com")
    if not (find_spec("aiosmtpd") and find_spec("aiosmtplib")):
        raise ValueError("needs the email extra: pip install 'ucc1909[email]'")
    return value.lower()


def _relay_url(value: SecretStr) -> SecretStr:
    # Checked by pattern, since the errors of `urlsplit` quote what may be a password.
    login, host = r"[^\s:/?#@\[\]]+:[^\s/?#@\[\]]+@", r"([\w.-]+|\[[0-9a-f:]+\])(:(?P<port>\d{1,5}))?/?"
    url = re.fullmatch(rf"(smtp://|(smtps|smtp\+starttls)://({login})?){host}", value.get_secret_value(), re.ASCII)
    if not url or not 0 < int(url["port"] or 25) < 2**16:
        raise ValueError("must be smtp://HOST:PORT, or smtps:// or smtp+starttls://, which may have USER:PASSWORD@")
    return value


def _comma_separated(value: Any) -> Any:
    return [each.strip() for each in value.split(",") if each.strip()] if isinstance(value, str) else value


DatabaseUrl = Annotated[str, AfterValidator(_database_url)]
DltId = Annotated[str, AfterValidator(_dlt_id)]
HttpUrl = Annotated[str, AfterValidator(_http_url)]
MailAddress = Annotated[str, AfterValidator(_mail_address)]
NumberOrSip = Annotated[str, AfterValidator(_number_or_sip)]
RelayUrl = Annotated[SecretStr, AfterValidator(_relay_url)]
Token = Annotated[SecretStr, BeforeValidator(_header_safe)]
Tokens = Annotated[tuple[Token, ...], BeforeValidator(_comma_separated)]
# It stands in an address, and is all that keeps a stranger from posing as a subscriber.
UrlSecret = Annotated[SecretStr, BeforeValidator(_unguessable)]
