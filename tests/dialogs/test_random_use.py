"""Whatever subscribers, carriers and the clock do, in whatever order."""

import asyncio
import datetime as dt
import re
import shutil
import tempfile
from collections import Counter
from random import Random

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule

from tests.conftest import NOW
from ucc1909.adapters.registers.importing import import_rows
from ucc1909.dialogs import gsm
from ucc1909.sandbox.clock import MovableClock
from ucc1909.sandbox.rig import Rig

SENDERS = {"+919000000001", "+919000000002", "ABCDEF", "CBADEF"}
SPAM = "Dear customer, get a pre-approved Zorblax personal loan today. Apply now, low interest. " * 2
WORDS = [
    *("Loan offer, 9000000001, 20/12/26", "Flats, VM-ABCDEF, 01/12/26", "लोन, 9000000002, कल", "Loan, 9000000002"),
    *("9000000001", "9000000002", "VM-ABCDEF", "yesterday", "20/12/26", "31/02/26", "a car loan", "none", "12345"),
    *("yes", "no", "1", "2", "3", "4", "hi", "help", "repeat", "back", "start again", "never mind", "I don't know"),
    *("wrong number", "wrong number, it was 9000000002", "wrong date, it was 45", "sorry, Friday", "continue", "agent"),
    *("STATUS", "WITHDRAW {urn}", "REOPEN {urn}", "REOPEN {urn} again", "{urn}", "STOP", "START 1", "BLOCK 1,4", "DND"),
    *(
        "REVOKE ABCDEF",
        "HINDI",
        "ENGLISH",
        "complain",
        "thanks",
        "",
        SPAM,
        SPAM[:153],
        SPAM[153:] + ", 9000000001, 19/12/26",
    ),
]
words = st.sampled_from(WORDS) | st.text(
    st.characters(codec="utf-8", exclude_categories=["Nd", "Lu", "Ll"]), max_size=20
)
keys = st.sampled_from(
    ["1", "1", "1", "2", "3", "4", "0", "9", "*", "#", "9000000001", "222333", "201226", "99", "50", "77777"]
)


class Subscriber(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder, self.loop = tempfile.mkdtemp(), asyncio.Runner()
        self.run = self.loop.run
        url = f"sqlite:///{self.folder}/test.db"
        self.rig = Rig(clock=MovableClock(NOW), random=Random(1), database_url=url, agent="+919000000099")
        self.run(self.rig.__aenter__())
        import_rows(self.rig.gateway.database, "headers", [("ABCDEF", "First"), ("CBADEF", "Second")])
        self.phone, self.last, self.turns = self.rig.phone("+919800000001"), None, []
        self.rig.observers.append(lambda turn, _: self.turns.append(turn))

    def complaints(self):
        return self.run(self.rig.api("/complaints"))["complaints"]

    def heard(self, reply):
        self.last = self.run(reply)
        assert self.last.words and "None" not in self.last.words
        return self.last

    @rule(body=words)
    def text(self, body):
        urn = next((each["urn"] for each in self.complaints()[::-1]), "123") if "{urn}" in body else ""
        self.last = self.run(self.phone.text(body.replace("{urn}", urn)))
        assert self.last.words or self.turns[-1].memory.stalls > 8
        assert "Zorblax" not in self.last.words
        if self.turns[-1].reply.language == "en":
            assert gsm.is_gsm(self.last.words) and gsm.length(self.last.words) <= 306

    @precondition(lambda self: not self.phone.on_call)
    @rule()
    def call(self):
        assert self.heard(self.phone.call()).gather

    @precondition(lambda self: self.phone.on_call)
    @rule(inputs=st.lists(st.tuples(st.just("press"), keys) | st.tuples(st.just("say"), words), min_size=1, max_size=7))
    def speak(self, inputs):
        for way, what in inputs:
            if self.phone.on_call and self.heard(getattr(self.phone, way)(what)).dial:
                self.heard(self.phone.end_transfer("busy"))

    @precondition(lambda self: self.phone.on_call)
    @rule()
    def stay_silent(self):
        self.heard(self.phone.stay_silent())

    @precondition(lambda self: self.phone.on_call)
    @rule()
    def hang_up(self):
        self.last = self.run(self.phone.hang_up())

    @precondition(lambda self: self.last)
    @rule()
    def retry(self):
        before = self.complaints()
        assert (self.run(self.phone.retry()), self.complaints()) == (self.last, before)

    @rule(minutes=st.sampled_from([0, 1, 4, 11, 130, 3000]))
    def wait(self, minutes):
        self.run(self.rig.wait(dt.timedelta(minutes=minutes)))

    @rule(id=st.sampled_from("abc"), status=st.sampled_from(["open", "resolved", "closed"]))
    def answer_as_the_other_operator(self, id, status):
        for complaint in self.complaints()[-1:]:
            self.run(
                self.rig.api(
                    f"/complaints/{complaint['urn']}/updates", {"id": id, "status": status, "action_taken": "x " * 99}
                )
            )

    @precondition(lambda self: self.turns)
    @rule()
    def restart(self):
        self.run(self.rig.restart())

    def teardown(self):
        try:
            self.check_that_everything_settles()
        finally:
            self.run(self.rig.__aexit__())
            self.loop.close()
            shutil.rmtree(self.folder)

    def check_that_everything_settles(self):
        for _ in range(3):
            self.run(self.rig.wait(dt.timedelta(days=2)))
        memories = [turn.memory for turn in self.turns if turn.memory]
        assert not memories or (memories[-1].thread.state, memories[-1].calls) == ("idle", {})
        filed = self.complaints()
        assert {each["sender"] for each in filed} <= SENDERS | {"222333", "201226"}
        live = Counter(
            (each["sender"], each["ucc_date"], each["ucc_time"]) for each in filed if each["status"] != "withdrawn"
        )
        assert max(live.values(), default=1) == 1
        told = " ".join([text.body for text in self.rig.carrier.texts] + [turn.answer.response for turn in self.turns])
        assert all(each["ledger_ref"] and each["acknowledged_at"] and each["urn"] in told for each in filed)
        english = [text.body for text in self.rig.carrier.texts if not re.search("[\u0900-\u097f]", text.body)]
        assert all(gsm.is_gsm(body) and gsm.length(body) <= 306 for body in english)


TestSubscriber = Subscriber.TestCase
TestSubscriber.settings = settings(
    derandomize=True,
    max_examples=25,
    stateful_step_count=50,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
