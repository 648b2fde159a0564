"""The pages' words, from `catalogues/`, one file for each language."""

import datetime as dt
import tomllib
from functools import cache
from importlib.resources import files

from babel.dates import format_date

from ucc1909.complaints.calendar import INDIA
from ucc1909.complaints.numbers import national
from ucc1909.complaints.senders import Sender
from ucc1909.gateway.forms import as_entered

_FOLDER = files(__package__) / "catalogues"
LANGUAGES = tuple(sorted(file.name.removesuffix(".toml") for file in _FOLDER.iterdir() if file.name.endswith(".toml")))


class Words:
    """Call it with an id such as `form.title`. What it returns is plain text, which the template escapes."""

    def __init__(self, language: str) -> None:
        self.language = language
        tables = tomllib.loads((_FOLDER / f"{language}.toml").read_text(encoding="utf-8-sig"))
        self.entries: dict[str, str] = {
            f"{table}.{name}": entry for table, entries in tables.items() for name, entry in entries.items()
        }

    def __call__(self, id: str, /, **values: object) -> str:
        return self.entries[id].format_map(values)

    def date(self, date: dt.date) -> str:
        return format_date(date, "d MMMM y", self("language.locale"))

    def moment(self, moment: dt.datetime) -> str:
        in_india = moment.astimezone(INDIA)
        return f"{self.date(in_india.date())}, {in_india:%H:%M}"


words_in = cache(Words)


def as_shown(sender: Sender) -> str:
    return national(as_entered(sender))
