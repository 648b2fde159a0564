"""The monthly report's counts. The database does the counting, each query over one range of an index."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, case, exists, func, select, true

from ucc1909.adapters.registers import networks
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.desk_tables import cases, inbox, investigations, orders
from ucc1909.adapters.store.schema import complaints
from ucc1909.complaints import pmr
from ucc1909.complaints.complaint import Status
from ucc1909.complaints.desk.cases import Stage
from ucc1909.complaints.desk.evidence import Finding
from ucc1909.complaints.desk.spans import DAY, day_start
from ucc1909.complaints.desk.terms import DISMISSALS, RESTRICTIONS
from ucc1909.complaints.pmr import Fact, Month, Report, Source
from ucc1909.complaints.rules import Kind
from ucc1909.complaints.senders import Telemarketer

Query = Select[*tuple[Any, ...]]

_own, _c, _i, _o = complaints.c, cases.c, investigations.c, orders.c
_ITS_CASE = (_c.urn == _own.urn) & _c.as_tap
_CASES = cases.outerjoin(investigations, _i.id == _c.investigation)
# A violation that was set aside has lost its instance.
_IS_UPHELD = _c.valid & (_c.investigation.is_(None) | _i.instance.is_not(None))
_IS_UNDECIDED = (_c.stage != Stage.DONE) & _c.valid.is_not(True)
_WAS_RESTRICTED = exists().where(
    _o.sender == _c.sender, _o.investigation == _c.investigation, _o.interim, _o.measure.in_(RESTRICTIONS)
)


@contextmanager
def read(database: Database, month: Month, *, operator: str | None, area: str | None, desk: bool) -> Iterator[Report]:
    """The report as of one moment, however the store changes meanwhile. `area` is listed even with nothing to count."""
    with database.engine.connect() as connection:
        connection.exec_driver_sql(
            "BEGIN" if database.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"
        )
        counts: dict[tuple[dt.date | None, str | None], Counter[Fact]] = defaultdict(Counter)
        for day in month.days:
            for place, facts in _facts(connection, Source.TAP, _as_tap(day)):
                for key in ((day, place), (None, place), (None, None)):
                    counts[key].update(facts)
        for source in (Source.RECEIPT, Source.SPAM) if desk else ():
            for when, first, last in (*((day, day, day) for day in month.days), (None, month.first, month.last)):
                for place, facts in _facts(connection, source, _as_oap(source, first, last, by_area=True)):
                    counts[when, place].update(facts)
            for _, facts in _facts(connection, source, _as_oap(source, month.first, month.last, by_area=False)):
                counts[None, None].update(facts)
        areas = {place for _, place in counts if place} | ({_area(area)} if area else set())
        yield Report(
            month=month,
            areas=sorted(areas or {pmr.UNKNOWN_AREA}, key=lambda name: (name == pmr.UNKNOWN_AREA, name)),
            counts=dict(counts),
            has_desk=desk,
            days_missed=frozenset(day for day in month.days if desk and connection.scalar(_missed(day, operator))),
            upheld_on=partial(_upheld_on, connection),
        )


def _facts(connection: Connection, source: Source, query: Query) -> Iterator[tuple[str, dict[Fact, int]]]:
    for row in connection.execute(query).mappings():
        named = dict(row)
        table, area = pmr.TABLES[named.pop("sender_type")], _area(named.pop("area", None))
        yield area, {Fact(table, source, name): int(count) for name, count in named.items()}


def _as_tap(day: dt.date) -> Query:
    """A complaint that failed only because its sender had complied is not invalid, nor is one that is reopened."""
    is_refuted = _own.cdr_matched.is_(False) & _c.finding.is_distinct_from(Finding.MATCHED)
    is_invalid = is_refuted | func.coalesce(_c.remark, "").in_(list(DISMISSALS))
    is_transferred = _own.ledger_ref.is_not(None) | _c.as_oap
    counted = func.count().label("complaints"), func.count().filter(is_transferred).label("transferred")
    return (
        select(_own.sender_type, _own.tap_service_area.label("area"), *counted)
        .select_from(complaints.outerjoin(cases, _ITS_CASE))
        .where(_received(_own.received_at, day, day), _own.kind == Kind.COMPLAINT)
        .where(~is_invalid | (_own.status == Status.REOPENED))
        .group_by(_own.sender_type, _own.tap_service_area)
    )


def _as_oap(source: Source, first: dt.date, last: dt.date, *, by_area: bool) -> Query:
    """First by sender, so that each is counted once, under its latest violation."""
    keys = [_c.sender_type, *([_c.oap_service_area.label("area")] if by_area else [])]
    violation = case((_IS_UPHELD & _c.investigation.is_not(None), case((_WAS_RESTRICTED, _i.instance))))
    each = (
        select(
            *keys,
            func.count().label("complaints"),
            func.count().filter(_c.remark.in_(pmr.INSUFFICIENT), _c.stage == Stage.DONE).label("insufficient"),
            func.count().filter(_IS_UPHELD).label("upheld"),
            func.count().filter(_IS_UNDECIDED).label("undecided"),
            func.max(violation).label("violation"),
        )
        .select_from(_CASES)
        .where(_to_resolve(source, first, last))
        .group_by(*keys, _c.sender)
        .subquery("each_sender")
    ).c
    groups = [each[key.name] for key in keys]
    senders = {
        "senders": true(),
        "at_fault": each.upheld > 0,
        "restricted": each.violation > 0,
        "first": each.violation == 1,
        "second": each.violation == 2,
        "later": each.violation > 2,
    }
    return select(
        *groups,
        *(func.sum(each[name]).label(name) for name in ("complaints", "insufficient", "upheld", "undecided")),
        *(func.count().filter(condition).label(name) for name, condition in senders.items()),
    ).group_by(*groups)


def _upheld_on(connection: Connection, day: dt.date) -> dict[str, Counter[str]]:
    query = (
        select(_c.oap_service_area, _c.sender, func.count())
        .select_from(_CASES)
        .where(_to_resolve(Source.RECEIPT, day, day), _c.sender_type == Telemarketer.REGISTERED, _IS_UPHELD)
        .group_by(_c.oap_service_area, _c.sender)
    )
    upheld: dict[str, Counter[str]] = defaultdict(Counter)
    for area, sender, count in connection.execute(query):
        upheld[_area(area)][sender] += count
    return upheld


def _missed(day: dt.date, operator: str | None) -> Query:
    """A complaint against one of our senders that was never posted to the desk shows that the desk was off."""
    ours = networks.operator_name(operator or "")
    return (
        select(_own.id)
        .where(_received(_own.received_at, day, day), _own.kind == Kind.COMPLAINT, _own.status != Status.WITHDRAWN)
        .where(func.lower(_own.oap) == func.lower(ours), ~exists().where(_ITS_CASE))
        .where(~exists().where(inbox.c.sender == _own.sender, inbox.c.urn == _own.urn))
        .limit(1)
    )


def _to_resolve(source: Source, first: dt.date, last: dt.date) -> ColumnElement[bool]:
    dated = _c.ucc_date.between(first, last) if source is Source.SPAM else _received(_c.received_at, first, last)
    return dated & _c.as_oap & (_c.kind == Kind.COMPLAINT) & (_c.stage != Stage.WITHDRAWN)


def _received(moment: ColumnElement[dt.datetime], first: dt.date, last: dt.date) -> ColumnElement[bool]:
    return (moment >= day_start(first)) & (moment < day_start(last + DAY))


def _area(written: str | None) -> str:
    """The setting is stored as it was typed, so `DL` must meet `Delhi`."""
    return networks.area_name(written) if written else pmr.UNKNOWN_AREA
