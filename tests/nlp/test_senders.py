import pytest

from tests.nlp.reading import NUMBER, YESTERDAY, Register, read, sender_of
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.facts import Expect, Problem

FORMS = {
    **dict.fromkeys(
        [
            *("9812345670", "09812345670", "919812345670", "+919812345670", "0091 9812345670", "+91-98123-45670"),
            *("(+91) 98123 45670", "+91 (981) 234-5670", "981.234.5670", "98 12 34 56 70", "+91 098123 45670"),
        ],
        Sender(NUMBER),
    ),
    "(080) 4123 4567": Sender("+918041234567"),
    "011-23456789": Sender("+911123456789"),
    "1401234567": Sender("+911401234567"),
    "+91 140 123 4567": Sender("+911401234567"),
    "1600123456": Sender("+911600123456"),
    "5012345678": Sender("+915012345678"),
    "1800 123 4567": Sender("+9118001234567"),
    "+44 7700 900123": Sender("+447700900123"),
    "0092 300 1234567": Sender("+923001234567"),
    "+1 (202) 555-0188": Sender("+12025550188"),
    **dict.fromkeys(
        [
            "VM-QWKLNS",
            "vm-qwklns",
            "Vm-Qwklns",
            "VMQWKLNS",
            "vmqwklns",
            "VM QWKLNS",
            "VM - QWKLNS",
            "VM_QWKLNS",
            "VM–QWKLNS",
        ],
        Sender("QWKLNS", "VM"),
    ),
    **dict.fromkeys(["AX-QWKLNS-S", "ax-qwklns-s", "AXQWKLNSS", "AXQWKLNS-S"], Sender("QWKLNS", "AX", "S")),
    **dict.fromkeys(["QWKLNS", "qwklns", "Qwklns", "[QWKLNS]"], Sender("QWKLNS")),
    "QWKLNS-T": Sender("QWKLNS", None, "T"),
    "JK-IDFC-S": Sender("IDFC", "JK", "S"),
    "CP-NOTICE": Sender("NOTICE", "CP"),
    "ADZOMATO": Sender("ZOMATO", "AD"),
    "JDMYSHOP": Sender("MYSHOP", "JD"),
    "BZ-PLAY11": Sender("PLAY11", "BZ"),
    "AD-LONGHEADER1": Sender("LONGHEADER1", "AD"),
    "VK-512340-P": Sender("512340", "VK", "P"),
    "VK512340": Sender("512340", "VK"),
    "512340": Sender("512340"),
    "FLIPKART": Sender("FLIPKART"),
    "TATAPLAY": Sender("TATAPLAY"),
}
UNUSABLE = [
    "98123XXXXX",
    "+91******5670",
    "XXXXXX5670",
    "98123 xxxxx",
    "981234567",
    "98123456701",
    "+9198123456",
    "41234567",
]


@pytest.mark.parametrize(("written", "sender"), FORMS.items())
def test_every_form_of_sender(written, sender):
    assert read(f"Loan, {written}, 09/03/27").sender == sender
    assert read(f"Loan; {written}; yesterday").sender == sender
    assert read(written, Expect.SENDER).sender == sender
    assert read(f"it was {written}.", Expect.SENDER).sender == sender


@pytest.mark.parametrize("written", UNUSABLE)
def test_masked_short_and_long_numbers_are_null(written):
    for facts in (
        read(f"Loan, {written}, 09/03/27"),
        read(f"I got a call from {written} yesterday"),
        read(written, Expect.SENDER),
        read(f"number is {written}", Expect.SENDER),
    ):
        assert (facts.sender, facts.problems) == (None, {Problem.BAD_SENDER})


@pytest.mark.parametrize(
    "answer",
    [
        *("ending in 512345", "Rajesh", "matlab", "hmmmm", "nthng", "sender hidden, the message had 9700011122"),
        *("yesterday", "hello", "unknown", "private", "loan", "sorry", "no", "Thanks", "PLEASE", "CANCEL", "insurance"),
        *(
            "pata nahi",
            "I don't remember",
            "no idea",
            "some bank",
            "I deleted it",
            "a private number",
            "co-op",
            "e-mail",
        ),
        *("Monday", "9 March", "09/03/27", "1", "?", "", "मालूम नहीं", "let me check", "HDFC Bank", "it was Rajesh"),
        *("not 9812345670", "my number is 9812345670", "9812345670 or 9700011122", "98123 45670 1", "who r u", "Huh"),
    ],
)
def test_an_answer_that_names_no_one_sender(answer):
    facts = read(answer, Expect.SENDER, headers=Register())
    assert (facts.sender, facts.description) == (None, None)


@pytest.mark.parametrize(
    ("answer", "sender"),
    [
        ("number hai 98123 45670", NUMBER),
        ("9812345670 se aaya tha", NUMBER),
        ("नंबर ९८१२३४५६७० है", NUMBER),
        ("Mob:9812345670", NUMBER),
        ("call 9812345670", NUMBER),
        ("no 9812345670", NUMBER),
        ("I think it's 9812345670, not sure", NUMBER),
        ("9700011122 sorry 9812345670", NUMBER),
        ("not 9700011122, it was 9812345670", NUMBER),
        ("9812345670, they asked me to call 9700011122", NUMBER),
        ("9812345670 called 3 times", NUMBER),
        ("nine eight one two three four five six seven zero", NUMBER),
        ("header is hdfcbk", "HDFCBK"),
        ("from HDFCBK", "HDFCBK"),
        ("It says AD-HDFCBK-S", "HDFCBK"),
        ("the screen said 9812345670", NUMBER),
        ("I told you already 9812345670", NUMBER),
        ("98123,45670", NUMBER),
        ("9812345670#", NUMBER),
        ("H D F C B K", "HDFCBK"),
        ("Zomato", "ZOMATO"),
        ("JIOFIBER", "JIOFIBER"),
        ("the sms shows AX-HDFCBK on top", "HDFCBK"),
    ],
)
def test_an_answer_with_filler(answer, sender):
    facts = read(answer, Expect.SENDER, headers=Register())
    assert (sender_of(facts), facts.date, facts.description) == (sender, None, None)


@pytest.mark.parametrize("expect", [Expect.SENDER, Expect.DATE])
@pytest.mark.parametrize(
    ("answer", "description"),
    [
        ("9812345670 yesterday", None),
        ("9812345670, 09/03/27", None),
        ("yesterday from 98123 45670", None),
        ("Gold loan, 9812345670, 09/03/27", "Gold loan"),
        ("9812345670 called yesterday about a loan", "9812345670 called yesterday about a loan"),
    ],
)
def test_an_answer_may_give_more_than_was_asked(answer, description, expect):
    facts = read(answer, expect)
    assert (sender_of(facts), facts.date, facts.description) == (NUMBER, YESTERDAY, description)
