"""Who owns an SMS header, for anyone who asks."""

from aiohttp import web

from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.senders import Sender
from ucc1909.gateway.core import shared_reader
from ucc1909.gateway.portal.visit import Visit, visited
from ucc1909.gateway.records import Records
from ucc1909.gateway.turn import storable
from ucc1909.nlp.facts import Expect

LONGEST = 40

routes = web.RouteTableDef()


def read_header(records: Records, written: str) -> Sender | None:
    if len(written) > LONGEST:
        return None
    sender = shared_reader().read(written, Expect.SENDER, india_date(records.now), headers=records.headers).sender
    return sender if sender and sender.is_header else None


@routes.get("/headers")
@visited()
async def look_up(visit: Visit) -> web.Response:
    asked = storable(visit.request.query.get("header", "")).strip()

    def read(records: Records) -> tuple[Sender | None, str | None]:
        header = read_header(records, asked)
        return header, records.registers.owner(header.id) if header else None

    header, owner = await visit.gateway.consult(read) if asked else (None, None)
    fault = visit.words("fault.header") if asked and not header else ""
    return visit.page("headers", asked=asked, header=header, owner=owner, fault=fault, status=422 if fault else 200)
