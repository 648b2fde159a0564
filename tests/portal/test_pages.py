from string import Formatter

import pytest

from tests.portal.browser import SPAM
from ucc1909.complaints.complaint import Status
from ucc1909.complaints.rules import Kind, Reason
from ucc1909.gateway import screenshots
from ucc1909.gateway.forms import Fault
from ucc1909.gateway.portal import codes
from ucc1909.gateway.portal.words import LANGUAGES, words_in

POSTS = ("", "sign-in", "sign-out", "preferences", "complaints/100000000000")


def placeholders(language):
    entries = words_in(language).entries
    return {id: {name for _, name, _, _ in Formatter().parse(words) if name} for id, words in entries.items()}


def test_every_language_has_the_same_ids_and_placeholders():
    assert {"en", "hi"} <= set(LANGUAGES)
    assert all(placeholders(language) == placeholders("en") for language in LANGUAGES)


def test_every_status_and_refusal_is_worded():
    tables = {"status": Status, "kind": Kind, "report": Reason, "screenshot": screenshots.Refusal}
    tables |= {"sending": codes.Sending, "code": codes.Refusal, "fault": set(Fault) - {Fault.INVALID}}
    assert {f"{table}.{name}" for table, names in tables.items() for name in names} <= words_in("en").entries.keys()


async def test_a_chosen_language_is_remembered_over_the_browsers(rig, open_browser):
    browser = await open_browser(rig, Accept_Language="ta, hi;q=0.8")
    assert '<html lang="hi">' in browser.page.html
    await browser.get("?lang=en")
    assert '<html lang="en">' in (await browser.get("headers?lang=../x")).html


async def test_the_bare_address_keeps_the_language_asked_for(rig):
    async with rig.line.session.get(f"{rig.line.url}/portal?lang=hi") as page:
        assert (page.url.path, '<html lang="hi"' in await page.text()) == ("/portal/", True)


async def test_every_answer_forbids_scripts_frames_and_caches(browser):
    for path, status in (("", 200), ("nowhere", 404)):
        page = await browser.get(path)
        policy = page.headers["Content-Security-Policy"]
        assert page.status == status and page.headers["Cache-Control"] == "no-store"
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy


@pytest.mark.parametrize("is_https", [False, True])
async def test_cookies_are_secure_when_the_public_url_is(start_rig, is_https):
    rig = await start_rig(**{"public_url": "https://ucc.example"} if is_https else {})
    async with rig.line.session.get(f"{rig.line.url}/portal?lang=hi") as response:
        cookies = response.headers.getall("Set-Cookie")
    assert cookies and all("HttpOnly" in each and "SameSite=Lax" in each for each in cookies)
    assert all(("Secure" in each) == each.startswith("__Host-") == is_https for each in cookies)


async def test_a_forged_form_does_nothing(rig, browser, open_browser):
    others_token = (await open_browser(rig)).page.fields["csrf_token"]
    own_token = (await browser.sign_in()).fields["csrf_token"]
    forgeries = [
        ({}, {}),
        ({"csrf_token": others_token}, {}),
        ({"csrf_token": "टोकन"}, {}),
        ({"csrf_token": own_token}, {"Sec-Fetch-Site": "same-site"}),
        ({"csrf_token": own_token}, {"Origin": "https://elsewhere.example"}),
    ]
    for path in POSTS:
        for token, headers in forgeries:
            page = await browser.request("POST", path, data=SPAM | token | {"action": "fully_block"}, headers=headers)
            assert page.status == 403, (path, token, headers)
    assert len(await browser.texts()) == 1


async def test_a_body_that_is_no_form_is_refused(browser):
    bodies = {
        "application/x-www-form-urlencoded": b"description=\xff\xfe",
        "application/x-www-form-urlencoded; charset=nonsense": b"a=b",
        "multipart/form-data": b"x",
        "multipart/form-data; boundary=b": b"--b\r\nbroken",
        "application/json": b"{}",
    }
    for path in ("", "screenshot"):
        for kind, body in bodies.items():
            page = await browser.request("POST", path, data=body, headers={"Content-Type": kind})
            assert page.status in (400, 403), (path, kind)
    assert (await browser.request("POST", "", data={"description": "x" * 70_000})).status == 413


async def test_a_setting_turns_the_portal_off(start_rig, open_browser):
    assert (await open_browser(await start_rig(portal=False))).page.status == 404
