import datetime as dt

import pytest

from tests.conftest import SUBSCRIBER
from tests.portal.browser import filed
from ucc1909.adapters.registers.importing import import_file
from ucc1909.gateway.portal import own_complaints


async def resolve(rig, urn):
    await rig.api(f"/complaints/{urn}/updates", {"id": "1", "status": "resolved", "action_taken": "Sender <b>warned"})


async def test_anothers_complaint_looks_unknown_and_cannot_be_changed(rig, browser, open_browser):
    urn = await browser.complain()
    other = await open_browser(rig)
    assert (await other.get(f"complaints/{urn}")).url.name == "sign-in"
    assert urn not in (await other.sign_in("9800000002")).text
    unknown = await other.get("complaints/100000000000")
    for page in (await other.get(f"complaints/{urn}"), await other.post(f"complaints/{urn}", action="withdraw")):
        assert (page.status, page.text) == (404, unknown.text)
    assert [each["status"] for each in await filed(rig)] == ["open"]


async def test_complaints_of_every_channel_are_listed_in_pages(rig, phone, browser, monkeypatch):
    monkeypatch.setattr(own_complaints, "PAGE_SIZE", 1)
    await phone.text("Loan offer, call 9000000005, 9000000002, 20/12/26")
    await browser.complain()
    older, newer = (each["urn"] for each in await filed(rig))
    first, second = await browser.get("complaints"), await browser.get("complaints?page=2")
    assert newer in first.text and "Older" in first.text and older not in first.text
    assert older in second.text and "Older" not in second.text


async def test_withdrawing_twice_withdraws_once(rig, browser):
    urn = await browser.complain()
    for _ in range(2):
        assert "It is withdrawn" in (await browser.post(f"complaints/{urn}", action="withdraw")).text
    assert [each["status"] for each in await filed(rig)] == ["withdrawn"]
    assert sum("withdrawn" in text for text in await browser.texts()) == 1


async def test_only_a_resolved_complaint_reopens(rig, browser):
    urn = await browser.complain()
    assert (await browser.post(f"complaints/{urn}", action="reopen")).status == 409
    await resolve(rig, urn)
    assert "Sender <b>warned" in (await browser.get(f"complaints/{urn}")).text
    await browser.post(f"complaints/{urn}", action="reopen", reason="They still call")
    complaint = await rig.api(f"/complaints/{urn}")
    assert (complaint["status"], complaint["history"][-1]["detail"]) == ("reopened", {"reason": "They still call"})


async def test_a_closed_complaint_cannot_be_withdrawn(rig, browser):
    urn = await browser.complain()
    await rig.api(f"/complaints/{urn}/updates", {"id": "1", "status": "closed"})
    assert (await browser.post(f"complaints/{urn}", action="withdraw")).status == 409


async def test_a_session_ends_after_an_hour_or_on_signing_out(rig, browser):
    await browser.sign_in()
    cookies = {cookie.key: cookie.value for cookie in browser.session.cookie_jar}
    await browser.post("sign-out")
    assert (await browser.request("GET", "complaints", cookies=cookies)).url.name == "sign-in"
    assert (await browser.sign_in()).url.name == "complaints"
    rig.clock.advance(dt.timedelta(hours=1))
    assert (await browser.get("complaints")).url.name == "sign-in"


@pytest.mark.parametrize(("asked", "reached"), [("preferences", "preferences"), ("../healthz", "complaints")])
async def test_signing_in_leads_only_to_the_portals_own_pages(browser, asked, reached):
    await browser.post("sign-in", mobile=SUBSCRIBER, next=asked)
    assert (await browser.post("sign-in", code=await browser.code())).url.path == f"/portal/{reached}"


async def test_boxes_set_the_preferences_that_the_regulations_codes_do(rig, browser):
    await browser.sign_in()
    page = await browser.get("preferences")
    assert page.ticked == [21, 22, 23, 29]
    boxes = [("block", str(code)) for code in (1, 8, 15, 21, 22, 29, 38)]
    page = await browser.request("POST", "preferences", data=[*page.fields.items(), ("action", "save"), *boxes])
    kept = await rig.api(f"/preferences/{SUBSCRIBER}")
    names = ("blocked_categories", "blocked_modes", "blocked_time_bands", "blocked_days")
    assert [kept[name] for name in names] == [[1, 8], ["robo_call"], ["0-6", "6-8", "21-24"], ["holidays"]]
    assert page.ticked == [1, 8, 15, 21, 22, 29, 38]
    assert page.url.query["saved"] in page.text and page.url.query["saved"] in (await browser.texts())[-1]


async def test_buttons_block_and_unblock_and_a_second_tap_changes_nothing(rig, browser):
    await browser.sign_in()
    for action, categories, service in [
        ("fully_block", 8, True),
        ("unblock_service", 8, False),
        ("unblock_all", 0, False),
    ]:
        await browser.post("preferences", action=action)
        assert "Nothing has changed" in (await browser.post("preferences", action=action)).text
        kept = await rig.api(f"/preferences/{SUBSCRIBER}")
        assert (len(kept["blocked_categories"]), kept["service_blocked"]) == (categories, service)


async def test_consent_is_taken_back_from_a_header(rig, browser):
    await browser.sign_in()
    assert (await browser.post("preferences", action="revoke", header="9000000001")).status == 422
    await browser.post("preferences", action="revoke", header="vm-tarvik")
    assert (await rig.api(f"/preferences/{SUBSCRIBER}"))["revoked_headers"] == ["TARVIK"]


async def test_anyone_can_look_up_a_header_and_a_near_miss_names_nobody(rig, browser, tmp_path):
    (tmp_path / "headers.csv").write_text("header,owner\nTARVIK,Tarvika <Travels> & Co\n")
    import_file(rig.gateway.database, "headers", tmp_path / "headers.csv", warn=print)
    page = await browser.get("headers?header=vm-tarvik-p")
    assert "Tarvika <Travels> & Co" in page.text and "Mumbai" in page.text
    page = await browser.get("headers?header=TARVIC")
    assert "not in our copy" in page.text and "Tarvika" not in page.text
    assert (await browser.get("headers?header=%00%22%3E")).status == 422
