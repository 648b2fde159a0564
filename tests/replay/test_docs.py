import re
from pathlib import Path

from ucc1909.sandbox import diagrams
from ucc1909.sandbox.transcripts.directives import DIRECTIVES

DOCS = Path(__file__).parents[2] / "docs"


def test_the_diagrams_are_those_of_the_charts():
    page = (DOCS / "dialogs.md").read_text(encoding="utf-8")
    assert re.findall("%% chart: (.+)", page) == list(diagrams.CHARTS)
    assert page == diagrams.redrawn(page), "run: python -m ucc1909.sandbox.diagrams docs/dialogs.md"


def test_a_stale_diagram_is_redrawn_and_the_prose_kept():
    page = diagrams.redrawn("Before\n```mermaid\n%% chart: text\nold --> older\n```\nAfter\n")
    assert page.startswith("Before\n") and page.endswith("```\nAfter\n") and "older" not in page
    assert "choosing --> ask_date: if lacks_date\n" in page and "confirm --> which_fact: dispute\n" in page


def test_the_manual_has_every_directive():
    manual = (DOCS / "qa.md").read_text(encoding="utf-8")
    assert [name for name in DIRECTIVES if not re.search(f"`{name}[ `]", manual)] == []


async def test_the_manuals_examples_pass(fault_of):
    examples = re.findall("```dialog\n(.*?)```", (DOCS / "qa.md").read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    assert [await fault_of(example) for example in examples] == [None] * len(examples)
