"""What a run of transcripts comes to: JUnit XML, and the transitions that none took."""

import re
from collections.abc import Iterable, Sequence
from xml.etree import ElementTree

from ucc1909.sandbox.diagrams import DIALOG_CHARTS, transitions
from ucc1909.sandbox.transcripts.player import Result, Transition

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit(results: Sequence[Result]) -> bytes:
    totals = {
        "tests": str(len(results)),
        "failures": str(sum(bool(result.failure) for result in results)),
        "errors": str(sum(bool(result.error) for result in results)),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name="ucc1909 replay")
    for result in results:
        name = _NOT_XML.sub("\ufffd", str(result.path))
        case = ElementTree.SubElement(suite, "testcase", classname="replay", name=name, time=f"{result.seconds:.3f}")
        if fault := _NOT_XML.sub("\ufffd", result.error or result.failure or ""):
            tag = "error" if result.error else "failure"
            ElementTree.SubElement(case, tag, message=fault.partition("\n")[0]).text = fault
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def all_transitions() -> list[Transition]:
    return [
        (name, each.source, each.event, each.target)
        for name, chart in DIALOG_CHARTS.items()
        for each in transitions(chart)
    ]


def untaken(results: Iterable[Result]) -> list[str]:
    taken = set[Transition]().union(*(result.transitions for result in results))
    return [
        f"{chart}: {source} -> {target}" + (f" on {event}" if event else "")
        for chart, source, event, target in all_transitions()
        if (chart, source, event, target) not in taken
    ]
