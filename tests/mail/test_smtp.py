import asyncio
import datetime as dt
import email
import email.policy
from collections import deque
from dataclasses import dataclass

import pytest
from aiosmtpd.smtp import SMTP
from sqlalchemy import select, text

from tests.command import free_port
from tests.conftest import SUBSCRIBER
from tests.mail.post import MAILER, OURS, SPAM, WHOLE, deliver, mail, quoted
from ucc1909.adapters.store.intake import mails
from ucc1909.gateway.channels.mail.receiving import REPLIES_A_DAY
from ucc1909.gateway.channels.mail.server import MAX_MAIL_BYTES
from ucc1909.gateway.retention import purge
from ucc1909.gateway.send_limits import NUMBER_HOURLY
from ucc1909.gateway.settings import Settings, SettingsError
from ucc1909.sandbox.rig import Rig

both_databases = pytest.mark.databases("sqlite", "postgresql")


class StandInRelay:
    def __init__(self):
        self.mails, self.refusals = [], deque()

    async def handle_DATA(self, server, session, envelope):
        if self.refusals:
            return self.refusals.popleft()
        self.mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        assert envelope.rcpt_tos == [self.mails[-1]["To"]]
        return "250 OK"


@dataclass
class Office:
    rig: Rig
    relay: StandInRelay

    async def send(self, message, sender=MAILER, to=OURS):
        return await asyncio.to_thread(deliver, self.rig.settings.mail_port, message, sender, to)

    async def sent(self, wait=dt.timedelta()):
        """All the texts and the bodies of all the replies so far."""
        await self.rig.wait(wait)
        return [each.body for each in self.rig.carrier.texts], [each.get_content() for each in self.relay.mails]

    async def outcomes(self):
        query = select(mails.c.outcome).order_by(mails.c.id)
        return await self.rig.gateway.database.read(lambda connection: connection.scalars(query).all())

    async def confirmed(self):
        await self.rig.phone(SUBSCRIBER).text("Y")
        (complaint,) = (await self.rig.api("/complaints"))["complaints"]
        return complaint


@pytest.fixture
async def open_office(start_rig):
    relay = StandInRelay()
    server = await asyncio.get_running_loop().create_server(lambda: SMTP(relay, hostname="relay"), "127.0.0.1", 0)
    url = f"smtp://127.0.0.1:{server.sockets[0].getsockname()[1]}"

    async def open_office(**settings):
        defaults = {"mail_address": OURS, "mail_relay": url, "mail_port": free_port()}
        return Office(await start_rig(**defaults | settings), relay)

    yield open_office
    server.close()


@pytest.fixture
async def office(open_office):
    return await open_office()


@both_databases
async def test_a_mail_is_filed_only_when_its_number_says_yes(office):
    assert await office.send(mail(Message_ID="<1@mail.example>"), to=OURS.upper()) == 250
    (question,), (reply,) = await office.sent()
    assert office.rig.carrier.texts[0].number == SUBSCRIBER and "9000000001" in question and "Reply Y" in reply
    headers = {"To": MAILER, "Subject": "Re: Complaint", "In-Reply-To": "<1@mail.example>"}
    assert dict(office.relay.mails[0]).items() >= (headers | {"Auto-Submitted": "auto-replied"}).items()
    assert (await office.rig.api("/complaints"))["complaints"] == []
    expected = {"channel": "email", "sender": "+919000000001", "description": SPAM, "rtns": ["+919000000002"]}
    assert (await office.confirmed()).items() >= expected.items()


async def test_neither_complainant_nor_sender_becomes_an_rtn(office):
    await office.send(mail("My mobile: 9800000001\nRTN: n/a\n\n9000000001 rang 9800000001 yesterday about a loan"))
    await office.send(mail(WHOLE.replace("9000000001", "9800000001")))
    assert await office.outcomes() == ["offered", "incomplete"]
    assert (await office.confirmed())["rtns"] == []


@both_databases
async def test_a_mail_delivered_again_to_any_node_does_nothing_twice(open_office):
    offices = [await open_office(), await open_office()]
    copies = [office.send(mail(Received=f"by hop{n}")) for n, office in enumerate(offices * 2)]
    assert await asyncio.gather(*copies) == [250] * 4
    assert [len(each) for each in await offices[0].sent()] == [1, 1]


@both_databases
async def test_a_reply_need_give_only_what_was_missing(office):
    await office.send(mail(f"Sender: 9000000001\nDate: yesterday\nDescription: {SPAM}"))
    texts, (reply,) = await office.sent(dt.timedelta(days=1))
    assert texts == [] and "- your own Indian mobile" in reply and "- the day" not in reply and "Description:" in reply
    answer = mail("My number is 9800000001" + quoted(reply), In_Reply_To=office.relay.mails[0]["Message-ID"])
    await office.send(mail("My number is 9800000002", In_Reply_To=answer["In-Reply-To"]), "other@mail.example")
    await office.send(answer)
    assert await office.outcomes() == ["incomplete", "incomplete", "offered"]
    assert (await office.confirmed()).items() >= {"ucc_date": "2026-12-20", "description": SPAM}.items()


async def test_a_yes_by_mail_confirms_nothing_but_a_wrong_number_can_be_put_right(office):
    await office.send(mail(WHOLE.replace("9800000001", "9800000007")))
    for words in ("Y", "My mobile number is 9800000001"):
        reply = (await office.sent())[1][-1]
        await office.send(mail(words + quoted(reply), In_Reply_To=office.relay.mails[-1]["Message-ID"]))
    assert await office.outcomes() == ["offered", "unchanged", "offered"] and len((await office.sent())[0]) == 2
    assert (await office.confirmed())["description"] == SPAM


async def test_a_mail_in_hindi_is_answered_in_hindi(office):
    await office.send(mail("मुझे स्पैम आया"))
    assert "मेरा मोबाइल नंबर:" in (await office.sent())[1][0]


async def test_a_spam_too_old_for_the_rule_book_causes_no_sms(open_office, tmp_path):
    (book := tmp_path / "book.toml").write_text('name = "strict"\nextends = "trai-2025"\n[intake]\nreport_days = 15')
    office = await open_office(rules=str(book))
    await office.send(mail(WHOLE.replace("20/12", "01/12")))
    texts, (reply,) = await office.sent()
    assert texts == [] and "more than 15 days old" in reply


async def test_machines_get_nothing(office):
    report = mail()
    report.set_type("multipart/report")
    marked = [mail(Auto_Submitted="auto-replied"), mail(Precedence="bulk"), mail(List_Id="<l.example>"), report]
    for n, message in enumerate([*marked, mail(Subject="Automatic reply: Complaint")]):
        message["Message-ID"] = f"<{n}@mail.example>"
        assert await office.send(message) == 250
    for sender in ("", "MAILER-DAEMON@mail.example", "no-reply@mail.example", OURS):
        assert await office.send(mail(Subject=f"From {sender}"), sender) == 250
    assert await office.sent() == ([], []) and await office.outcomes() == ["automatic"] * 9


async def test_a_loop_with_an_unmarked_machine_ends(office):
    for n in range(REPLIES_A_DAY + 2):
        await office.send(mail(f"Your ticket is {n}"), MAILER.upper() if n % 2 else MAILER)
    assert len((await office.sent(dt.timedelta(days=1)))[1]) == REPLIES_A_DAY
    await office.send(mail("Help"))
    assert len((await office.sent())[1]) == REPLIES_A_DAY + 1


async def test_past_the_send_limits_the_mailer_is_told_or_the_mail_is_deferred(office):
    codes = [await office.send(mail(Message_ID=f"<{n}@mail.example>")) for n in range(REPLIES_A_DAY + 1)]
    assert codes == [250] * REPLIES_A_DAY + [451]
    assert await office.outcomes() == ["offered"] * NUMBER_HOURLY + ["limited"] * (REPLIES_A_DAY - NUMBER_HOURLY)
    texts, replies = await office.sent(dt.timedelta(hours=2))
    assert len(texts) == 1 and sum("cannot text 9800000001" in reply for reply in replies) == 5
    assert await office.send(mail(Message_ID=f"<{REPLIES_A_DAY}@mail.example>")) == 250


async def test_a_subject_stays_text(office):
    await office.send(b"Subject: =?utf-8?q?Hi=0D=0ABcc:_b@mail.example_=3D=3Futf-8=3Fq=3F=3D0AX:_y=3F=3D?=\n\nHelp")
    await office.sent()
    (reply,) = office.relay.mails
    assert reply["Subject"] == "Re: Hi Bcc: b@mail.example = ?utf-8?q?=0AX: y?=" and not {"Bcc", "X"} & set(reply)


async def test_other_recipients_and_oversized_mail_are_refused_but_long_lines_are_not(office):
    assert await office.send(mail(), to="other@operator.example") == 550
    assert await office.send(b"\r\n" + (b"x" * 998 + b"\r\n") * (MAX_MAIL_BYTES // 1000 + 1)) == 552
    page = f"Content-Type: text/html\n\n<p style='{' ' * 100_000}'>" + WHOLE.replace("\n", "<br>")
    assert await office.send(page.encode()) == 250 and await office.outcomes() == ["offered"]


@both_databases
async def test_a_mail_that_cannot_be_stored_is_deferred_with_nothing_done(office):
    def rename(old, new):
        with office.rig.gateway.database.transaction() as connection:
            connection.execute(text(f"ALTER TABLE mails RENAME COLUMN {old} TO {new}"))

    rename("subject", "away")
    assert await office.send(mail()) == 451 and await office.sent() == ([], [])
    rename("away", "subject")
    assert await office.send(mail()) == 250 and [len(each) for each in await office.sent()] == [1, 1]


async def test_a_reply_outlasts_a_busy_relay_and_a_restart_but_not_a_refusal(office):
    office.relay.refusals.extend(["554 No", "451 Busy"])
    for words in ("One", "Two"):
        await office.send(mail(words, Subject=words))
        assert await office.sent() == ([], [])
    await office.rig.restart()
    await office.sent(dt.timedelta(minutes=5))
    assert [reply["Subject"] for reply in office.relay.mails] == ["Re: Two"]


async def test_old_mails_are_purged(office):
    assert await office.send(mail()) == 250
    assert purge(office.rig.gateway.database, office.rig.clock() + dt.timedelta(days=91), 90)["mails"] == 1


async def test_a_port_in_use_is_named(office, open_office):
    with pytest.raises(SettingsError, match="UCC1909_MAIL_PORT: cannot listen"):
        await open_office(mail_port=office.rig.settings.mail_port)


@pytest.mark.parametrize(
    "relay", [None, "relay.example", "smtp://user:hunter2@relay.example", "smtps://r.example:99999"]
)
def test_the_relay_must_be_usable_and_keep_its_password_secret(relay):
    with pytest.raises(SettingsError, match="UCC1909_MAIL_RELAY") as raised:
        Settings.from_environment(mail_address=OURS, mail_relay=relay)
    assert "hunter2" not in str(raised.value)
