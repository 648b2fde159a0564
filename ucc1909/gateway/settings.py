"""Settings from the environment or `.env`, checked before anything starts."""

import io
import os
import re
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from dotenv import dotenv_values
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    Field,
    SecretStr,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)
from sqlalchemy import make_url

from ucc1909.adapters.textfiles import decode
from ucc1909.complaints.rules import DEFAULT_RULE_BOOK, RuleBook, parse_rule_book, shipped_names, shipped_rule_book
from ucc1909.gateway import plug_ins
from ucc1909.gateway.faults import faults
from ucc1909.gateway.setting_types import (
    DatabaseUrl,
    DltId,
    HttpUrl,
    MailAddress,
    NumberOrSip,
    RelayUrl,
    Token,
    Tokens,
    UrlSecret,
)

if TYPE_CHECKING:
    from ucc1909.dialogs.talk import Policy

PREFIX = "UCC1909_"
# Twilio ends a trial's call at its tenth hop. This stays short of it even if the first request counts as one.
TRIAL_INPUTS_PER_CALL = 8


class SettingsError(Exception):
    """The message names each bad setting and never shows a secret."""


class Settings(BaseModel, frozen=True, extra="forbid"):
    """Build it from keywords in code; `from_environment` reads the outside."""

    database_url: DatabaseUrl = "sqlite:///ucc1909.db"
    public_url: HttpUrl | None = None
    api_token: Token | None = None
    filing_tokens: Tokens = ()
    rules: str = DEFAULT_RULE_BOOK
    operator: str | None = None
    service_area: str | None = None
    log_level: Annotated[Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)] = "info"
    turns_per_sitting: int = Field(1000, ge=1)
    conversation_days: int = Field(90, ge=1, le=3 * 365)

    twilio_account_sid: str | None = None
    twilio_auth_token: Token | None = None
    twilio_from: str | None = None
    twilio_whatsapp_from: str | None = None
    twilio_api_url: HttpUrl = "https://api.twilio.com"
    twilio_trial_secret: UrlSecret | None = None
    speech_model: str = "default"
    voices: dict[str, str] = {}
    agent: NumberOrSip | None = None

    kannel_secret: UrlSecret | None = None
    kannel_url: HttpUrl | None = None
    kannel_callback_url: HttpUrl | None = None
    kannel_entity_id: DltId | None = None
    kannel_telemarketer_hash: DltId | None = None
    kannel_templates: dict[str, DltId] = {}

    mail_address: MailAddress | None = None
    mail_relay: RelayUrl | None = None
    mail_host: str = "127.0.0.1"
    mail_port: int = Field(8025, ge=1, le=65535)

    dlt: Annotated[str, AfterValidator(plug_ins.LEDGERS.installed)] = "local"
    dlt_url: HttpUrl | None = None
    dlt_token: Token | None = None
    ledger_key_file: Path | None = None

    portal: bool = True
    client_address_header: Annotated[str, Field(pattern=r"^[A-Za-z0-9-]+$")] | None = None
    unproven_texts_per_hour: int = Field(1000, ge=1)

    preference_register: Annotated[str, AfterValidator(plug_ins.PREFERENCES.installed)] | None = None
    preferences_complete: bool = False

    desk: bool | Literal["sandbox"] = False
    call_records: Annotated[str, AfterValidator(plug_ins.CALL_RECORDS.installed)] | None = None

    @classmethod
    def from_environment(cls, **overrides: Any) -> Self:
        given = {name: value for name, value in _given().items() if name in cls.model_fields}
        try:
            return cls(**given | overrides)
        except ValidationError as error:
            lines = (f"{PREFIX}{name.upper()}: {message}" if name else message for name, message in faults(error))
            raise SettingsError("\n".join(lines)) from None

    @classmethod
    def unknown_names(cls) -> list[str]:
        """Variables with the prefix that mean nothing here: a plug-in's own, or a slip."""
        return sorted(PREFIX + name.upper() for name in _given() if name not in cls.model_fields)

    @cached_property
    def rule_book(self) -> RuleBook:
        return _rule_book(self.rules)

    @property
    def policy(self) -> "Policy":
        # Imported here, since the dialogs load spaCy.
        from ucc1909.dialogs.talk import Policy

        policy = partial(Policy, rules=self.rule_book, turns_per_sitting=self.turns_per_sitting)
        if self.twilio_trial_secret:
            return policy(has_agent=False, inputs_per_call=TRIAL_INPUTS_PER_CALL)
        return policy(has_agent=self.agent is not None)

    @property
    def sqlite_file(self) -> Path | None:
        url = make_url(self.database_url)
        return Path(url.database) if url.get_backend_name() == "sqlite" and url.database else None

    @property
    def ledger_key_path(self) -> Path:
        beside = self.sqlite_file or Path("ucc1909")
        return self.ledger_key_file or beside.with_name(f"{beside.stem}-ledger.key")

    @field_validator("voices", "kannel_templates", mode="before")
    @classmethod
    def _pairs(cls, value: Any, info: ValidationInfo) -> Any:
        if not isinstance(value, str):
            return value
        if not re.fullmatch(r"\s*[\w.:+]+=[^,=]+(,\s*[\w.:+]+=[^,=]+)*", value):
            example = "en=Polly.Raveena,hi=Polly.Aditi" if info.field_name == "voices" else "registered=11,default=12"
            raise ValueError(f"must look like {example}")
        return dict(pair.strip().split("=") for pair in value.split(","))

    @field_validator("kannel_templates")
    @classmethod
    def _known_prompts(cls, value: dict[str, str]) -> dict[str, str]:
        from ucc1909.adapters.sms.kannel import DEFAULT_TEMPLATE, UNICODE_TEMPLATE
        from ucc1909.dialogs.catalogue import catalogue

        named = {id for name in value for id in name.removeprefix(UNICODE_TEMPLATE).split("+")}
        if unknown := named - {DEFAULT_TEMPLATE, *catalogue("en").prompts}:
            raise ValueError(f"no prompt has the id {', '.join(sorted(unknown))}")
        return value

    @field_validator("rules")
    @classmethod
    def _usable_rule_book(cls, value: str) -> str:
        _rule_book(value)
        return value

    @field_validator("desk", mode="wrap")
    @classmethod
    def _on_or_off(cls, value: Any, check: Any) -> Any:
        try:
            return check(value)
        except ValidationError:
            raise ValueError("must be true, false or sandbox") from None

    @model_validator(mode="after")
    def _nothing_half_set(self) -> Self:
        if self.twilio_auth_token:
            self._require("the Twilio channel", "public_url", "twilio_account_sid", "twilio_from")
        if self.twilio_trial_secret:
            self._require("the Twilio trial", "twilio_auth_token")
            if self.twilio_trial_secret in (self.twilio_auth_token, self.api_token, self.dlt_token):
                raise ValueError(f"{PREFIX}TWILIO_TRIAL_SECRET: stands in addresses, so it must not be a token as well")
        if self.kannel_secret:
            self._require("the Kannel channel", "kannel_url", "kannel_callback_url")
        if self.desk is True:
            self._require("the desk", "operator")
        if self.desk and not self.rule_book.desk:
            raise ValueError(f"{PREFIX}RULES: the desk needs a rule book with a [desk] section")
        if self.mail_address:
            self._require("the email channel", "mail_relay")
        if self.filing_tokens:
            self._require("the filing tokens", "api_token")
            if self.api_token in self.filing_tokens:
                raise ValueError(f"{PREFIX}FILING_TOKENS: must not hold {PREFIX}API_TOKEN, which may read everything")
        if self.dlt == "http":
            self._require("the http ledger", "dlt_url", "dlt_token")
        return self

    def _require(self, user: str, *names: str) -> None:
        if missing := [PREFIX + name.upper() for name in names if not getattr(self, name)]:
            raise ValueError(f"{', '.join(missing)}: needed by {user}")


def revealed(secret: SecretStr | None) -> str | None:
    return secret.get_secret_value() if secret else None


def _given() -> dict[str, str]:
    """What `.env` and the environment set, the environment winning. An empty value is no value."""
    file = Path(".env")
    try:
        # Decoded first, so that a file from Notepad reads like any other.
        text = decode(file.read_bytes()) if file.is_file() else ""
    except (OSError, ValueError) as error:
        raise SettingsError(f".env: {error}") from None
    sources = (dotenv_values(stream=io.StringIO(text), interpolate=False), os.environ)
    named = {name.upper(): (value or "").strip() for source in sources for name, value in source.items()}
    return {
        name.removeprefix(PREFIX).lower(): value for name, value in named.items() if name.startswith(PREFIX) and value
    }


def _rule_book(name_or_file: str) -> RuleBook:
    if name_or_file in shipped_names():
        return shipped_rule_book(name_or_file)
    try:
        return parse_rule_book(decode(Path(name_or_file).read_bytes()))
    except OSError as error:
        shipped = ", ".join(shipped_names())
        raise ValueError(f"{name_or_file} is neither one of {shipped} nor a file ({error.strerror})") from None
    except ValueError as error:
        raise ValueError(f"{name_or_file}: {error}") from None
