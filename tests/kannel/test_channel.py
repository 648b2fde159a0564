"""The channel against a stand-in for sendsms, so that it is tested where Kannel is not installed."""

import datetime as dt
from itertools import count

import pytest
from aiohttp import web
from pydantic import ValidationError
from structlog.testing import capture_logs
from yarl import URL

from tests.conftest import SUBSCRIBER
from tests.kannel.boxes import SECRET
from ucc1909.adapters.sms.kannel import DltFields
from ucc1909.gateway.app import switched_off
from ucc1909.gateway.settings import Settings

COMPLAINT = "Loan offer, call 9000000002, 9000000001, 20/12/26"
ADDRESSES = {"kannel_url": "http://kannel.example", "kannel_callback_url": "http://gateway.example"}
ids = count()


@pytest.fixture
async def rig(start_rig, aiohttp_server):
    sent, refusals = [], []

    async def sendsms(request):
        if refusals:
            return web.Response(status=refusals.pop())
        sent.append(request.query)
        return web.Response(status=202)

    app = web.Application()
    app.router.add_get("/cgi-bin/sendsms", sendsms)
    url = str((await aiohttp_server(app)).make_url(""))
    rig = await start_rig(kannel_secret=SECRET, **ADDRESSES | {"kannel_url": url})
    rig.sent, rig.refusals, rig.turns = sent, refusals, []
    rig.observers.append(lambda turn, _: rig.turns.append(turn))
    return rig


async def receive(rig, text, **given):
    query = {"secret": SECRET, "id": next(ids), "from": "919800000001", "charset": "UTF-8", "udh": ""} | given
    url = f"{rig.line.url}/kannel/sms?" + "&".join(f"{name}={value}" for name, value in query.items())
    async with rig.line.session.post(URL(url, encoded=True), data=text.encode()) as response:
        return response.status


async def complaints(rig):
    return (await rig.api("/complaints"))["complaints"]


async def test_a_repeated_message_is_filed_and_answered_once(rig):
    with capture_logs() as logs:
        assert [await receive(rig, COMPLAINT, id="same") for _ in range(2)] == [200, 200]
        await rig.wait()
    assert len(await complaints(rig)) == len(rig.sent) == 1
    assert not [word for word in (SECRET, "Loan", SUBSCRIBER[3:]) if word in str(logs)]


@pytest.mark.parametrize("status", [403, 500, 503, 200])
async def test_a_complaint_is_acknowledged_only_when_kannel_takes_the_reply(rig, status):
    rig.refusals.append(status)
    await receive(rig, COMPLAINT)
    await rig.wait()
    assert (await complaints(rig))[0]["acknowledged_at"] is None
    await rig.wait(dt.timedelta(minutes=5))
    assert (await complaints(rig))[0]["acknowledged_at"].startswith("2026-12-21T10:05")


@pytest.mark.parametrize(
    ("given", "status"),
    [
        ({"secret": ""}, 403),
        ({"secret": SECRET[:-1] + "%FF"}, 403),
        ({"id": ""}, 400),
        ({"from": "AX-HDFCBK"}, 200),
        ({"from": "57575"}, 200),
    ],
)
async def test_strangers_and_machines_get_no_turn(rig, given, status):
    assert await receive(rig, COMPLAINT, **given) == status
    assert not rig.turns


async def test_a_report_needs_the_secret(rig):
    async with rig.line.session.get(f"{rig.line.url}/kannel/texts/1/0?status=1") as response:
        assert response.status == 403


@pytest.mark.parametrize(
    ("address", "number"),
    [("%2B919800000001", SUBSCRIBER), ("9800000001", SUBSCRIBER), ("447911123456", "+447911123456")],
)
async def test_a_sender_is_read_in_any_form(rig, address, number):
    await receive(rig, "status", **{"from": address})
    assert rig.turns[0].inbound.subscriber == number


@pytest.mark.parametrize(
    ("udh", "place"),
    [
        ("%05%00%03%FF%03%02", 2),
        ("%06%08%04%C3%A9%03%03", 3),
        ("%08%24%01%04%00%03+%02%01", 1),
        ("%05%00%03%07%01%01", None),
        ("%03%24%01%04", None),
        ("%05%00%03%07", None),
    ],
)
async def test_a_header_gives_a_parts_place(rig, udh, place):
    await receive(rig, "Loan offer", udh=udh)
    assert rig.turns[0].inbound.input.part == place


async def test_a_subscriber_is_texted_by_the_carrier_they_last_used(rig):
    async def resolve(complaint):
        await rig.api(
            f"/complaints/{complaint['urn']}/updates", {"id": "1", "status": "resolved", "action_taken": "Barred"}
        )
        await rig.wait()

    await receive(rig, COMPLAINT)
    await rig.phone(SUBSCRIBER).text(COMPLAINT.replace("20/12", "19/12"))
    first, second = await complaints(rig)
    await resolve(first)
    assert (len(rig.sent), len(rig.carrier.texts)) == (1, 1)
    await receive(rig, "status")
    await resolve(second)
    assert (len(rig.sent), len(rig.carrier.texts)) == (3, 1)
    assert second["urn"] in rig.sent[-1]["text"]


async def test_the_channel_is_off_without_its_secret(start_rig):
    rig = await start_rig(**ADDRESSES)
    assert await receive(rig, COMPLAINT, secret="") == 404
    assert switched_off(rig.settings) == ["The Kannel channel is off: UCC1909_KANNEL_SECRET is not set."]


@pytest.mark.parametrize(
    ("given", "fault"),
    [
        ({"kannel_secret": "CHANGE_SECRET"}, "token_urlsafe"),
        ({"kannel_url": None}, "UCC1909_KANNEL_URL: needed"),
        ({"kannel_templates": "registerd=1"}, "no prompt has the id registerd"),
        ({"kannel_templates": "1107001"}, "must look like"),
        ({"kannel_entity_id": "1&x=2"}, "letters and digits"),
    ],
)
def test_a_bad_setting_is_named(given, fault):
    with pytest.raises(ValidationError, match=fault):
        Settings(**{"kannel_secret": SECRET, **ADDRESSES} | given)


@pytest.mark.parametrize(
    ("prompts", "is_unicode", "template"),
    [
        (["not_understood", "ask_date"], False, "1"),
        (["restarted", "ask_date"], False, "2"),
        (["ask_date"], True, "3"),
        (["menu"], True, "4"),
    ],
)
def test_the_closest_template_is_chosen(prompts, is_unicode, template):
    templates = {"not_understood+ask_date": "1", "ask_date": "2", "unicode:ask_date": "3", "default": "4"}
    assert DltFields(templates=templates).of(prompts, is_unicode=is_unicode) == {"template_id": template}
