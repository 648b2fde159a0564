import asyncio
import datetime as dt

import pytest

from tests.command import run
from tests.console.clerk import PASSWORD, add_person
from tests.desk.office import SPAMMER
from ucc1909.gateway.console import access, passwords
from ucc1909.sandbox.browser.server import serve_page


async def test_without_the_desk_there_is_no_console(rig, new_clerk):
    assert (await (await new_clerk(rig)).get()).status == 404


async def test_nobody_gets_in_until_a_person_is_added(office, new_clerk):
    case, stranger = await office.complain(), await new_clerk(office.rig)
    for path in ("", "search", "volume", f"cases/{case['id']}", f"complaints/{case['urn']}", f"senders/{SPAMMER}"):
        page = await stranger.get(path)
        assert page.path == "/console/sign-in"
        assert "ucc1909 console add NAME" in page.text
    for name, password in (("", ""), ("sandbox", ""), ("analyst", PASSWORD), ("a\0b", "\0")):
        assert (await stranger.sign_in(name, password)).status == 403
    assert (await stranger.get("sandbox", key="")).status == 404


async def test_signing_in_leads_to_the_page_that_was_wanted_and_never_outside(office, new_clerk):
    add_person(office.rig, "analyst")
    clerk = await new_clerk(office.rig)
    page = await clerk.submit(await clerk.get(f"senders/{SPAMMER}"), "sign-in", name=" Analyst", password=PASSWORD)
    assert page.path == f"/console/senders/{SPAMMER}"
    for outside in ("../healthz", "/healthz", "a\r\nb"):
        assert (await clerk.get("sign-in", next=outside)).path == "/console/"


@pytest.mark.databases("sqlite", "postgresql")
async def test_a_session_holds_on_another_node_until_it_expires_or_is_ended(office, clerk, start_rig, new_clerk):
    elsewhere = await new_clerk(await start_rig(desk=True, operator="Airtel"))
    elsewhere.session.cookie_jar.update_cookies({each.key: each.value for each in clerk.session.cookie_jar})
    assert await elsewhere.is_in()
    await clerk.act("", "sign-out")
    assert not await elsewhere.is_in()

    await clerk.sign_in("analyst")
    office.rig.clock.advance(access.SESSION - dt.timedelta(seconds=1))
    page = await clerk.get(f"senders/{SPAMMER}")
    office.rig.clock.advance(dt.timedelta(seconds=1))
    refused = await clerk.submit(page, "direct", measure="bar", reasons="Directed")
    assert (refused.status, "session has ended" in refused.text, await office.in_force()) == (403, True, [])


@pytest.mark.databases("sqlite", "postgresql")
async def test_guessing_is_slowed_without_shutting_the_person_out_elsewhere(start_rig, new_clerk):
    rig = await start_rig(desk=True, operator="Airtel", client_address_header="X-Forwarded-For")
    add_person(rig, "analyst")
    clerk = await new_clerk(rig)
    page = await clerk.get()
    tries = await asyncio.gather(*(clerk.submit(page, "sign-in", name="analyst", password="wrong") for _ in range(8)))
    assert sorted(each.status for each in tries) == [403] * 5 + [429] * 3
    assert (await clerk.sign_in("analyst")).status == 429
    assert (await (await new_clerk(rig)).sign_in("analyst", headers={"X-Forwarded-For": "192.0.2.1"})).status == 200
    rig.clock.advance(access.TRIES_PERIOD)
    assert (await clerk.sign_in("analyst")).status == 200


async def test_every_form_needs_this_browsers_token(office, clerk, new_clerk):
    case, stranger = await office.complain(recorded=False), await new_clerk(office.rig)
    foreign = (await stranger.get()).form("sign-in")[1]["csrf_token"]
    forms = [("", "sign-out"), (f"cases/{case['id']}", "finding"), (f"senders/{SPAMMER}", "direct")]
    filled = {"matched": "no", "measure": "bar", "reasons": "Directed"}
    for forgery in ({"csrf_token": ""}, {"csrf_token": foreign}, {"headers": {"Sec-Fetch-Site": "cross-site"}}):
        for path, action in forms:
            assert (await clerk.act(path, action, **filled | forgery)).status == 403
    await stranger.sign_in("analyst", csrf_token="")
    assert (await clerk.is_in(), await stranger.is_in()) == (True, False)
    assert ((await office.case(case))["stage"], await office.in_force()) == ("records", [])


async def test_the_sandboxs_link_works_only_while_that_sandbox_runs(start_rig, new_clerk):
    rig = await start_rig(desk="sandbox")
    async with serve_page(rig) as address, rig.line.session.get(f"{address}/view") as response:
        link = (await response.json())["gateway"]["links"]["Console"].removeprefix(rig.line.url)
    newcomer = await new_clerk(rig)
    assert (await newcomer.get(link[:-1])).status == 404
    assert "sandbox Sign out" in (await newcomer.get(link)).text
    await rig.wait(dt.timedelta(days=2))
    assert await newcomer.is_in()

    for desk in (True, "sandbox"):
        later = await new_clerk(await start_rig(desk=desk, operator="Airtel"))
        later.session.cookie_jar.update_cookies({each.key: each.value for each in newcomer.session.cookie_jar})
        assert ((await later.get(link)).status, await later.is_in()) == (404, False)


async def test_the_command_adds_and_removes_people(office, new_clerk, database_url, tmp_path):
    def console(*arguments, typed=""):
        done = run(tmp_path, "console", *arguments, typed=typed, database_url=database_url)
        return done.returncode, done.stdout

    clerk = await new_clerk(office.rig)
    assert console("add", "Analyst", typed=f"\ufeff{PASSWORD}\r\n") == (0, "Added analyst.\n")
    assert console("people") == (0, "analyst\n")
    assert (await clerk.sign_in("analyst")).status == 200
    assert console("remove", "analyst") == (0, "Removed analyst.\n")
    assert not await clerk.is_in()
    assert console("remove", "analyst") == (2, "")


async def test_a_new_password_ends_the_old_ones_sessions(office, clerk):
    add_person(office.rig, "analyst", "caf\u00e9 by the harbour")
    assert (await clerk.sign_in("analyst")).status == 403
    assert (await clerk.sign_in("analyst", "cafe\u0301 by the harbour")).status == 200


@pytest.mark.parametrize(
    ("name", "password", "why"),
    [
        ("desk", PASSWORD, "something else"),
        ("two words", PASSWORD, "a name is"),
        ("analyst", "short", "12 to 200"),
        ("analyst", "Analyst123analyst", "too easy"),
        ("analyst", "one line\nand another", "control characters"),
    ],
)
def test_a_poor_name_or_password_is_refused(name, password, why):
    with pytest.raises(ValueError, match=why):
        passwords.check_new(password, passwords.checked_name(name))
