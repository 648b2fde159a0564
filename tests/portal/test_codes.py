import asyncio
import datetime as dt

import pytest
from sqlalchemy import func, select

from tests.conftest import SUBSCRIBER
from tests.portal.browser import SPAM, filed
from ucc1909.adapters.store import allowances, portal, texts
from ucc1909.adapters.store.schema import metadata, outbox
from ucc1909.gateway import send_limits
from ucc1909.gateway.portal import codes

MINUTE = dt.timedelta(minutes=1)
on_both_databases = pytest.mark.databases("sqlite", "postgresql")


def rows(rig, table):
    with rig.gateway.database.engine.connect() as connection:
        return connection.scalar(select(func.count()).select_from(table))


def stored_words(rig):
    with rig.gateway.database.engine.connect() as connection:
        return " ".join(
            str(value) for table in metadata.sorted_tables for row in connection.execute(select(table)) for value in row
        ).split()


@pytest.mark.parametrize("written", ["98000 00001", "+91 98000-00001", "09800000001", "९८०००००००१"])
def test_a_mobile_number_is_read_as_people_write_it(written):
    assert codes.indian_mobile(written) == SUBSCRIBER


@on_both_databases
async def test_wrong_tries_spoil_the_code_even_when_they_come_together(rig, browser):
    await browser.post(**SPAM)
    code = await browser.code()
    pages = await asyncio.gather(*(browser.post(code="wrong") for _ in range(8)))
    assert sum("That code is wrong" in page.text for page in pages) == codes.ATTEMPTS - 1
    assert "Too many wrong tries" in (await browser.post(code=code)).text and await filed(rig) == []
    await browser.post(action="resend")
    await browser.post(code=await browser.code())
    assert len(await filed(rig)) == 1


async def test_a_code_expires(rig, browser):
    await browser.post(**SPAM)
    code = await browser.code()
    rig.clock.advance(codes.MINUTES * MINUTE)
    assert "expired" in (await browser.post(code=code)).text and await filed(rig) == []


async def test_a_code_works_once(rig, browser):
    form = (await browser.post(**SPAM)).fields | {"code": await browser.code()}
    await browser.post(**form)
    await browser.post("sign-out")
    await browser.post(**form | {"sender": "9000000009"})
    await browser.post("sign-in", **form)
    assert len(await filed(rig)) == 1 and (await browser.get("complaints")).url.name == "sign-in"


async def test_a_code_serves_one_number_in_one_browser(rig, browser, open_browser):
    await browser.post(**SPAM)
    code = await browser.code()
    assert (await (await open_browser(rig)).post(**SPAM, code=code)).status == 422
    assert (await browser.post(mobile="9800000002", code=code)).status == 422
    assert await filed(rig) == []


async def test_a_code_outlives_a_restart_and_may_be_typed_in_devanagari(rig, browser):
    await browser.post(**SPAM)
    code = (await browser.code()).translate(str.maketrans("0123456789", "०१२३४५६७८९"))
    await rig.restart()
    await browser.post(code=f"{code[:3]} {code[3:]}")
    assert len(await filed(rig)) == 1


async def test_neither_a_sent_code_nor_a_cookie_is_stored(rig, browser):
    await browser.sign_in()
    secrets = {await browser.code(), *(cookie.value for cookie in browser.session.cookie_jar)}
    assert len(secrets) == 3 and secrets.isdisjoint(word.strip('"') for word in stored_words(rig))


@on_both_databases
async def test_what_has_expired_is_removed_even_if_the_carrier_never_took_it(rig, browser):
    await browser.sign_in("9800000002")
    await browser.post(**SPAM)
    rig.carrier.faults.extend([(503, None)] * 9)
    await rig.wait()
    assert rows(rig, outbox) == 1
    await rig.wait(codes.MINUTES * MINUTE)
    assert rows(rig, outbox) == rows(rig, portal.codes) == 0
    await rig.wait(dt.timedelta(days=1))
    assert rows(rig, portal.sessions) == rows(rig, allowances.allowance_uses) == 0


async def test_an_undelivered_code_is_not_sent_again(rig, browser):
    await browser.post(**SPAM)
    await rig.wait()
    with rig.gateway.database.transaction() as connection:
        texts.record_report(connection, 1, 0, "undelivered", "30003", rig.clock(), may_pass=True)
    await rig.wait(5 * MINUTE)
    assert len(await browser.texts()) == 1


async def test_the_code_goes_by_sms_in_the_pages_language(rig, open_browser):
    await rig.phone(SUBSCRIBER).text("STATUS", whatsapp=True)
    browser = await open_browser(rig, Accept_Language="hi-IN,hi;q=0.9,en;q=0.8")
    await browser.complain()
    code, receipt = await browser.texts()
    assert rig.carrier.texts[0].address == SUBSCRIBER and "कोड" in code and "दर्ज" in receipt


async def test_a_number_gets_only_so_many_codes_and_the_last_still_works(rig, browser, open_browser):
    for _ in range(send_limits.NUMBER_HOURLY + 1):
        await rig.wait(MINUTE)
        page = await browser.post(**SPAM, action="resend")
    assert page.status == 429 and len(await browser.texts()) == send_limits.NUMBER_HOURLY
    elsewhere = await (await open_browser(rig)).post(**SPAM)
    assert elsewhere.status == 429 and elsewhere.holds(SPAM)
    await browser.post(code=await browser.code())
    assert len(await filed(rig)) == 1


@on_both_databases
async def test_each_limit_holds_under_a_rush_and_lifts_in_time(start_rig):
    rig = await start_rig(unproven_texts_per_hour=30)

    async def allowed(requests):
        asks = (lambda records, each=each: send_limits.may_text(records, *each) for each in requests)
        return sum(await asyncio.gather(*map(rig.gateway.transact, asks)))

    one_number = [(SUBSCRIBER, f"source {n}") for n in range(8)]
    assert await allowed(one_number) == 5
    assert await allowed((f"+9197000000{n:02}", "one source") for n in range(25)) == 20
    assert await allowed((f"+9196000000{n:02}", f"other {n}") for n in range(9)) == 5
    for hours, expected in ((1, 5), (1, 0), (22, 5)):
        rig.clock.advance(dt.timedelta(hours=hours))
        assert await allowed(one_number) == expected


@pytest.mark.parametrize(
    ("header", "first", "second", "is_same_source"),
    [
        (None, "192.0.2.1", "192.0.2.2", True),
        ("X-Forwarded-For", "192.0.2.1", "192.0.2.2", False),
        ("X-Forwarded-For", "192.0.2.1, 192.0.2.9", "192.0.2.2, 192.0.2.9:4711", True),
        ("X-Forwarded-For", "2001:db8::1", "[2001:db8::2]:443", True),
        ("X-Forwarded-For", "::ffff:192.0.2.1", "::ffff:192.0.2.2", False),
        ("X-Forwarded-For", "junk", "other junk", True),
    ],
)
async def test_a_header_names_the_source_only_if_a_setting_says_so(
    start_rig, open_browser, monkeypatch, header, first, second, is_same_source
):
    monkeypatch.setattr(send_limits, "SOURCE_HOURLY", 1)
    rig = await start_rig(client_address_header=header)
    pages = [await (await open_browser(rig, X_Forwarded_For=each)).post(**SPAM) for each in (first, second)]
    assert [page.status for page in pages] == [200, 429 if is_same_source else 200]
