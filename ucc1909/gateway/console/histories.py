"""One complaint's page, and one sender's."""

from typing import Any

from aiohttp import web
from pydantic import Field
from sqlalchemy import Connection

from ucc1909.adapters.store import complaints, console, console_mentions, desk
from ucc1909.complaints.desk.cases import Case
from ucc1909.complaints.desk.spans import months_later
from ucc1909.gateway.console.lists import PAGE, Paged, last_event, paged
from ucc1909.gateway.console.visit import Refusal, Visit, private
from ucc1909.gateway.desk import bodies, views
from ucc1909.gateway.desk.docket import case_key, sender_key

CASE, SENDER = "/cases/{id:[0-9]{1,18}}", "/senders/{sender}"
NO_SUCH_CASE = "The desk has no such case."

routes = web.RouteTableDef()


class SenderPaging(Paged):
    before_event: int | None = Field(None, ge=1, lt=2**31)


@routes.get("/complaints/{urn:[0-9]{1,20}}")
@private
async def show_complaint(visit: Visit) -> web.Response:
    urn = visit.request.match_info["urn"]

    def read(connection: Connection) -> dict[str, Any]:
        own = (case.id for case in desk.cases_with_urn(connection, urn) if case.as_tap)
        return _complaint(connection, urn, next(own, None))

    found = await visit.gateway.database.read(read)
    if not found["complaint"]:
        raise Refusal(404, "No complaint of ours has this URN.")
    return visit.page("complaint", **found)


@routes.get(CASE)
@private
async def show_case(visit: Visit) -> web.Response:
    return await case_page(visit, int(visit.request.match_info["id"]))


@routes.get(SENDER)
@private
async def show_sender(visit: Visit) -> web.Response:
    return await sender_page(visit, visit.asked(bodies.SenderPath, visit.request.match_info).sender)


async def case_page(visit: Visit, id: int) -> web.Response:
    def read(connection: Connection) -> dict[str, Any]:
        if not (case := desk.find(connection, Case, id)):
            raise Refusal(404, NO_SUCH_CASE)
        return _complaint(connection, case.urn if case.as_tap else None, id)

    return visit.page("complaint", **await visit.gateway.database.read(read))


async def sender_page(visit: Visit, sender: str) -> web.Response:
    asked, since, key = visit.asked(SenderPaging), months_later(visit.now, -views.HISTORY_MONTHS), sender_key(sender)

    def read(connection: Connection) -> dict[str, Any]:
        return {
            "seen": last_event(connection, key),
            "standing": views.sender_history(connection, sender, visit.now, limit=0),
            "count": console.count_against(connection, sender, since),
            "links": console_mentions.links(connection, sender, since),
            "latest": console_mentions.LATEST,
            "events": desk.latest_events(connection, key, PAGE + 1, asked.before_event),
            **paged(console.search(connection, {"sender": sender}, PAGE + 1, after=asked.after, since=since)),
        }

    return visit.page("sender", sender=sender, asked=asked, page=PAGE, **await visit.gateway.database.read(read))


def _complaint(connection: Connection, urn: str | None, case_id: int | None) -> dict[str, Any]:
    """One of ours may have no case, and one that was handed over has only a case."""
    seen = last_event(connection, case_key(case_id)) if case_id else 0
    at_desk = views.case_history(connection, case_id) if case_id else None
    return {
        "seen": seen,
        "case": at_desk and at_desk.case,
        "case_events": at_desk.events if at_desk else [],
        "complaint": urn and complaints.find(connection, urn),
        "events": complaints.history(connection, urn) if urn else [],
    }
