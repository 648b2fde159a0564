"""The brands and RTNs that complaints name, kept so that one sender leads to others. The desk writes them."""

import datetime as dt
import unicodedata
from collections import Counter
from dataclasses import dataclass

from sqlalchemy import Column, ColumnElement, Connection, Index, Table, Text, and_, select

from ucc1909.adapters.store.columns import Moment
from ucc1909.adapters.store.desk_tables import cases
from ucc1909.adapters.store.schema import metadata
from ucc1909.complaints.complaint import Complaint, Status
from ucc1909.complaints.desk.cases import Case, Stage

# The `tap` of our own complaints.
OURS = ""
# Only the latest mentions of a sender or a term are read, so a page costs the same however common either is.
LATEST = 1000
MOST_TERMS = 20
# Short enough for PostgreSQL's index.
_LONGEST = 100

mentions = Table(
    "console_mentions",
    metadata,
    Column("urn", Text, primary_key=True),
    Column("tap", Text, primary_key=True),
    Column("term", Text, primary_key=True),
    Column("written", Text, nullable=False),
    Column("sender", Text, nullable=False),
    Column("received_at", Moment, nullable=False),
    Index("console_mentions_by_sender", "sender", "received_at"),
    Index("console_mentions_by_term", "term", "received_at", "sender"),
)
_m, _c = mentions.c, cases.c


@dataclass(frozen=True, slots=True)
class Link:
    """A brand or an RTN, how many of one sender's complaints name it, and the same for others, most first."""

    kind: str
    written: str
    complaints: int
    others: list[tuple[str, int]]


def note(connection: Connection, complaint: Complaint | Case) -> None:
    """Replace what is kept of one of our complaints, or of a case that was handed over."""
    tap = complaint.tap if isinstance(complaint, Case) else OURS
    connection.execute(mentions.delete().where(_m.urn == complaint.urn, _m.tap == tap))
    if isinstance(complaint, Complaint) and complaint.status is Status.WITHDRAWN:
        return
    named = [("brand", complaint.brand or ""), *(("rtn", rtn) for rtn in complaint.rtns)]
    terms = {f"{kind}:{folded}": written[:_LONGEST] for kind, written in named if (folded := _folded(written))}
    if terms:
        row = {"urn": complaint.urn, "tap": tap, "sender": complaint.sender, "received_at": complaint.received_at}
        connection.execute(mentions.insert(), [row | {"term": term, "written": terms[term]} for term in terms])


def links(connection: Connection, sender: str, since: dt.datetime) -> list[Link]:
    """Those that are shared come first. A sender is listed as an RTN when others' spam gives its number."""
    own = _latest(connection, _m.sender == sender, since)
    counts, spellings = Counter(term for term, _, _ in own), {term: written for term, written, _ in reversed(own)}
    itself = f"rtn:{_folded(sender)}"
    found = []
    for term in dict.fromkeys([*(term for term, _ in counts.most_common(MOST_TERMS)), itself]):
        others = Counter(
            other for _, _, other in _latest(connection, and_(_m.term == term, _m.sender != sender), since)
        )
        if others or counts[term]:
            found.append(Link(term.partition(":")[0], spellings.get(term, sender), counts[term], others.most_common()))
    return sorted(found, key=lambda link: not link.others)


def _latest(connection: Connection, which: ColumnElement[bool], since: dt.datetime) -> list[tuple[str, str, str]]:
    """A complaint that was withdrawn or dismissed ties nobody to anybody."""
    # A scalar subquery, since PostgreSQL may answer NOT EXISTS by reading every case.
    is_dropped = (
        select((_c.stage == Stage.WITHDRAWN) | _c.valid.is_(False))
        .where(_c.urn == _m.urn, (_c.tap == _m.tap) | (_c.as_tap & (_m.tap == OURS)))
        .limit(1)
        .scalar_subquery()
    )
    query = select(_m.term, _m.written, _m.sender, is_dropped).where(which, _m.received_at >= since)
    rows = connection.execute(query.order_by(_m.received_at.desc()).limit(LATEST))
    return [(term, written, sender) for term, written, sender, dropped in rows if not dropped]


def _folded(written: str) -> str:
    """Case, spaces and punctuation tell no brands apart. Vowel signs do, and they are not letters to `isalnum`."""
    plain = unicodedata.normalize("NFKC", written).casefold()
    return "".join(char for char in plain if unicodedata.category(char)[0] in "LMN")[:_LONGEST]
