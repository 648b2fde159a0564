"""Prompts into words. The words themselves are in `catalogues/`, one file for each language."""

import datetime as dt
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files
from string import Formatter
from typing import Any

from babel.dates import format_date

from ucc1909.complaints.senders import Sender
from ucc1909.complaints.values import value
from ucc1909.dialogs import gsm
from ucc1909.dialogs.messages import Prompt

_FOLDER = files("ucc1909.dialogs") / "catalogues"
LANGUAGES = tuple(sorted(file.name.removesuffix(".toml") for file in _FOLDER.iterdir() if file.name.endswith(".toml")))
_LONGEST_QUOTE = 130


@value
class Digits:
    """A reference that is read out digit by digit."""

    digits: str


@value
class Quoted:
    """Someone else's words, which are cut to a length that a text or a listener can take."""

    words: str


class Catalogue:
    def __init__(self, toml: str) -> None:
        entries = tomllib.loads(toml)
        self.language: dict[str, Any] = entries.pop("language")
        self.prompts = _flattened(entries)
        self._template = cache(self._find_template)

    def text(self, prompts: Sequence[Prompt]) -> str:
        """One SMS. Where the whole won't fit, prompts give way to their brief wordings, the longest first."""
        wordings = [self._words(prompt, "sms") for prompt in prompts]
        if not self._fit(wordings):
            for index in sorted(range(len(prompts)), key=lambda index: -len(wordings[index])):
                wordings[index] = self._words(_brief(prompts[index]), "sms", prompts[index].variant)
                if self._fit(wordings):
                    break
        return " ".join(filter(None, wordings))

    def speech(self, prompt: Prompt) -> str:
        return self._words(prompt, "voice")

    def _fit(self, wordings: list[str]) -> bool:
        most: int = self.language["sms_length"]
        return gsm.length(" ".join(wordings)) <= most

    def _words(self, prompt: Prompt, medium: str, fallback: str | None = None) -> str:
        template, names = self._template(prompt.id, medium, prompt.variant, fallback)
        return template.format_map({name: self._value(prompt.values[name], medium) for name in names})

    def _find_template(self, id: str, medium: str, *variants: str | None) -> tuple[str, set[str]]:
        """The wording, and the names of its placeholders."""
        entry = self.prompts[id]
        suffixes = [f"_{variant}" for variant in variants if variant] + [""]
        template = next(entry[key] for suffix in suffixes for key in (medium + suffix, "any" + suffix) if key in entry)
        return template, {name for _, name, _, _ in Formatter().parse(template) if name}

    def _value(self, value: object, medium: str) -> str:
        aloud = medium == "voice"
        match value:
            case Digits():
                return _spelled(value.digits, 4) if aloud else value.digits
            case Sender():
                shown = value.id.removeprefix("+91")
                return _spelled(shown, 5 if shown.isdigit() else len(shown)) if aloud else shown
            case Prompt():
                return self._words(value, medium)
            case dt.date():
                return _date(value, self.language[f"{medium}_date"], self.language["locale"])
            case Quoted(words):
                words = gsm.plain(" ".join(words.split()))
                return words.rstrip(".") if gsm.length(words) <= _LONGEST_QUOTE else gsm.cut(words, _LONGEST_QUOTE)
            case list():
                return ", ".join(self._value(each, medium) for each in value)
        return str(value)


@cache
def catalogue(language: str) -> Catalogue:
    """A language that has been removed since a subscriber chose it falls back to English."""
    return Catalogue((_FOLDER / f"{language if language in LANGUAGES else 'en'}.toml").read_text(encoding="utf-8-sig"))


def _brief(prompt: Prompt) -> Prompt:
    return replace(prompt, variant="brief")


@lru_cache(maxsize=256)
def _date(date: dt.date, pattern: str, locale: str) -> str:
    return format_date(date, pattern, locale)


def _spelled(characters: str, group: int) -> str:
    """Commas and full stops slow every voice down, even those that take no SSML."""
    return ". ".join(", ".join(characters[start : start + group]) for start in range(0, len(characters), group))


def _flattened(tables: Mapping[str, Any], prefix: str = "") -> dict[str, dict[str, str]]:
    """`[day.monday]` becomes the prompt `day.monday`."""
    prompts: dict[str, dict[str, str]] = {}
    for name, table in tables.items():
        if all(isinstance(value, str) for value in table.values()):
            prompts[prefix + name] = table
        else:
            prompts |= _flattened(table, f"{prefix}{name}.")
    return prompts
