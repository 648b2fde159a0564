from playwright.async_api import expect

from tests.chromium import page, scrolls_sideways  # noqa: F401
from tests.console.clerk import PASSWORD, add_person, hand_over
from tests.desk.office import SPAMMER

MARKUP = '<img src=x onerror="alert(1)"></textarea> {{ 7 * 7 }} लोन'


async def test_a_sender_is_walked_from_complaints_to_a_concluded_investigation(office, page):  # noqa: F811
    cases = [*await office.crowd(4), await office.complain(recorded=False)]
    await hand_over(office, "J1", sender="9000000003", description=MARKUP, brand=MARKUP, rtns=["9000000001"])
    add_person(office.rig, "analyst")

    async def press(name):
        await page.get_by_role("button", name=name, exact=True).click()

    await page.goto(f"{office.rig.line.url}/console")
    await page.get_by_label("Name").fill("analyst")
    await page.get_by_label("Password").fill(PASSWORD)
    await press("Sign in")

    fifth = page.get_by_role("listitem").filter(has_text=cases[4]["urn"])
    await fifth.get_by_text("Record a finding").click()
    await fifth.get_by_label("Matched", exact=True).check()
    await press("Save the finding")
    await expect(page.get_by_role("status")).to_have_text("The finding is recorded.")
    await page.get_by_role("link", name=SPAMMER).click()
    await expect(page.locator(".heading")).to_contain_text("Suspension")

    await page.get_by_text("Record the sender’s reply").click()
    await page.get_by_role("textbox", name="Reply").fill(MARKUP)
    await press("Save the reply")
    await page.get_by_text("Conclude the investigation").click()
    await page.get_by_label("The sender sent UCC").check()
    await page.get_by_role("textbox", name="Reasons").fill("No consent was shown")
    await press("Conclude")
    await expect(page.locator(".heading")).to_contain_text("Bar until 5 Jan 2027")
    await expect(page.locator("#history li", has_text="Concluded by analyst")).to_contain_text("No consent was shown")
    await expect(page.locator("#history")).to_contain_text(MARKUP)
    await office.wait()
    assert all("barred for 15 days" in office.told(case)[-1] for case in cases)

    await page.get_by_role("link", name="+919000000003").click()
    await expect(page.get_by_role("region", name="Brands and RTNs")).to_contain_text(MARKUP)
    await page.get_by_role("link", name="J1").click()
    await expect(page.locator("blockquote")).to_have_text(MARKUP)

    await page.set_viewport_size({"width": 360, "height": 700})
    for path in ("", "search", f"complaints/{cases[4]['urn']}", f"senders/{SPAMMER}", "volume"):
        await page.goto(f"{office.rig.line.url}/console/{path}")
        assert not await scrolls_sideways(page), path
    await expect(page.get_by_role("img", name="5 received, 100% acknowledged")).to_be_visible()
    await press("Sign out")
    await expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
