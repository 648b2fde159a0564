"""The portal on a small phone with JavaScript off. Set UCC1909_TESTS_PICTURES to a folder to keep each screen."""

import os
import re
from pathlib import Path

import pytest
from playwright.async_api import expect

from tests.chromium import page, scrolls_sideways  # noqa: F401
from tests.portal.browser import MOBILE, SPAM, filed
from ucc1909.gateway import screenshots
from ucc1909.gateway.portal.words import LANGUAGES, words_in
from ucc1909.sandbox.browser.server import serve_page

SCREEN = {"width": 360, "height": 640}


@pytest.fixture
async def handset(page, rig):  # noqa: F811
    context = await page.context.browser.new_context(viewport=SCREEN, java_script_enabled=False, has_touch=True)
    handset, violations = await context.new_page(), []
    handset.on("console", lambda message: violations.extend(re.findall(".*Content Security Policy.*", message.text)))
    await handset.goto(f"{rig.line.url}/portal/")
    yield handset
    assert not violations


@pytest.mark.parametrize("language", LANGUAGES)
async def test_from_pasted_spam_to_withdrawal(rig, handset, language):
    t = words_in(language)

    async def press(id, role="button"):
        await handset.get_by_role(role, name=t(id), exact=True).click()

    async def see(name, words):
        await expect(handset.locator("main")).to_contain_text(words)
        await handset.wait_for_load_state()
        assert not await scrolls_sideways(handset), name
        if folder := os.environ.get("UCC1909_TESTS_PICTURES"):
            await handset.screenshot(path=Path(folder) / f"{language}-{name}.png", full_page=True)

    if language != "en":
        await press("language.name")
    await see("1-form", t("example.description"))
    for needed in await handset.locator("[required], .primary").all():
        await expect(needed).to_be_in_viewport(ratio=1)
    await expect(handset.locator("label:has(.star)")).to_have_count(await handset.locator("[required]").count())

    await handset.fill("#description", "From: VM-TARVIK\n20/12/2026 3:15 pm\nGoa holiday at 60% off. Call 9000000002")
    await press("form.fill")
    await see("2-filled", t("filled.all"))
    await handset.fill("#mobile", "12345")
    await press("form.send_code")
    await see("3-fault", t("fault.mobile"))
    await handset.fill("#mobile", MOBILE)
    await handset.press("#mobile", "Enter")
    await see("4-code", "VM-TARVIK")
    await rig.wait()
    await handset.fill("#code", rig.carrier.texts[-1].body[:6])
    await handset.press("#code", "Enter")
    await see("5-receipt", t("receipt.complaint"))
    [complaint] = await filed(rig)
    await expect(handset.locator("#urn")).to_have_text(complaint["urn"])

    await rig.api(
        f"/complaints/{complaint['urn']}/updates", {"id": "1", "status": "resolved", "action_taken": "x" * 60}
    )
    await press("tab.complaints", "link")
    await see("6-list", t("status.resolved"))
    await handset.get_by_text(complaint["urn"]).click()
    await see("7-resolved", t("reopen.title"))
    await press("reopen.button")
    await handset.get_by_text(t("withdraw.title"), exact=True).click()
    await press("withdraw.button")
    await expect(handset.get_by_role("status")).to_have_text(t("done.withdrawn"))

    await press("tab.preferences", "link")
    await handset.get_by_label(t("category.7")).check()
    await press("dnd.save")
    await see("8-preferences", t("dnd.service_allowed"))
    assert (await rig.api(f"/preferences/{MOBILE}"))["blocked_categories"] == [7]
    await press("tab.headers", "link")
    await handset.fill("#header", "VM-TARVIK")
    await press("headers.button")
    await see("9-header", t("headers.unlisted"))


@pytest.mark.skipif(not screenshots.is_available(), reason="the ocr extra is not installed")
async def test_a_screenshot_fills_the_form(rig, page, handset):  # noqa: F811
    await page.set_viewport_size({"width": 720, "height": 1280})
    await page.set_content(
        '<body style="font:32px sans-serif;margin:40px"><p style="font-size:26px">10:00<h3>← VM-TARVIK</h3>'
        '<p style="text-align:center;font-size:26px;margin-top:200px">Yesterday • 3:15 PM'
        '<p style="width:460px;padding:24px;border-radius:30px;background:#eee">Holiday package at half price, book now'
    )
    await handset.fill("#mobile", MOBILE)
    image = {"name": "spam.png", "mimeType": "image/png", "buffer": await page.screenshot()}
    await handset.set_input_files("#screenshot", image)
    await handset.get_by_role("button", name="Read the screenshot").click(timeout=90_000)
    for name, value in {"sender": "VM-TARVIK", "ucc_date": "2026-12-20", "mobile": MOBILE}.items():
        await expect(handset.locator(f"#{name}")).to_have_value(value)
    assert await filed(rig) == []


async def test_in_the_sandbox_the_code_arrives_on_the_browser_phone(rig, page):  # noqa: F811
    async with serve_page(rig) as address:
        await page.goto(address)
        async with page.expect_popup() as opened:
            await page.get_by_role("link", name="Portal").click()
        portal = await opened.value
        for name, value in SPAM.items():
            await portal.fill(f"#{name}", value)
        await portal.press("#mobile", "Enter")
        await portal.wait_for_selector("#code")
        await rig.wait()
        await expect(page.get_by_text(re.compile(r"\d{6} is your code")).first).to_be_visible()
