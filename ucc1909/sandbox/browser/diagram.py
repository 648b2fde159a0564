"""A chart laid out as a tree, each state under the one from which it is soonest reached."""

from dataclasses import dataclass
from itertools import count
from statistics import mean

from ucc1909.sandbox.diagrams import ChartType, transitions


@dataclass(frozen=True, slots=True)
class Node:
    id: str
    column: int
    row: float
    parent: str | None
    # Every state that a transition leads to from here.
    targets: list[str]


def lay_out(chart: ChartType) -> list[Node]:
    edges = transitions(chart)
    targets = {
        state.id: list(dict.fromkeys(edge.target for edge in edges if edge.source == state.id))
        for state in chart.states
    }
    root = next(state.id for state in chart.states if state.initial)
    parents: dict[str, str | None] = {root: None}
    reached = [root]
    for state in reached:
        for target in targets[state]:
            if target not in parents:
                parents[target] = state
                reached.append(target)

    nodes: list[Node] = []
    free_rows = count()

    def place(state: str, column: int) -> float:
        rows = [place(child, column + 1) for child in targets if parents.get(child) == state]
        row = mean((rows[0], rows[-1])) if rows else next(free_rows)
        nodes.append(Node(state, column, row, parents[state], targets[state]))
        return row

    place(root, 0)
    return nodes
