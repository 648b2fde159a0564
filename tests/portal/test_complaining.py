import asyncio
import datetime as dt
import io

import aiohttp
import pytest
from sqlalchemy import text

from tests.conftest import NOW
from tests.portal.browser import SPAM, filed
from ucc1909.gateway import screenshots
from ucc1909.gateway.portal import complain

AWKWARD = SPAM | {
    "description": '</textarea><script>alert("लोन")</script> {{ 7*7 }} & more\nsecond line',
    "ucc_time": "15:05",
    "ucc_type": "call",
    "rtns": "9000000002",
}


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_complaint_is_filed_once_the_code_proves_the_number(rig, browser):
    await browser.post(**AWKWARD)
    code = await browser.code()
    assert await filed(rig) == []
    page = await browser.post(code=code)
    [complaint] = await filed(rig)
    names = ("complainant", "sender", "ucc_date", "ucc_time", "ucc_type", "rtns", "channel", "description")
    assert [complaint[name] for name in names] == [
        *("+919800000001", "+919000000001", "2026-12-20", "15:05", "call", ["+919000000002"], "web"),
        AWKWARD["description"],
    ]
    assert complaint["urn"] in page.text and complaint["urn"] in (await browser.texts())[-1]
    assert "<script" not in page.html and "{{ 7*7 }}" in page.text


@pytest.mark.databases("sqlite", "postgresql")
async def test_double_taps_send_one_code_and_file_once(rig, browser):
    await asyncio.gather(browser.post(**SPAM), browser.post(**SPAM))
    code = await browser.code()
    pages = await asyncio.gather(browser.post(code=code), browser.post(code=code))
    [complaint] = await filed(rig)
    assert all(complaint["urn"] in page.text for page in pages)
    assert len(await browser.texts()) == 2


async def test_a_signed_in_subscriber_needs_no_second_code(rig, browser):
    await browser.sign_in()
    await browser.get("")
    spam = {name: value for name, value in SPAM.items() if name != "mobile"}
    pages = await asyncio.gather(browser.post(**spam), browser.post(**spam))
    [complaint] = await filed(rig)
    assert all(complaint["urn"] in page.text for page in pages)
    assert len(await browser.texts()) == 2


async def test_a_session_proves_no_other_number(rig, browser):
    await browser.sign_in()
    page = await browser.post(**SPAM | {"mobile": "9800000002"})
    assert "code" in page.fields and await filed(rig) == []


async def test_a_session_that_ends_while_typing_loses_nothing(rig, browser):
    await browser.sign_in()
    await browser.get("")
    await rig.wait(dt.timedelta(hours=1))
    await browser.post(description="Loan offer", sender="9000000001", ucc_date="2026-12-20")
    await browser.post(code=await browser.code())
    assert [each["description"] for each in await filed(rig)] == ["Loan offer"]


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("sender", "90000", "one full number"),
        ("sender", "+91 98000 00001", "your own number"),
        ("ucc_date", "2026-12-22", "in the future"),
        ("ucc_date", "2026-12-01", "within 7 days"),
        ("ucc_time", "25:61", "a time like"),
        ("rtns", "12", "full telephone numbers"),
        ("sender", "", "fill this in"),
        pytest.param("description", "x" * 4001, "4000 characters", id="long"),
        ("mobile", "+14155550123", "Indian mobile"),
        ("mobile", "1123456789", "Indian mobile"),
    ],
)
async def test_a_fault_is_named_at_its_field_and_sends_nothing(start_rig, open_browser, name, value, words):
    browser = await open_browser(await start_rig(rules="vi-2024"))
    page = await browser.post(**AWKWARD | {name: value})
    assert (page.status, page.invalid) == (422, {name}) and words in page.text
    assert page.holds(AWKWARD | {name: value}) and await browser.texts() == []


async def test_what_was_typed_survives_every_detour(rig, browser):
    await browser.post(**AWKWARD)
    for detour in ({"code": "x"}, {"action": "resend"}, {"lang": "hi"}, {"action": "edit"}, {"lang": "en"}):
        assert (await browser.post(**detour)).holds(AWKWARD), detour
    page = await browser.post(csrf_token="stale")
    assert page.status == 403 and page.holds(AWKWARD)
    with rig.gateway.database.transaction() as connection:
        connection.execute(text("DROP TABLE portal_codes"))
    page = await browser.post()
    assert page.status == 503 and page.holds(AWKWARD)


async def test_midnight_during_the_code_costs_no_day(start_rig, open_browser):
    rig = await start_rig(NOW.replace(hour=23, minute=58))
    browser = await open_browser(rig)
    await browser.post(**SPAM | {"ucc_date": "2026-12-14"})
    await rig.wait(dt.timedelta(minutes=5))
    await browser.post(code=await browser.code())
    assert [each["kind"] for each in await filed(rig)] == ["complaint"]


async def test_a_late_complaint_is_called_a_report(browser):
    await browser.complain(ucc_date="2026-12-10")
    assert "Your report is registered" in browser.page.text and "more than 7 days old" in browser.page.text


async def test_pasting_fills_in_the_rest_and_files_nothing(rig, browser):
    pasted = "From: VM-TARVIK\r\n20/12/2026 3:15 pm\r\nGoa holiday at 60% off. Call 9000000002"
    page = await browser.post(action="fill", description=pasted)
    assert page.holds({"sender": "VM-TARVIK", "ucc_date": "2026-12-20", "ucc_time": "15:15", "rtns": "9000000002"})
    assert page.fields["description"] == "Goa holiday at 60% off. Call 9000000002"
    assert await filed(rig) == [] and await browser.texts() == []


async def test_pasting_guesses_no_sender_and_overwrites_nothing(browser):
    page = await browser.post(action="fill", description="Sale ends 20/12/26. Ring 9000000002")
    assert page.holds({"sender": "", "ucc_date": "", "rtns": "9000000002"})
    typed = {"description": "Loan offer, 9000000001, 20/12/26", "sender": "9000000003"}
    assert (await browser.post(action="fill", **typed)).holds(typed | {"ucc_date": "2026-12-20"})
    assert "seems to come from 9000000001" in browser.page.text
    assert "seems to come" not in (await browser.post(action="fill", sender="+91 90000-00001")).text


async def test_a_filled_in_sender_is_filed_as_it_was_pasted(rig, browser):
    await browser.sign_in()
    senders = ["+911401234567", "+911123456789", "+919123456789", "+9118001234567", "+14155550123"]
    for sender in senders:
        await browser.get("")
        await browser.post(action="fill", description=f"Loan offer, {sender}, 20/12/26")
        await browser.post()
    assert [each["sender"] for each in await filed(rig)] == senders


async def upload(browser, image, **fields):
    form = aiohttp.FormData(browser.page.fields | fields)
    form.add_field("screenshot", io.BytesIO(image), filename="spam.png")
    return await browser.request("POST", "screenshot", data=form)


@pytest.mark.skipif(not screenshots.is_available(), reason="the ocr extra is not installed")
@pytest.mark.parametrize(
    ("size", "status", "words"),
    [(0, 422, "Choose a screenshot"), (100_000, 422, "could not read that file"), (6 << 20, 413, "up to 5 MB")],
)
async def test_an_unusable_screenshot_keeps_the_form(browser, size, status, words):
    page = await upload(browser, b"x" * size, **AWKWARD)
    assert page.status == status and words in page.text and page.holds(AWKWARD)


async def test_screenshots_are_limited_for_each_address(browser, monkeypatch):
    monkeypatch.setattr(complain, "SCREENSHOTS_HOURLY", 1)
    assert [(await upload(browser, b"x")).status == 429 for _ in range(2)] == [False, True]


async def test_no_upload_is_offered_without_the_extra(browser, monkeypatch):
    monkeypatch.setattr(screenshots, "is_available", lambda: False)
    assert 'type="file"' not in (await browser.get("")).html
