"""The page in Chromium, used as a newcomer would."""

import asyncio
import re

import pytest
from playwright.async_api import expect

from tests.chromium import page, scrolls_sideways  # noqa: F401
from tests.command import run

URN = re.compile(r"\b\d{12}\b")
# Stands in for a microphone and a loudspeaker, which a headless browser has not.
SPEECH = """
window.spoken = [];
speechSynthesis.speak = ({ text, lang }) => spoken.push([text, lang]);
window.SpeechRecognition = class {
  start() { this.onresult({ results: [[{ transcript: "complain" }]] }); this.onend(); }
  abort() {}
};
"""


@pytest.fixture
async def tab(visitor, page):  # noqa: F811
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    await page.add_init_script(SPEECH)
    await page.goto(visitor.address)
    await expect(page.locator(".state.lit")).to_have_text("idle")
    yield page
    assert all(url.startswith(visitor.address) for url in requested)


def button(tab, name):
    return tab.get_by_role("button", name=name)


async def tab_to(tab, target):
    for _ in range(60):
        await tab.keyboard.press("Tab")
        if await target.evaluate("element => element === document.activeElement"):
            assert await target.evaluate("element => getComputedStyle(element).outlineStyle") == "solid"
            return
    pytest.fail(f"Tab never reaches {target}")


async def test_a_complaint_from_one_click_to_its_outcome_and_a_transcript(rig, tab, tmp_path):
    thread, complaint = tab.get_by_role("log", name="Messages"), tab.locator("#complaint")
    await expect(tab.locator("footer")).to_contain_text(rig.api_token)
    await tab.get_by_role("switch", name="Take the ledger down").click()
    await button(tab, "In the prescribed format").click()
    await expect(complaint).to_contain_text("until the ledger is back")
    [filed] = (await rig.api("/complaints"))["complaints"]
    await expect(thread).to_contain_text(f"Your URN is {filed['urn']}")
    await expect(tab.locator("#understood")).to_contain_text("Kuberika Finance")
    await expect(tab.locator("#deadline-note")).to_contain_text("The URN was sent at once")

    await tab.get_by_role("switch", name="Take the ledger down").click()
    await button(tab, "1 min").click()
    await expect(complaint).to_contain_text("Ledger entry local:1:")
    await button(tab, "Send answer").click()
    await expect(thread).to_contain_text("outgoing service barred")
    await button(tab, "2 days").click()
    await expect(complaint).to_contain_text("closed by a timer")

    async with tab.expect_download() as download:
        await button(tab, "Save as a transcript").click()
    await (await download.value).save_as(saved := tmp_path / "saved.dialog")
    assert "< [registered]" in saved.read_text()
    replay = await asyncio.to_thread(run, tmp_path, "replay", saved)
    assert replay.returncode == 0, replay.stdout + replay.stderr


async def test_a_call_by_keyboard_alone_on_a_narrow_screen(rig, tab):
    lit = tab.locator(".state.lit")
    await tab.set_viewport_size({"width": 360, "height": 740})
    await tab_to(tab, tab.get_by_role("tab", name="Call"))
    await tab.keyboard.press("Enter")
    await tab.keyboard.press("Shift+Tab")
    await tab.keyboard.press("Shift+Tab")
    await expect(button(tab, "Call 1909")).to_be_focused()
    await tab.keyboard.press("Enter")
    await expect(lit).to_have_text("menu")
    await tab.keyboard.type("1" + "9000000001#" + "201226")
    await expect(lit).to_have_text("ask_description")
    await expect(tab.locator("#understood")).to_contain_text("20 Dec 2026")
    assert not await scrolls_sideways(tab)

    await tab_to(tab, tab.get_by_label("What you say"))
    for words in ("a personal loan", "no", "yes"):
        await tab.keyboard.type(f"{words}\n")
    await expect(tab.get_by_role("log", name="Captions")).to_contain_text("Your complaint is registered")
    await expect(button(tab, "Call 1909")).to_be_focused()

    await tab_to(tab, tab.get_by_role("tab", name="Messages 1"))
    await tab.keyboard.press("Enter")
    await expect(tab.get_by_role("log", name="Messages")).to_contain_text(URN)
    assert not await scrolls_sideways(tab)


async def test_the_clock_runs_from_the_complete_facts_until_the_urns_text_goes(rig, tab):
    await button(tab, "Text alone").click()
    replies = tab.get_by_role("group", name="Quick replies")
    for reply in ("9000000003", "TODAY"):
        await button(replies, reply).click()
    await expect(tab.locator(".state.lit")).to_have_text("ask_rtn")
    await expect(tab.get_by_role("timer")).to_have_text("15:00")
    await button(tab, "1 min").click()
    await expect(tab.locator("#deadline-note")).to_contain_text("asks for a number to call")
    await expect(tab.get_by_role("timer")).to_have_text("14:00")
    rig.carrier.faults.extend([(503, None)] * 100)
    for wait, left in (("10 min", "4:00"), ("1 min", "3:00")):
        await button(tab, wait).click()
        await expect(tab.locator("#deadline-note")).to_contain_text("has not gone yet")
        await expect(tab.get_by_role("timer")).to_have_text(left)
    rig.carrier.faults.clear()
    await button(tab, "1 min").click()
    await expect(tab.locator("#deadline-note")).to_contain_text("sent after 13:00")
    await expect(tab.get_by_role("log", name="Messages")).to_contain_text(URN)


async def test_markup_stays_text_and_each_subscriber_has_a_thread(rig, tab):
    markup, thread = "Loan <img src=x onerror=alert(1)> <b>offer</b>", tab.get_by_role("log", name="Messages")
    await rig.phone("+919800000777").text(f"{markup}, 9000000001, 20/12/26")
    await button(tab, "+91 98000 00777").click()
    await expect(thread).to_contain_text(markup)
    await expect(tab.locator("#understood")).to_contain_text(markup)
    await expect(tab.locator("img[src=x]")).to_have_count(0)

    for number, said in [("12", "not a telephone number"), ("98000 00002", "You are now +91 98000 00002")]:
        await tab.get_by_label("Subscriber").fill(number)
        await button(tab, "Switch").click()
        await expect(tab.locator("#toast")).to_contain_text(said)
    await expect(thread).to_be_empty()
    await tab.get_by_label("Text message").fill("x" * 1601)
    await tab.get_by_label("Text message").press("Enter")
    await expect(tab.locator("#toast")).to_contain_text("1600")
    await expect(tab.get_by_label("Text message")).to_have_value("x" * 1601)

    await tab.get_by_role("tab", name="Call").click()
    for name in ("Read aloud", "Call 1909", "Speak"):
        await button(tab, name).click()
    await expect(tab.locator(".state.lit")).to_have_text("ask_sender")
    words, language = (await tab.evaluate("spoken"))[-1]
    assert (words[:12], language) == ("Which number", "en-IN")
