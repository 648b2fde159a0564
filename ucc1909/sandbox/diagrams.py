"""Mermaid diagrams of the charts. `python -m ucc1909.sandbox.diagrams docs/dialogs.md` redraws those of a page."""

import re
import sys
from pathlib import Path
from typing import NamedTuple

from statemachine import StateChart

from ucc1909.complaints.life_cycle import LifeCycleChart
from ucc1909.dialogs.charts import CallChart, TextChart

ChartType = type[StateChart[object]]

# By the names that `Reply.steps` uses.
DIALOG_CHARTS: dict[str, ChartType] = {"text": TextChart, "call": CallChart}
CHARTS: dict[str, ChartType] = DIALOG_CHARTS | {"life cycle": LifeCycleChart}

_BLOCK = re.compile(r"^```mermaid\n%% chart: (.+)\n(?s:.*?)^```$", re.MULTILINE)


class Edge(NamedTuple):
    source: str
    # Empty for a transition that is taken as soon as its condition holds.
    event: str
    target: str
    condition: str


def transitions(chart: ChartType) -> list[Edge]:
    return [
        Edge(state.id, str(each.event or ""), each.target.id, " and ".join(map(str, each.cond)))
        for state in chart.states
        for each in state.transitions
    ]


def mermaid(name: str) -> str:
    chart = CHARTS[name]
    lines = [f"[*] --> {state.id}" for state in chart.states if state.initial]
    for edge in transitions(chart):
        label = edge.event or (f"if {edge.condition}" if edge.condition else "otherwise")
        lines.append(f"{edge.source} --> {edge.target}: {label}")
    lines += [f"{state.id} --> [*]" for state in chart.states if state.final]
    return "\n    ".join([f"%% chart: {name}\nstateDiagram-v2", *lines])


def redrawn(page: str) -> str:
    """`page` with each Mermaid block that starts `%% chart: NAME` drawn afresh."""
    names = _BLOCK.findall(page)
    if not names or not set(names) <= CHARTS.keys():
        raise ValueError(f"expected Mermaid blocks that start `%% chart: NAME`, with NAME one of {', '.join(CHARTS)}")
    return _BLOCK.sub(lambda block: f"```mermaid\n{mermaid(block[1])}\n```", page)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python -m ucc1909.sandbox.diagrams docs/dialogs.md")
    file = Path(sys.argv[1])
    try:
        file.write_text(redrawn(file.read_text(encoding="utf-8")), encoding="utf-8")
    except (OSError, ValueError) as error:
        sys.exit(f"{file}: {error}")
