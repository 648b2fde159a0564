import re
from pathlib import Path

from ucc1909.complaints.rules import parse_rule_book, shipped_names
from ucc1909.gateway.settings import Settings

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = (DOCS / "deployment.md").read_text()


def settings_table():
    """Each setting's default as the manual gives it."""
    section = MANUAL.partition("\n## Settings\n")[2].partition("\n## ")[0]
    rows = (line.split("|") for line in section.splitlines() if line.startswith("| `"))
    return {name.lower(): row[2].strip(" `") for row in rows for name in re.findall(r"`(\w+)`", row[1])}


def test_the_table_lists_every_setting_with_its_default():
    defaults = {name: field.default for name, field in Settings.model_fields.items()}
    written = {name: "" if value in (None, {}, (), []) else str(value).lower() for name, value in defaults.items()}
    assert {name: default.lower() for name, default in settings_table().items()} == written, (
        "Give each setting a row, with its default, in the Settings table of docs/deployment.md."
    )


def test_the_rule_books_are_listed_and_the_example_works():
    assert [name for name in shipped_names() if f"`{name}`" not in MANUAL] == []
    [example] = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
    assert parse_rule_book(example).life_cycle.rebuttal_hours == 72


def test_every_linked_file_exists():
    links = re.findall(r"\]\(([^#)]+)", MANUAL)
    assert links and [link for link in links if not (DOCS / link).exists()] == []
