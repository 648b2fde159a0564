import datetime as dt

import pytest

from tests.nlp.reading import NUMBER, OTHER, YESTERDAY, Register, read, sender_of
from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import UccType
from ucc1909.nlp.facts import Expect


@pytest.mark.parametrize(
    "sentence",
    [
        "I got a call from 9812345670 yesterday about a loan",
        "Received a loan SMS from +91 98123 45670 on 09/03/27",
        "Yesterday 9812345670 called me about a loan",
        "9812345670 keeps calling about loans, last time was yesterday",
        "Loan offer from 9812345670 on 9 March",
        "Loan offer from 9812345670, 09/03/27",
        "On 9th March I recieved a msg frm 9812345670 offering a personal loan",
        "Someone rang from this number 9812345670 yesterday selling loans",
        "Please block 9812345670, they offered a loan yesterday",
        "I want to complain about 9812345670. They called yesterday for a loan",
        "spam call yesterday about a loan, the number was 9812345670",
        "got a loan call yesterday 9812345670 very annoying",
        "Dear Sir, I received a loan call on my number 9700011133 from 9812345670 yesterday",
        "My number is 9700011133. I got a loan call from 9812345670 yesterday",
        "I got an SMS from 9812345670 yesterday saying loan approved, pay by 05/03/27",
        "I was called by 9812345670 on Monday, sorry, Tuesday about a loan",
        "Can you stop these loan calls? I got one from 9812345670 yesterday",
        "I got a loan call from 9812345670 yesterday and I am complaining today",
        "loan call came yesterday from 9812345670!",
        "Hi, 9812345670 sent me a loan offer yesterday!",
        "Respected sir, your DND is not working, I got call from 9812345670 yesterday about loan",
        "Why do you allow this? 9812345670 called me yesterday about loan",
        "Complaint: loan call from 9812345670 dated 09.03.2027",
        "Some lady called yesterday using 9812345670 for loan",
        "9812345670 offered me a loan yesterday",
        "i am getting loan calls from 9812345670 since monday. last call yesterday",
        "I got a loan call yesterday but not from 9700011133, it was from 9812345670",
        "I got a loan call from 9812345670 3 times yesterday",
        "I got a loan call yesterday on 9700011133 from 9812345670",
        "They keep sending loan SMS. Sender is 9812345670. Last one yesterday",
        "9700011133 pe kal 9812345670 se loan ka call aaya",
        "9812345670 ko block karo, kal loan ka call kiya",
        "कृपया 9812345670 पर कार्रवाई करें, कल लोन का कॉल आया था",
        "kal 9812345670 se loan ka call aaya",
        "mujhe kal shaam 98123 45670 number se loan ke liye phone aaya tha",
        "9812345670 ne kal loan ka message bheja",
        "9812345670 se kal loan ka sms",
        "कल 9812345670 से लोन का कॉल आया था",
        "मुझे ९८१२३४५६७० नंबर से कल लोन के लिए फ़ोन आया।",
    ],
)
def test_a_sentence_is_its_own_description(sentence):
    facts = read(sentence)
    assert (sender_of(facts), facts.date, facts.description) == (NUMBER, YESTERDAY, sentence)
    assert (facts.category, facts.rtns, facts.laid_out) == (Category.FINANCE, (), False)


@pytest.mark.parametrize(
    ("sentence", "sender", "dated", "ucc_type"),
    [
        ("I got a call from 9812345670 yesterday", NUMBER, True, UccType.CALL),
        ("spam sms from AX-QWKLNS yesterday", "QWKLNS", True, UccType.SMS),
        ("I got a message from QWKLNS", "QWKLNS", False, UccType.SMS),
        ("got sms from 512340 yesterday", "512340", True, UccType.SMS),
        ("QWKLNS se kal message aaya", "QWKLNS", True, UccType.SMS),
        ("I want to complain about a spam call", None, False, UccType.CALL),
        ("I got a spam call yesterday", None, True, UccType.CALL),
        ("mujhe shikayat karni hai", None, False, None),
        ("hello", None, False, None),
        ("", None, False, None),
    ],
)
def test_saying_that_a_spam_came_does_not_describe_it(sentence, sender, dated, ucc_type):
    facts = read(sentence)
    assert (sender_of(facts), facts.date) == (sender, YESTERDAY if dated else None)
    assert (facts.description, facts.ucc_type) == (None, ucc_type)


@pytest.mark.parametrize(
    ("sentence", "sender"),
    [
        ("I got a call from 9812345670, they said to call back on 9700011122", NUMBER),
        ("9812345670 se call aaya, bola 9700011122 par call karo", NUMBER),
        ('Got an SMS from 9812345670: "You won! Expect a call from 9700011122"', NUMBER),
        ("I got a spam SMS asking me to call 9700011122", None),
        ("I got a spam call and they gave me the number 9700011122", None),
        ("I got a call from a private number, they said ring 9700011122", None),
        ("I received an SMS saying you will get a call from 9700011122", None),
        ("spam sms aaya, 9700011122 par call karne ko bola", None),
    ],
)
def test_the_number_to_call_back_is_not_the_sender(sentence, sender):
    facts = read(sentence)
    assert (sender_of(facts), facts.rtns) == (sender, (OTHER,))


@pytest.mark.parametrize(
    "sentence",
    [
        "I got calls from 9812345670 and 9700011122",
        "I got a spam call on my number 9812345670",
        "I got a spam call on 9812345670",
        "mere 9812345670 par spam call aaya",
        "I got a message from Myntra about shoes",
        "I got a call from HDFC about a card",
        "I got a call from MUMBAI about flats",
        "I got a message about loans from 100000 to 500000",
        "PORT 9812345670",
        "Got this spam - Flats in Pune 9812345670",
        "Please see this spam\nYoga classes from Monday\n9812345670",
        "I got a message yesterday with the number 9812345670 in it",
        "Got a spam call yesterday about loans. Regards, Ravi 9812345670",
        "I am writing from 9812345670 about a spam call",
        "my friend 9812345670 also got spam calls",
        "Loan offer, 9812345670 and 9700011122, 09/03/27",
        "Rs 500 spent on card XX1234 at SWIGGY on 09/03/27",
    ],
)
def test_a_sender_in_doubt_is_left_for_the_dialog_to_ask(sentence):
    assert read(sentence).sender is None


@pytest.mark.parametrize(
    ("said", "sender"),
    [
        ("I got a call from 98123-45670 yesterday at 4 pm about a loan.", NUMBER),
        ("Yesterday at 4 p.m. a loan call from nine eight one two three, four five six seven zero.", NUMBER),
        ("Loan offer, 98123 45670, yesterday, 4 pm.", NUMBER),
        ("A message from H D F C B K about a loan, yesterday at 4 pm.", "HDFCBK"),
        ("I got a loan call from 98123, 4567, yesterday at 4 pm.", None),
    ],
)
def test_one_spoken_sentence_gives_several_facts(said, sender):
    facts = read(said, speech=True, headers=Register())
    assert (sender_of(facts), facts.date, facts.time, facts.description) == (sender, YESTERDAY, dt.time(16), said)


def test_a_description_is_taken_whole_and_gives_no_sender_or_date():
    text = "Home loan, call 9700011122, 09/03/27"
    facts = read(f" {text}\n", Expect.DESCRIPTION)
    assert (facts.description, facts.rtns, facts.category) == (text, (OTHER,), Category.FINANCE)
    assert (facts.sender, facts.date) == (None, None)


@pytest.mark.parametrize("text", ["", "...", "12345"])
def test_a_description_needs_a_letter(text):
    assert read(text, Expect.DESCRIPTION).description is None


@pytest.mark.parametrize("answer", ["it was yesterday", "090327", "9th", "kal aaya tha", "I think it came on Tuesday"])
def test_an_answer_about_the_date_describes_nothing(answer):
    facts = read(answer, Expect.DATE)
    assert (facts.date, facts.sender, facts.description) == (YESTERDAY, None, None)


@pytest.mark.parametrize("expect", [Expect.SMS, Expect.SENDER])
@pytest.mark.parametrize(
    "text",
    [
        "Message received on 09/03/27 at 10:37. For urgent matters call 9812345670",
        "Received loan sms yesterday. Call 9812345670",
        "Your request is registered, reference 9812345670, 09/03/27",
        "ticket no. 9812345670",
    ],
)
def test_a_number_to_dial_or_a_reference_is_no_sender(text, expect):
    assert sender_of(read(text, expect)) is None
