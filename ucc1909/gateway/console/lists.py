"""The due list and search."""

import datetime as dt
from contextlib import suppress
from typing import Any, Literal

from aiohttp import web
from pydantic import AwareDatetime, BaseModel, Field
from sqlalchemy import Connection

from ucc1909.adapters.store import console, desk
from ucc1909.adapters.store.console import Found, Place
from ucc1909.complaints.desk.cases import Case, Due, Stage
from ucc1909.complaints.numbers import subscriber_number
from ucc1909.gateway.console.visit import Visit, private
from ucc1909.gateway.desk import bodies, views
from ucc1909.gateway.desk.docket import case_key, sender_key

PAGE, MOST_DUE = 25, 400

routes = web.RouteTableDef()


class DueList(BaseModel):
    overdue: bool = False
    limit: int = Field(PAGE, ge=1, le=MOST_DUE)


class Paged(BaseModel):
    """The `Place` of the previous page's last line."""

    received_at: AwareDatetime | None = Field(
        None, gt=dt.datetime(2000, 1, 1, tzinfo=dt.UTC), lt=dt.datetime(9000, 1, 1, tzinfo=dt.UTC)
    )
    urn: str = ""
    tap: str = ""

    @property
    def after(self) -> Place | None:
        return Place(self.received_at, self.urn, self.tap) if self.received_at else None


class Search(Paged):
    q: str = Field("", max_length=100)
    by: Literal["any", "urn", "complainant", "sender"] = "any"


@routes.get("/")
@private
async def due_list(visit: Visit) -> web.Response:
    asked = visit.asked(DueList)

    def read(connection: Connection) -> list[tuple[Due, int, Case | None]]:
        lines = views.due_list(connection, visit.rules, visit.now, only_overdue=asked.overdue, limit=asked.limit + 1)
        return [(line, *_subject(connection, line)) for line in lines]

    return visit.page("due", asked=asked, most=MOST_DUE, lines=await visit.gateway.database.read(read))


@routes.get("/search")
@private
async def search(visit: Visit) -> web.Response:
    asked = visit.asked(Search)
    any_of = _readings(asked) if asked.q.strip() else None
    if any_of == {}:
        wanted = "a whole telephone number" + (" or a header" if asked.by == "sender" else "")
        visit.refuse(422, f"That is not {wanted}.")
    found = await visit.gateway.database.read(lambda each: console.search(each, any_of, PAGE + 1, after=asked.after))
    # A sender may have a history and no complaint, and a URN that was found is no sender.
    is_urn = any(each.place.urn == (any_of or {}).get("urn") for each in found)
    return visit.page("search", asked=asked, sender=not is_urn and (any_of or {}).get("sender"), **paged(found))


def paged(found: list[Found]) -> dict[str, Any]:
    """Given one more than a page holds: the page, and the query that leads to the next."""
    last = found[PAGE - 1].place if len(found) > PAGE else None
    return {"found": found[:PAGE], "older": last and last._asdict() | {"received_at": last.received_at.isoformat()}}


def last_event(connection: Connection, history: str) -> int:
    """Read it before what the page shows, so that a form never vouches for more than its reader saw."""
    return desk.next_event_number(connection, history) - 1


def _subject(connection: Connection, line: Due) -> tuple[int, Case | None]:
    """The last event of what the line's forms act on, and its case if it has one."""
    on_case = line.case_id and line.task != Stage.SENDER_CLASS
    seen = last_event(connection, case_key(line.case_id) if line.case_id and on_case else sender_key(line.sender))
    return seen, desk.find(connection, Case, line.case_id) if line.case_id else None


def _readings(asked: Search) -> dict[str, str]:
    """What the words may be, each in its stored form."""
    written = asked.q.strip()
    digits = "".join(written.split())
    readings = {"urn": digits if digits.isdigit() else written, "complainant": subscriber_number(written)}
    with suppress(ValueError):
        readings["sender"] = bodies.sender_id(written)
    return {name: value for name, value in readings.items() if value and asked.by in ("any", name)}
