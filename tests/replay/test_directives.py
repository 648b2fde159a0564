"""Each directive passes when the gateway does what it says, and fails when it doesn't."""

import pytest

from ucc1909.adapters.store import dialogs

FILED = "sms +919800000001\n> Loan offer, 9000000001, 20/12/26\n< [registered]\n"
AT_RTN = "sms +919800000001\n> Loan offer, 9000000001\n< [ask_date]\n> 20/12/26\n< [ask_rtn]\n"
AT_DATE = "call +919800000001\n< [menu]\n> press 1\n< [ask_sender]\n> press 90000 00001#\n< [ask_date]\n"
CALLED = AT_DATE + "> yesterday\n< [ask_description]\n> press 1\n< [ask_rtn]\n> silence\n< [confirm]\n> yes\n"

PASSING = {
    "wording": FILED + "< YOUR  complaint ... {urn}\n<! report\n<! [ask_date,menu]",
    "fields": FILED + "complaint description=“Loan offer” brand=null category=1 rtns=[] sender='+919000000001'",
    "a spoken urn": CALLED + "< [registered] {urn}\ntext [registered] {urn}\ntext nothing",
    "the urn's text after hanging up": CALLED + "< [registered]\n> hang up\n< [registered]\n< {urn}",
    "an unchecked later text": CALLED + "< [registered]\nwait 1m\n< nothing",
    "a timer": AT_RTN + "wait 9m\n< nothing\ncomplaints 0\nwait 1m\n< [registered]\ncomplaints 1",
    "a timer on the way": AT_RTN + "wait 2d\ncomplaint acknowledged_at=2026-12-21T10:10:00+05:30",
    "a later now": AT_RTN + "now 2026-12-21 10:30\n< [registered]",
    "an earlier start": "register headers ACMEIN, Acme\nnow 2026-03-02 09:00\nsms +919800000001\n"
    "> Loan offer, VM-ACMEIN, yesterday\n< [registered]\ncomplaint ucc_date=2026-03-01 sender_owner=Acme",
    "two rows": 'register headers ACMEIN, "Acme, Ltd"\nregister headers OTHERS, Other\nsms +919800000001\n'
    '> Loan offer, ACMEIN, today\n< [registered]\ncomplaint sender_owner="Acme, Ltd"',
    "new rules on the way": FILED + "rules jio-2024\n> Loan offer, 9000000002, 01/12/26\n< [too_late]",
    "other phones' urns": FILED + "whatsapp +919800000002\n> status {urn:+919800000001}\n< [unknown_urn]\n"
    "> Loan offer, 9000000001, today\n< [registered]\ncomplaint channel=whatsapp\ncomplaints 1",
    "going back to a call": AT_DATE + "sms +919800000002\ncall +919800000001\n> today\n< [ask_description]",
    "dialling again": AT_DATE + "call +919800000001\n< [welcome,resume]",
    "an agent": "set agent +919000000099\ncall +919800000001\n< [menu]\n> press 0\n< [transferring]\n"
    "> agent busy\n< [agent_unavailable]",
    "keywords in a text": "sms +919800000001\n> hang up\n< [format]",
    "quoted input": 'sms +919800000001\n> "Loan offer\\n9000000001\\n20/12/26"\n< [registered]\n> ""\n< [no_text]',
    "the ledger down": "ledger down\n" + FILED + "ledger nothing\ncomplaint ledger_ref=null\nledger up\nwait 10m\n"
    "ledger registered",
    "a repeat over a restart": FILED + "restart\nrepeat\ncomplaints 1",
    "a repeated update": FILED + 'update id=a status=resolved action_taken="Warned"\n< [outcome]\n'
    "update id=a status=closed\n< nothing\nledger registered resolved",
    "preferences": "sms +919800000001\n> block 2\n< [preference_set]\npreferences blocked_categories=[2] known=true",
}


@pytest.mark.parametrize("text", PASSING.values(), ids=PASSING)
async def test_passes(fault_of, text):
    assert await fault_of(text) is None


@pytest.mark.parametrize(
    ("before", "line", "actual"),
    [
        (FILED, "< [registered,menu]", "[registered] Your complaint"),
        (FILED, "< [registered] zebra", "[registered] Your complaint"),
        (FILED, "< registered ... Your complaint against", "[registered]"),
        (FILED, "< nothing", "[registered]"),
        (FILED, "<! complaint", "[registered]"),
        (FILED, "<! [menu,registered]", "[registered]"),
        (FILED, "> status", "[status]"),
        (FILED, "call +919800000002", "[welcome,menu]"),
        (FILED, "complaint kind=complaint sender=+919000000002", "sender=+919000000001"),
        (FILED, 'complaint brand="null"', "brand=null"),
        (FILED, "complaint rtns=+919000000002", "rtns=[]"),
        (FILED, "complaint sendr=1", "there are only urn"),
        (FILED, "complaints 2", "complaints 1"),
        (FILED, "ledger nothing", "registered"),
        (FILED, "ledger registered withdrawn", "registered"),
        (FILED, "preferences blocked_categories=1", "blocked_categories=[]"),
        (FILED, "text [registered]", "nothing"),
        (FILED, "> status {urn:2}", "+919800000001 has filed 1"),
        (AT_RTN, "complaint kind=complaint", "+919800000001 has filed none"),
        (AT_RTN + "wait 10m\n", "< nothing", "[registered]"),
        (AT_RTN + "wait 10m\n", "text nothing", "[registered]"),
        (AT_RTN + "wait 10m\ntext [registered]\n", "text [registered]", "nothing"),
        (AT_RTN + "wait 10m\n< [registered]\nwait 10m\n", "< [registered]", "nothing"),
        (AT_RTN + "sms +919800000002\nwait 10m\n", "< [registered]", "nothing"),
        (CALLED + "< [registered]\n", "> press 1", "it has ended"),
    ],
    ids=lambda value: value.strip().rpartition("\n")[2][:24],
)
async def test_fails_at_its_line(fault_of, before, line, actual):
    place, expected, got = (await fault_of(f"{before}{line}\nwait 1s\n")).splitlines()
    assert place == f"t.dialog:{before.count(chr(10)) + 1}: {line}"
    assert expected.startswith("  expected: ")
    assert got.startswith(f"  actual:   {actual}")


async def test_a_repeat_that_is_answered_afresh_fails(fault_of, monkeypatch):
    monkeypatch.setattr(dialogs, "answered", lambda *_: {})
    monkeypatch.setattr(dialogs, "record_turn", lambda *_, **__: None)
    assert "actual:   [duplicate]" in await fault_of(FILED + "repeat")


async def test_urns_are_the_same_on_every_run(fault_of):
    assert await fault_of(FILED + "< zebra") == await fault_of(FILED + "< zebra")


async def test_a_bad_register_row_names_its_line(fault_of):
    assert (await fault_of("register series 9000, Jio\nregister series x, Jio")).startswith("t.dialog:2: 'x' ")


async def test_a_rule_book_is_found_beside_the_transcript(fault_of, write):
    write('name = "own"\nextends = "trai-2025"\n[intake]\ncomplaint_days = 0\n', "own.toml")
    assert await fault_of(f"rules own.toml\n{FILED}complaint rule_book=own kind=report") is None
