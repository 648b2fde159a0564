"""A mock SMSC, real Kannel and the real gateway."""

import asyncio
import datetime as dt
from dataclasses import replace

import pytest
from sqlalchemy import select
from sqlalchemy.exc import OperationalError

from tests.conftest import SUBSCRIBER
from tests.kannel.boxes import SECRET, Kannel, listening, program, until
from tests.kannel.smsc import BINARY, GSM, UCS2, Smsc
from ucc1909.adapters.sms import OutgoingText, SendError
from ucc1909.adapters.store.schema import texts
from ucc1909.complaints.complaint import Channel
from ucc1909.gateway.app import open_kannel
from ucc1909.gateway.checkup import Verdict, examine
from ucc1909.gateway.settings import Settings

pytestmark = pytest.mark.skipif(
    not (program("bearerbox") and program("smsbox")), reason="needs Kannel: run .ci/install-kannel and set KANNEL_BIN"
)

COMPLAINT = b"Loan offer, call 9000000002, 9000000001, 20/12/26"
HINDI = "सस्ता लोन पाइए 🎉 आज ही आवेदन कीजिए। "
DLT = {
    "kannel_entity_id": "1101000000000000001",
    "kannel_telemarketer_hash": "ab" * 32,
    "kannel_templates": "registered=1107001,unicode:registered=1107002,default=1107009",
}


@pytest.fixture
async def smsc():
    smsc = Smsc()
    async with await asyncio.start_server(smsc.serve, "127.0.0.1", 0) as server:
        smsc.port = server.sockets[0].getsockname()[1]
        yield smsc


@pytest.fixture
def kannel(tmp_path, smsc):
    kannel = Kannel(tmp_path / "kannel")
    yield kannel
    kannel.stop()


@pytest.fixture
async def rig(start_rig, kannel, smsc):
    rig = await start_rig(workers=True, **kannel.settings, **DLT)
    rig.inputs = []
    rig.observers.append(lambda turn, _: rig.inputs.append(turn.inbound.input))
    await kannel.start(smsc.port)
    await asyncio.wait_for(smsc.bound.wait(), 20)
    return rig


def outcomes(rig):
    with rig.gateway.database.engine.connect() as connection:
        return [tuple(row) for row in connection.execute(select(texts.c.status, texts.c.error).order_by(texts.c.id))]


async def test_a_complaint_is_answered_with_its_dlt_fields_and_reported_delivered(rig, kannel, smsc):
    assert {listening()[port] for port in kannel.ports} == {"0100007F"}
    smsc.deliver(SUBSCRIBER, COMPLAINT)
    [reply] = await until(lambda: smsc.texts(SUBSCRIBER))
    await until(lambda: outcomes(rig) == [("sent", None)])
    [complaint] = (await rig.api("/complaints"))["complaints"]
    assert complaint["urn"] in reply
    assert (complaint["complainant"], complaint["sender"]) == (SUBSCRIBER, "+919000000001")
    assert complaint["acknowledged_at"]
    part = smsc.submitted[0]
    assert (part.sender, part.coding, part.wants_receipt) == ("1909", GSM, True)
    assert part.tlvs == {0x1400: "1101000000000000001", 0x1401: "1107001", 0x1402: "ab" * 32}
    smsc.report(part, "DELIVRD", "000")
    await until(lambda: outcomes(rig) == [("delivered", None)])


async def test_hindi_of_many_parts_goes_both_ways(rig, smsc):
    text = HINDI * 60 + "कॉल करें 9000000002, 9000000001, 20/12/26"
    smsc.deliver_long(SUBSCRIBER, text)
    [reply] = await until(lambda: smsc.texts(SUBSCRIBER))
    assert [(input.text, input.part) for input in rig.inputs] == [(text, None)]
    with rig.gateway.database.engine.connect() as connection:
        assert reply == connection.scalar(select(texts.c.body))
    assert {(part.coding, part.tlvs[0x1401]) for part in smsc.submitted} == {(UCS2, "1107002")}


async def test_nothing_is_cut_or_changed_on_the_way_out(rig, smsc):
    bodies = [HINDI * 40, "a+b & c=d; 50%d %A  #1\n" * 80 + "end", "₹5 `é`"]
    text = OutgoingText(id=1, resends=0, recipient=SUBSCRIBER, channel=Channel.SMS, body="", prompts=("menu",))
    carrier = open_kannel(rig.settings)
    for body in bodies:
        await carrier.send(replace(text, body=body))
    await carrier.close()
    await until(lambda: len(smsc.texts(SUBSCRIBER)) == len(bodies))
    assert set(smsc.texts(SUBSCRIBER)) == set(bodies)
    assert {part.tlvs[0x1401] for part in smsc.submitted} == {"1107009"}


async def test_odd_messages_are_read_or_ignored(rig, smsc):
    smsc.deliver(SUBSCRIBER, b"\x00\x01\xff\xfe", BINARY)
    smsc.deliver(SUBSCRIBER, b"status", BINARY)
    smsc.deliver(SUBSCRIBER, b"")
    smsc.deliver(SUBSCRIBER, b"a+b  & 5%\n\x00 \x1be")
    smsc.deliver(SUBSCRIBER, b"\xdf\x89" + "लोन".encode("utf-16-be") + b"\xd8\x3c", UCS2)
    await until(lambda: len(rig.inputs) == 4)
    assert {input.text for input in rig.inputs} == {"status", "", "a+b  & 5%\n@ €", "\ufffdलोन\ufffd"}


async def test_parts_whose_fellow_is_lost_come_with_their_places(rig, smsc):
    smsc.deliver_long(SUBSCRIBER, "क" * 67 + "ख" * 67 + "ग", places=[1, 3])
    await until(lambda: len(rig.inputs) == 2)
    assert {(input.part, input.text) for input in rig.inputs} == {(1, "क" * 67), (3, "ग")}


async def test_kannel_tries_again_while_the_database_fails(rig, smsc, monkeypatch):
    failures, turn = [], rig.gateway.turn

    async def fail_once(inbound):
        if failures:
            return await turn(inbound)
        failures.append(inbound)
        raise OperationalError("", None, OSError())

    monkeypatch.setattr(rig.gateway, "turn", fail_once)
    smsc.deliver(SUBSCRIBER, COMPLAINT)
    [reply] = await until(lambda: smsc.texts(SUBSCRIBER))
    assert "Your URN is" in reply
    assert [failure.input for failure in failures] == rig.inputs


async def test_a_message_waits_for_a_gateway_that_is_down(start_rig, kannel, smsc):
    await kannel.start(smsc.port)
    await asyncio.wait_for(smsc.bound.wait(), 20)
    hung_up = asyncio.Event()

    def hang_up(_, writer):
        writer.close()
        hung_up.set()

    async with await asyncio.start_server(hang_up, "127.0.0.1", kannel.gateway_port):
        smsc.deliver(SUBSCRIBER, COMPLAINT)
        await asyncio.wait_for(hung_up.wait(), 20)
    await start_rig(workers=True, **kannel.settings)
    [reply] = await until(lambda: smsc.texts(SUBSCRIBER))
    assert "Your URN is" in reply
    assert not [word for word in (SECRET, "Loan", SUBSCRIBER[3:]) if word in kannel.logs]


async def test_failures_are_recorded(rig, smsc):
    smsc.deliver(SUBSCRIBER, b"status")
    await until(lambda: smsc.texts(SUBSCRIBER) and outcomes(rig) == [("sent", None)])
    smsc.report(smsc.submitted[0], "UNDELIV", "633")
    await until(lambda: outcomes(rig) == [("undelivered", "633")])


async def test_a_urn_that_the_smsc_refused_goes_once_that_is_mended(rig, smsc):
    smsc.refuses = True
    smsc.deliver(SUBSCRIBER, COMPLAINT)
    await until(lambda: outcomes(rig) == [("waiting", "0x0000000b")])
    smsc.refuses = False
    rig.clock.advance(dt.timedelta(minutes=2))
    [reply] = await until(lambda: smsc.texts(SUBSCRIBER))
    assert "Your URN is" in reply


async def test_doctor_tries_the_secret_and_sends_nothing(rig, smsc):
    wrong = Settings(**rig.settings.model_dump() | {"kannel_secret": SECRET[::-1]})
    for settings, verdict in ((rig.settings, Verdict.OK), (wrong, Verdict.FAULT)):
        findings = await asyncio.to_thread(list, examine(settings))
        assert [finding.verdict for finding in findings if "Kannel" in finding.words] == [verdict]
    carrier = open_kannel(wrong)
    with pytest.raises(SendError, match="403"):
        await carrier.send(
            OutgoingText(id=1, resends=0, recipient=SUBSCRIBER, channel=Channel.SMS, body="a", prompts=())
        )
    await carrier.close()
    assert not smsc.submitted
