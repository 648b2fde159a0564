import asyncio
import datetime as dt
import io
import json
from collections import namedtuple

import pytest

from tests.conftest import SUBSCRIBER
from ucc1909.adapters import ocr
from ucc1909.gateway.settings import Settings, SettingsError

both_databases = pytest.mark.databases("sqlite", "postgresql")
COMPLAINT = {
    "complainant": "98000 00001",
    "sender": "9000000001",
    "ucc_date": "2026-12-20",
    "description": "Personal loan, call 9000000002",
}


class Answer(namedtuple("Answer", "status body")):
    @property
    def json(self):
        return json.loads(self.body)


async def post(rig, path="/complaints", *, key=None, token=None, method="POST", **request):
    headers = {"Authorization": f"Bearer {token or rig.api_token}"} | ({} if key is None else {"Idempotency-Key": key})
    async with rig.line.session.request(method, f"{rig.line.url}/api/v1{path}", headers=headers, **request) as response:
        return Answer(response.status, await response.read())


async def texts(rig):
    await rig.wait()
    return [text.body for text in rig.carrier.texts if text.number == SUBSCRIBER]


async def test_a_complaint_is_filed_handed_over_and_texted_once(rig):
    filed = await post(rig, json=COMPLAINT | {"ucc_time": "15:05", "rtns": ["9000000003"], "category": None})
    assert filed.status == 201
    expected = {"complainant": SUBSCRIBER, "sender": "+919000000001", "channel": "app", "ucc_time": "15:05"}
    assert filed.json.items() >= (expected | {"rtns": ["+919000000003", "+919000000002"], "category": 1}).items()
    assert await post(rig, json=COMPLAINT) == (200, filed.body)
    (text,) = await texts(rig)
    assert filed.json["urn"] in text and [event["type"] for event in rig.ledger.events] == ["registered"]


async def test_a_refusal_names_its_field_and_files_nothing(start_rig, tmp_path):
    (book := tmp_path / "book.toml").write_text('name = "strict"\nextends = "trai-2025"\n[intake]\nreport_days = 15')
    rig = await start_rig(rules=str(book))
    for field, value, code in [
        ("complainant", "123", None),
        ("sender", None, "missing"),
        ("sender", "90000XXXXX", "invalid"),
        ("sender", {"a": 1}, None),
        ("ucc_date", "2026-12-22", "future"),
        ("ucc_date", "2026-12-05", "too_late"),
        ("ucc_date", "soon", "invalid"),
        ("description", " ", "missing"),
        ("description", "x" * 4001, "too_long"),
        ("category", 9, "invalid"),
    ]:
        refused = await post(rig, json=COMPLAINT | {field: value})
        assert (refused.status, refused.json["field"], refused.json.get("code")) == (422, field, code)
    assert [(await post(rig, data=body)).status for body in ("{", "[]")] == [400, 422]
    assert (await rig.api("/complaints"))["complaints"] == [] == await texts(rig)


@both_databases
async def test_a_key_gives_the_same_bytes_on_any_node_whatever_has_happened_since(start_rig):
    nodes = [await start_rig(api_token="shared") for _ in range(2)]
    answers = await asyncio.gather(*(post(node, key="k", json=COMPLAINT) for node in nodes * 3))
    (first,) = set(answers)
    assert first.status == 201
    await post(nodes[0], f"/complaints/{first.json['urn']}/withdraw")
    assert await post(nodes[1], key="k", json=dict(reversed(COMPLAINT.items()))) == first
    assert len((await nodes[0].api("/complaints"))["complaints"]) == 1


@both_databases
async def test_a_key_belongs_to_one_request_of_one_token(start_rig):
    rig = await start_rig(filing_tokens="app-1, app-2")
    other = COMPLAINT | {"sender": "9000000005", "description": "Flats\x00"}
    assert (await post(rig, key="k", token="app-1", json=COMPLAINT)).status == 201
    for key in ("k", "", "x" * 256):
        refused = await post(rig, key=key, token="app-1", json=other)
        assert (refused.status, refused.json["field"]) == (422, "Idempotency-Key")
    assert (await post(rig, key="k", token="app-2", json=other)).json["description"] == "Flats"


async def test_a_refusal_is_repeated_but_does_not_use_up_its_key(rig):
    early = COMPLAINT | {"ucc_date": "2026-12-22"}
    refused = await post(rig, key="k", json=early)
    await rig.wait(dt.timedelta(days=1))
    assert await post(rig, key="k", json=early) == refused and refused.status == 422
    assert (await post(rig, key="k", json=COMPLAINT)).status == 201


@both_databases
async def test_reopening_and_withdrawing_follow_the_life_cycle(rig):
    path = f"/complaints/{(await post(rig, json=COMPLAINT)).json['urn']}"
    assert (await post(rig, f"{path}/reopen")).status == 409
    await rig.api(f"{path}/updates", {"id": "1", "status": "resolved"})
    reopened = (await post(rig, f"{path}/reopen", json={"reason": "Still calling"})).json
    assert (reopened["status"], reopened["history"][-1]["detail"]) == ("reopened", {"reason": "Still calling"})
    withdrawn = await post(rig, f"{path}/withdraw", key="w")
    assert withdrawn.json["status"] == "withdrawn" and await post(rig, f"{path}/withdraw", key="w") == withdrawn
    assert [(await post(rig, f"{each}/withdraw")).status for each in (path, "/complaints/1")] == [409, 404]
    told = await texts(rig)
    assert len(told) == 4 and "is reopened" in told[2] and "is withdrawn" in told[3]


async def test_a_filing_token_learns_nothing_of_an_earlier_complaint(start_rig):
    rig = await start_rig(filing_tokens="app")
    urn = (await post(rig, key="k", json=COMPLAINT)).json["urn"]
    duplicate = await post(rig, key="k", token="app", json=COMPLAINT)
    assert (duplicate.status, duplicate.json) == (200, {"urn": None, "duplicate": True})
    for path in ("/complaints", f"/complaints/{urn}", f"/preferences/{SUBSCRIBER}"):
        assert (await post(rig, path, method="GET", token="app")).status == 403
    for action in ("updates", "withdraw", "reopen"):
        assert (await post(rig, f"/complaints/{urn}/{action}", token="app", json={})).status == 403
    assert (await post(rig, token="ap", json=COMPLAINT)).status == 401


async def test_apps_can_have_one_number_texted_only_so_often_and_still_file(start_rig, monkeypatch):
    monkeypatch.setattr("ucc1909.gateway.send_limits.APPS_DAILY", 2)
    rig = await start_rig(filing_tokens="app-1, app-2")
    senders = map(str, range(9000000001, 9000000010))

    async def texts_after(*tokens):
        for token in tokens:
            assert (await post(rig, token=token, json=COMPLAINT | {"sender": next(senders)})).json["urn"]
        return len(await texts(rig))

    assert await texts_after("app-1", "app-2", "app-1") == 2
    assert await texts_after(rig.api_token) == 3
    await rig.wait(dt.timedelta(days=1, minutes=1))
    assert await texts_after("app-1") == 4


@pytest.mark.parametrize("api_token", [None, "same"])
def test_filing_tokens_need_another_token_that_turns_the_api_on(api_token):
    with pytest.raises(SettingsError, match="UCC1909_API_TOKEN"):
        Settings.from_environment(filing_tokens="same", api_token=api_token)


async def test_a_screenshot_has_its_own_limit_and_says_when_it_cannot_be_read(start_rig, monkeypatch):
    rig = await start_rig(filing_tokens="app")
    monkeypatch.setattr(ocr, "is_available", lambda: False)

    async def chunks(size):
        yield bytes(size)

    absent = await post(rig, "/screenshots", token="app", data=bytes(100_000))
    assert (absent.status, absent.json["code"]) == (501, "ocr_unavailable")
    assert (await post(rig, "/screenshots", data=chunks(ocr.MAX_IMAGE_BYTES + 1))).status == 413
    assert (await post(rig, data=bytes(100_000))).status == 413


async def test_what_a_screenshot_shows_can_be_filed_as_it_is(rig):
    if not ocr.is_available():
        pytest.skip("needs the ocr extra")
    from PIL import Image, ImageDraw

    screen, file = Image.new("RGB", (720, 1400), "white"), io.BytesIO()
    for place, words in {
        (140, 90): "VM-KDRPZA-P",
        (230, 400): "Yesterday 3:05 PM",
        (50, 480): "Get a gold loan today",
    }.items():
        ImageDraw.Draw(screen).text(place, words, "black", font_size=32)
    screen.save(file, "PNG")
    shown = (await post(rig, "/screenshots", data=file.getvalue())).json
    filed = (await post(rig, json=shown | {"complainant": SUBSCRIBER})).json
    expected = {"sender": "KDRPZA", "sender_prefix": "VM", "ucc_date": "2026-12-20", "ucc_time": "15:05"}
    assert filed.items() >= (expected | {"description": "Get a gold loan today"}).items()
    assert (await post(rig, "/screenshots", data=b"no image")).json["code"] == "bad_image"
