"""Unusual ways of parting fields, rewritten as commas and spaces. Every character keeps its place."""

import re

_DATE = r"\d\d?[/.-]\d\d?[/.-](?:20)?\d\d"
_SENDER = r"(?:\+?\d{10,12}|(?:[A-Z]{2}-)?[A-Z]{6}(?:-[PSTG])?)"
_JOINT = r"[-/._*:#~+]"
_NEW_CLAUSE = r"(?:\A|(?<=[\n,;|]))"
# Whatever a pattern captures is overwritten with the mark beside it.
_REWRITES = [
    (re.compile(pattern), mark)
    for pattern, mark in (
        (rf"(?:([-/_*:#~])|(?<![\d+-])){_SENDER}({_JOINT}){_DATE}(?!\d)({_JOINT}(?=[^\W\d]))?", ","),
        (rf"(?:([-/_*#~])|(?<!\d)){_DATE}({_JOINT}){_SENDER}(?![^\W_])({_JOINT}(?=[^\W\d]))?", ","),
        (r"(?<!\d)\d{10}( )[0-3]\d[01]\d(?:20)?\d\d\s*\Z", ","),
        (r", ?[0-3]?\d(,)[01]?\d(,)(?:20)?\d\d\s*\Z", "/"),
        (r"\d{5} [0-3]?\d( )[01]?\d( )(?:20)?2\d\s*\Z", "/"),
        (r"(?:://|www\.)[^\s,]{1,200}+(,)[^\s,]{0,40}+(,)?", "\n"),  # a link would swallow the fields after it
        (r"(?i:header|sender|from)(=)", ":"),
        (r"(?<!\d)\d{4}-\d\d-\d\d(T)\d\d:", " "),
        (r"\A\s*+(1[.)]) .{1,300}?\s(2[.)]) .{1,40}?\s(3[.)]) ", "\t"),
        (rf"{_NEW_CLAUSE} ?(\*)[A-Za-z ]{{2,20}}:?(\*)", " "),
        (r'\A\s*+(")[^"]*+(")\s*+\Z', " "),
        (r'\A\s*+(")[^"]*+(")(?=, ?")', " "),
        (r"\A\s*+(<)[^<>]*+(>)(?=, ?<)", " "),
    )
]


def plain_separators(text: str) -> str:
    """`text` with "Loan-98...-20/12/26", numbered lists, bold labels and wrapping marks made ordinary."""
    chars = list(text)
    for pattern, mark in _REWRITES:
        for match in pattern.finditer(text):
            for group in range(1, pattern.groups + 1):
                start, end = match.span(group)
                chars[start:end] = mark * (end - start)
    return "".join(chars)
