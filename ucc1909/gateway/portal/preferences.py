"""Do-not-disturb preferences. Each box and button stands for one of the regulation's codes."""

from aiohttp import web

from ucc1909.complaints import preferences as dnd
from ucc1909.complaints.senders import Sender
from ucc1909.complaints.urns import is_urn
from ucc1909.dialogs.catalogue import Digits
from ucc1909.dialogs.messages import prompt
from ucc1909.dialogs.wording import preference_command, preferences_prompt
from ucc1909.gateway.portal.headers import read_header
from ucc1909.gateway.portal.sign_in import for_subscribers
from ucc1909.gateway.portal.visit import Visit, redirect, visited
from ucc1909.gateway.records import Records

_BUTTONS = {
    "fully_block": dnd.FULLY_BLOCK,
    "block_promo": dnd.BLOCK_PROMO,
    "unblock_service": dnd.UNBLOCK_SERVICE,
    "unblock_all": dnd.UNBLOCK_ALL,
}
# By group, what each box blocks under its code.
_BOXES: dict[str, dict[int, object]] = {
    "category": {code: code for code in sorted(dnd.CATEGORIES)},
    "mode": dict(enumerate(dnd.MODES, 11)),
    "band": dict(enumerate(dnd.TIME_BANDS, 21)),
    "day": dict(enumerate(dnd.DAYS, 31)),
}
_CODES = frozenset(code for group in _BOXES.values() for code in group)

routes = web.RouteTableDef()


@routes.get("/preferences")
@visited()
@for_subscribers
async def show(visit: Visit, number: str) -> web.Response:
    saved = visit.request.query.get("saved")
    notice = ""
    if saved is not None:
        notice = visit.words("dnd.saved", reference=saved) if is_urn(saved) else visit.words("dnd.unchanged")
    return await _page(visit, number, notice=notice)


@routes.post("/preferences")
@visited()
@for_subscribers
async def change(visit: Visit, number: str) -> web.Response:
    action = visit.given("action")
    if action == "revoke":
        return await _revoke(visit, number)
    if action != "save" and action not in _BUTTONS:
        return await _page(visit, number, error=visit.words("error.unreadable_form"), status=400)

    def apply(records: Records) -> str:
        records.lock(number)
        reference = ""
        for codes in filter(None, _changes(records, visit, number)):
            reference = records.apply_codes(number, codes)
            undo = preference_command(map(dnd.opposite, codes))
            blocked = preferences_prompt(records.preferences(number))
            visit.text(
                records, number, prompt("preference_set", reference=Digits(reference), blocked=blocked, undo=undo)
            )
        return reference

    return redirect(f"preferences?saved={await visit.gateway.transact(apply, subscriber=number)}")


def _changes(records: Records, visit: Visit, number: str) -> list[list[int]]:
    """Blocks and unblocks go apart, so that each text can name the one command that reverses it."""
    now = records.preferences(number)
    if (code := _BUTTONS.get(visit.given("action"))) is not None:
        is_so_already = records.known_blocks(number) is not None and now.applying([code]) == now
        return [] if is_so_already else [[code]]
    ticked, blocked = {code for code in _CODES if str(code) in visit.form.getall("block", ())}, _blocked(now)
    return [sorted(map(dnd.opposite, blocked - ticked)), sorted(ticked - blocked)]


def _blocked(preferences: dnd.Preferences) -> set[int]:
    return {code for code in _CODES if preferences.applying([code]) == preferences}


async def _revoke(visit: Visit, number: str) -> web.Response:
    def revoke(records: Records) -> str | None:
        header = read_header(records, visit.given("header"))
        if header is None:
            return None
        records.lock(number)
        if header.id in records.preferences(number).revoked_headers:
            return ""
        reference = records.revoke_consent(number, header.id)
        blocked = preferences_prompt(records.preferences(number))
        done = prompt("consent_revoked", reference=Digits(reference), sender=Sender(header.id), blocked=blocked)
        visit.text(records, number, done)
        return reference

    reference = await visit.gateway.transact(revoke, subscriber=number)
    if reference is None:
        return await _page(visit, number, error=visit.words("fault.header"), status=422)
    return redirect(f"preferences?saved={reference}")


async def _page(visit: Visit, number: str, *, error: str = "", notice: str = "", status: int = 200) -> web.Response:
    def read(records: Records) -> tuple[dnd.Preferences, bool]:
        return records.preferences(number), records.known_blocks(number) is not None

    preferences, is_known = await visit.gateway.consult(read, subscriber=number)
    return visit.page(
        "preferences",
        error=error,
        notice=notice,
        status=status,
        preferences=preferences,
        is_known=is_known,
        boxes=_BOXES,
        blocked=_blocked(preferences),
    )
