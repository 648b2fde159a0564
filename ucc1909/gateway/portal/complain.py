"""The complaint form. What was typed travels in the pages, so nothing of a stranger's is stored."""

import datetime as dt
import re
from collections.abc import Collection, Mapping
from dataclasses import asdict, fields, replace
from functools import partial

from aiohttp import BodyPartReader, web

from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Channel, Filing, Grievance
from ucc1909.complaints.numbers import national
from ucc1909.dialogs.wording import filing_prompt
from ucc1909.gateway import screenshots, send_limits
from ucc1909.gateway.core import shared_reader
from ucc1909.gateway.forms import BadEntry, Entry, Fault, read_entry
from ucc1909.gateway.http import MAX_BODY_BYTES, body_limit
from ucc1909.gateway.portal import codes
from ucc1909.gateway.portal.codes import Proof, Refused
from ucc1909.gateway.portal.sign_in import CodePage, ask_for_code, has_code, refuse_code, with_session
from ucc1909.gateway.portal.visit import Visit, redirect, visited
from ucc1909.gateway.portal.words import as_shown
from ucc1909.gateway.records import Records
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts

SCREENSHOTS_HOURLY = 20
# Well over what is read, so that a camera's photograph is refused with the form still filled in.
_MAX_UPLOAD_BYTES = 4 * screenshots.MAX_IMAGE_BYTES

routes = web.RouteTableDef()


def _form_page(
    visit: Visit,
    error: str = "",
    status: int = 200,
    *,
    notice: str = "",
    entry: Entry | None = None,
    faults: Mapping[str, str] | None = None,
    filled: Collection[str] = (),
) -> web.Response:
    return visit.page(
        "form",
        error=error,
        status=status,
        notice=notice,
        entry=entry or _entry(visit),
        faults=faults or {},
        filled=filled,
        today=india_date(visit.gateway.clock()),
        intake=visit.gateway.settings.rule_book.intake,
        longest=MAX_TEXT_LENGTH,
        reads_screenshots=screenshots.is_available(),
    )


@routes.get("/")
@visited(_form_page)
async def show(visit: Visit) -> web.Response:
    return _form_page(visit)


@routes.post("/")
@visited(_form_page)
async def submit(visit: Visit) -> web.Response:
    action, switching = visit.given("action"), "lang" in visit.form
    if action == "fill":
        return await _fill_from_text(visit)
    if action == "edit" or (switching and "code" not in visit.form):
        return _form_page(visit)
    number = codes.indian_mobile(visit.given("mobile")) if visit.given("mobile") else visit.number
    grievance, faults = await visit.gateway.consult(partial(_read, visit=visit))
    if grievance is None or number is None:
        return _faulty(visit, faults | ({} if number else {"mobile": Fault.INVALID}))
    if grievance.sender.id == number:
        return _form_page(visit, visit.words("error.faults"), 422, faults={"sender": visit.words("fault.own_number")})
    # The date as it was read, so that "today" is the same day after midnight.
    carried = asdict(replace(_entry(visit), ucc_date=grievance.ucc_date.isoformat()))
    code_page = partial(visit.page, "code", mobile=number, carried=carried, grievance=grievance)
    if switching:
        return code_page()
    if number == visit.number or has_code(visit):
        return await _file(visit, number, grievance, code_page)
    return await ask_for_code(visit, number, code_page, _form_page)


def _entry(visit: Visit) -> Entry:
    return Entry(**{each.name: visit.given(each.name) for each in fields(Entry)})


def _read(records: Records, visit: Visit) -> tuple[Grievance | None, dict[str, Fault]]:
    try:
        grievance = read_entry(records, _entry(visit))
    except BadEntry as bad:
        return None, bad.faults
    # Said before a code is sent. Afterwards filing decides, by the day on which the code was asked for.
    age = (india_date(records.now) - grievance.ucc_date).days
    if not has_code(visit) and records.settings.rule_book.is_too_late(age):
        return None, {"ucc_date": Fault.TOO_LATE}
    return grievance, {}


def _faulty(visit: Visit, faults: dict[str, Fault]) -> web.Response:
    days = visit.gateway.settings.rule_book.intake.report_days
    worded = {
        name: visit.words(f"fault.{name if fault is Fault.INVALID else fault}", days=days, most=MAX_TEXT_LENGTH)
        for name, fault in faults.items()
    }
    return _form_page(visit, visit.words("error.faults"), 422, faults=worded)


async def _file(visit: Visit, number: str, grievance: Grievance, code_page: CodePage) -> web.Response:
    """The code is spent and the complaint filed in one transaction, or neither."""

    def file(records: Records) -> tuple[Proof | None, Filing] | Refused:
        proof = None if number == visit.number else codes.check(records, visit, number)
        if isinstance(proof, Refused):
            return proof
        records.lock(number)
        records.acknowledges = True
        filing = records.file(number, grievance, Channel.WEB, india_date(proof.asked_at if proof else records.now))
        if filing.complaint and filing.is_new:
            visit.text(records, number, filing_prompt(filing, records.settings.rule_book), filing.complaint.urn)
        if filing.complaint and proof:
            codes.note_filing(records, proof, filing.complaint.urn)
        return proof, filing

    result = await visit.gateway.transact(file, subscriber=number)
    if isinstance(result, Refused):
        return refuse_code(visit, result, code_page)
    proof, filing = result
    if filing.complaint is None:
        return with_session(visit, proof, _faulty(visit, {"ucc_date": Fault.TOO_LATE}))
    receipt = redirect(f"complaints/{filing.complaint.urn}?filed={'now' if filing.is_new else 'before'}")
    return with_session(visit, proof, receipt)


async def _fill_from_text(visit: Visit) -> web.Response:
    text = visit.given("description")
    if not text or len(text) > MAX_TEXT_LENGTH:
        return _faulty(visit, {"description": Fault.TOO_LONG if text else Fault.MISSING})

    def read(records: Records) -> Facts:
        return shared_reader().read(text, Expect.SMS, india_date(records.now), headers=records.headers)

    facts, entry = await visit.gateway.consult(read), _entry(visit)
    # The text loses its sender and date only where they stood apart, and have no typed value to give way to.
    if facts.laid_out and not (entry.sender or entry.ucc_date):
        entry = replace(entry, description="")
    return _filled(visit, entry, facts)


def _filled(visit: Visit, entry: Entry, facts: Facts) -> web.Response:
    """Only blank fields are filled, since what the subscriber typed outranks what we read."""
    sender = facts.sender
    found = {
        "sender": sender and as_shown(sender),
        "ucc_date": facts.date and facts.date.isoformat(),
        "ucc_time": facts.time and facts.time.isoformat("minutes"),
        "description": facts.description,
        "rtns": ", ".join(map(national, facts.rtns)),
        "ucc_type": facts.ucc_type,
    }
    filled = {name: str(value) for name, value in found.items() if value and not getattr(entry, name)}
    entry = replace(entry, **filled)
    # What is in the field may be left from another spam, and would then accuse the wrong sender.
    if sender and national(sender.id) not in re.sub(r"\s|(?<=\d)-(?=\d)", "", entry.sender.upper()):
        return _form_page(visit, visit.words("filled.other_sender", sender=found["sender"]), entry=entry, filled=filled)
    outcome = "nothing" if not filled else "all" if entry.sender and entry.ucc_date else "some"
    return _form_page(visit, entry=entry, filled=filled, notice=visit.words(f"filled.{outcome}"))


async def _read_upload(visit: Visit) -> None:
    """Part by part and in memory, since `request.post` would write the image to a file."""
    parts, room = await visit.request.multipart(), MAX_BODY_BYTES
    while isinstance(part := await parts.next(), BodyPartReader):
        is_image, content = part.name == "screenshot", bytearray()
        most = screenshots.MAX_IMAGE_BYTES if is_image else room
        while chunk := await part.read_chunk():
            if len(content) <= most:
                content += chunk
            if visit.request.content.total_bytes > _MAX_UPLOAD_BYTES:
                raise web.HTTPRequestEntityTooLarge(_MAX_UPLOAD_BYTES, visit.request.content.total_bytes)
        # Each part costs something, so that there cannot be a great many.
        room -= 256 + (0 if is_image else len(content))
        if room < 0:
            raise ValueError("the fields are too long")
        if is_image:
            visit.image = bytes(content)
        else:
            visit.form.add(part.name or "", content.decode(errors="replace"))


@routes.post("/screenshot")
@body_limit(_MAX_UPLOAD_BYTES)
@visited(_form_page, _read_upload)
async def fill_from_screenshot(visit: Visit) -> web.Response:
    if not visit.image:
        return _form_page(visit, visit.words("screenshot.missing"), 422)
    limit = send_limits.Limit(f"screenshots for {visit.source}", SCREENSHOTS_HOURLY, dt.timedelta(hours=1))
    if not await visit.gateway.transact(lambda records: send_limits.spend(records, limit)):
        return _form_page(visit, visit.words("screenshot.limited"), 429)
    try:
        facts = await screenshots.read_screenshot(visit.gateway, visit.image)
    except screenshots.ScreenshotError as error:
        why = visit.words(f"screenshot.{error.code}", megabytes=screenshots.MAX_IMAGE_BYTES >> 20)
        return _form_page(visit, why, error.status)
    return _filled(visit, _entry(visit), facts)
