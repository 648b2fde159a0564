import datetime as dt

import pytest

from tests.nlp.reading import NUMBER, OTHER, YESTERDAY, Register, read, sender_of
from ucc1909.complaints.senders import UccType
from ucc1909.nlp.facts import Problem

LAYOUTS = [
    "{what}, {who}, {when}",
    "{what},{who},{when}",
    "  {what} ,  {who} , {when} \r\n",
    "{what}, {who}, {when}.",
    "{what}, {who}, {when},",
    "{what},, {who},, {when}",
    '"{what}, {who}, {when}"',
    "<{what}>, <{who}>, <{when}>",
    "{what}; {who}; {when}",
    "{what} | {who} | {when}",
    "{what}\n{who}\n{when}",
    "{what}\r\n\r\n{who}\r\n{when}",
    "{what}\t{who}\t{when}",
    "{what} - {who} - {when}",
    "{what} / {who} / {when}",
    "{what} {who} {when}",
    "{what}, {who} {when}",
    "{what} {who}, {when}",
    "{what}, {who} on {when}",
    "{what}: {who}: {when}",
    "{what} ({who}) {when}",
    "{what}，{who}，{when}",
    "\ufeff{what}, \u202a{who}\u202c, \u200e{when}",
    "{what},\u00a0{who},\u00a0{when}",
    "{what}, {when}, {who}",
    "{what} {when} {who}",
    "{who}, {when}, {what}",
    "{who} {when} {what}",
    "{who}\n{when}\n{what}",
    "{who}, {what}, {when}",
    "{who} - {when} - {what}",
    "{when}, {who}, {what}",
    "{when}, {what}, {who}",
    "{when} {who} {what}",
    "COMP {what}, {who}, {when}",
    "comp, {what}, {who}, {when}",
    "COMP TEL NO {who}, {when}, {what}",
    "COMP TEL NO. {who};{when};{what}",
    "Comp tel no:{who} {when} {what}",
    "{what}, COMP TEL NO {who}, {when}",
    "Airtel Warning: SPAM | {what}, {who}, {when}",
    "Airtel Warning: SPAM\n{what}, {who}, {when}",
    "[Suspected Spam] {what}, {who}, {when}",
    "Suspected SPAM: {what}, {who}, {when}",
    "Jio Alert: SPAM {what}, {who}, {when}",
    "{what}, Sender: {who}, Date: {when}",
    "{what}, from {who}, on {when}",
    "{what} sender {who} date {when}",
    "Sender: {who}\nDate: {when}\nMessage: {what}",
    "Sender ID - {who}; Description - {what}; Date - {when}",
    "Description: {what}, Sender: {who}, Date: {when}",
    "Date: {when}\nDetails: {what}\nFrom: {who}",
    "From: {who} Date: {when} Msg: {what}",
    "From {who} on {when}: {what}",
    "header={who};date={when};desc={what}",
    "1) {what}\n2) {who}\n3) {when}",
    "*Sender:* {who}\n*Date:* {when}\n*Message:* {what}",
    "विवरण: {what}, प्रेषक: {who}, दिनांक: {when}",
]
SENDERS = {
    "9812345670": NUMBER,
    "+91 98123 45670": NUMBER,
    "098123-45670": NUMBER,
    "JD-QWKLNS-P": "QWKLNS",
    "QWKLNS": "QWKLNS",
    "VM-512340": "512340",
}
DATES = ["09/03/27", "9-3-2027", "9 March 2027", "yesterday"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_complaint(layout):
    wrong = []
    for who, sender in SENDERS.items():
        for when in DATES:
            text = layout.format(what="Gold loan pitch", who=who, when=when)
            facts = read(text)
            got = (sender_of(facts), facts.date, facts.description, facts.rtns, facts.laid_out)
            if got != (sender, YESTERDAY, "Gold loan pitch", (), True):
                wrong.append((text, got))
    assert wrong == []


@pytest.mark.parametrize("layout", [layout for layout in LAYOUTS if layout != "{what} {who}, {when}"])
def test_numbers_and_dates_inside_the_spam_stay_in_it(layout):
    spam = "Sale ends 07/03/27! Call 9700011122, pay Rs.4,999 only"
    facts = read(layout.format(what=spam, who="9812345670", when="09/03/27"))
    assert (sender_of(facts), facts.date, facts.description, facts.rtns) == (NUMBER, YESTERDAY, spam, (OTHER,))


@pytest.mark.parametrize(
    ("text", "sender", "dated", "description"),
    [
        ("9812345670", NUMBER, False, None),
        ("AX-QWKLNS", "QWKLNS", False, None),
        ("9812345670, 09/03/27", NUMBER, True, None),
        ("9812345670 09/03/27", NUMBER, True, None),
        ("09/03/27", None, True, None),
        ("COMP TEL NO 9812345670", NUMBER, False, None),
        ("spam, 9812345670, 09/03/27", NUMBER, True, "spam"),
        ("SPAM, 9812345670, 09/03/27", NUMBER, True, "SPAM"),
        ("Company shares, 9812345670, 09/03/27", NUMBER, True, "Company shares"),
        ("Gold loan, 9812345670", NUMBER, False, "Gold loan"),
        ("9812345670, gold loan", NUMBER, False, "gold loan"),
        ("Gold loan, QWKLNS", "QWKLNS", False, "Gold loan"),
        ("Big sale! Visit us, AX-QWKLNS", "QWKLNS", False, "Big sale! Visit us"),
        ("AX-QWKLNS: Big sale! Visit us", "QWKLNS", False, "Big sale! Visit us"),
        ("Gold loan, 09/03/27", None, True, "Gold loan"),
        ("Loan offer 09/03/27", None, True, "Loan offer"),
        ("Offer ends 09/03/27", None, False, "Offer ends 09/03/27"),
        ("Gold loan, , 09/03/27", None, True, "Gold loan"),
        ("Gold loan, yesterday", None, True, "Gold loan"),
        ("Flats in Andheri, Mumbai, 09/03/27", None, True, "Flats in Andheri, Mumbai"),
        ("Gold loan, insurance, 09/03/27", None, True, "Gold loan, insurance"),
        ("Flats! Call 9700011122, 09/03/27", None, True, "Flats! Call 9700011122"),
        (
            "Knee oil, no surgery. Vaidya ji 9700011122, 09/03/27",
            None,
            True,
            "Knee oil, no surgery. Vaidya ji 9700011122",
        ),
        ("Gold loan, 9812345670, 090327", NUMBER, True, "Gold loan"),
        ("Gold loan, 090327, 9812345670", NUMBER, True, "Gold loan"),
        ("Gold loan 9812345670 090327", NUMBER, True, "Gold loan"),
        ("Gold loan, 9812345670, 09032027", NUMBER, True, "Gold loan"),
        ("Gold loan, 512340, 090327", "512340", True, "Gold loan"),
        ("Gold loan, 100327, 09/03/27", "100327", True, "Gold loan"),
        ("Gold loan, 9812345670, 9th", NUMBER, True, "Gold loan"),
        ("Gold loan, 9812345670, 9/3", NUMBER, True, "Gold loan"),
        ("Gold loan, 9812345670, 09 03 27", NUMBER, True, "Gold loan"),
        ("Gold loan, 9812345670, 2027-03-09", NUMBER, True, "Gold loan"),
        ("Gold loan, 9812345670, March 9, 2027", NUMBER, True, "Gold loan"),
        ("Gold loan, 9812345670, Tuesday, 09/03/27", NUMBER, True, "Gold loan"),
        ("Gold loan, 9812345670, Monday, no, Tuesday", NUMBER, True, "Gold loan"),
        ("Gold loan, 9812345670, kal shaam ko", NUMBER, True, "Gold loan"),
        ("Gold loan,9812345670,yesterday evening", NUMBER, True, "Gold loan"),
        ("Gold loan-9812345670-09/03/27", NUMBER, True, "Gold loan"),
        ("Gold loan/9812345670/09/03/27", NUMBER, True, "Gold loan"),
        ("Gold loan.9812345670.09.03.27", NUMBER, True, "Gold loan."),
        ("Gold loan#9812345670#09/03/27", NUMBER, True, "Gold loan"),
        ("Gold loan9812345670 09/03/27", NUMBER, True, "Gold loan"),
        ("Loan call 9812345670 09/03/27", NUMBER, True, "Loan call"),
        ("Loan of 50000 9812345670 09/03/27", NUMBER, True, "Loan of 50000"),
        ("9812345670 gold loan 09/03/27", NUMBER, True, "gold loan"),
        ("9812345670, PLOTZ, 09/03/27", NUMBER, True, "PLOTZ"),
        ("9812345670, 09/03/27, CHITS", NUMBER, True, "CHITS"),
        ("CHITS, 9812345670, yesterday", NUMBER, True, "CHITS"),
        ("Gold loan, 9812345670, 09/03/27, please act", NUMBER, True, "Gold loan, please act"),
        ("Gold loan, 9812345670, 09/03/27\nSent from my phone", NUMBER, True, "Gold loan, Sent from my phone"),
        ("Pay by 05/03/27, 9812345670, yesterday", NUMBER, True, "Pay by 05/03/27"),
        ("Ring 9700011122, 9812345670, 9 Mar", NUMBER, True, "Ring 9700011122"),
        ("Ring 9700011122 9812345670 09/03/27", NUMBER, True, "Ring 9700011122"),
        ("Gold loan. Number 9812345670. Date 09/03/27. Very rude.", NUMBER, True, "Gold loan. Very rude."),
        ("Sale 👨‍👩‍👧 ❤️, 9812345670, 09/03/27", NUMBER, True, "Sale 👨‍👩‍👧 ❤️"),
        ("कर्ज़ ५०००, ९८१२३४५६७०, ०९/०३/२७", NUMBER, True, "कर्ज़ ५०००"),
        ("ঋণ, ৯৮১২৩৪৫৬৭০, ০৯/০৩/২৭", NUMBER, True, "ঋণ"),
        ("கடன், ௯௮௧௨௩௪௫௬௭௦, ௦௯/௦௩/௨௭", NUMBER, True, "கடன்"),
        ("قرض، ۹۸۱۲۳۴۵۶۷۰، ۰۹/۰۳/۲۷", NUMBER, True, "قرض"),
        ("Loan，９８１２３４５６７０，０９／０３／２７", NUMBER, True, "Loan"),
    ],
)
def test_partial_and_odd_layouts(text, sender, dated, description):
    facts = read(text)
    assert (sender_of(facts), facts.date, facts.description) == (sender, YESTERDAY if dated else None, description)


@pytest.mark.parametrize(
    "tail",
    [
        "09/03/27, 16:20",
        "09/03/27 16:20",
        "09/03/27 16:20:45",
        "09/03/27, Time 16:20",
        "09/03/27;Time: 4:20 PM",
        "09/03/27 at 4.20pm",
        "16:20, 09/03/27",
        "yesterday around 4:20 pm",
        "Date: 9 Mar 2027, Time: 16:20 hrs",
        "2027-03-09T16:20:00",
    ],
)
def test_time_of_day(tail):
    facts = read(f"Open 10:30 daily, 9812345670, {tail}")
    assert (sender_of(facts), facts.date, facts.time) == (NUMBER, YESTERDAY, dt.time(16, 20))
    assert facts.description == "Open 10:30 daily"


@pytest.mark.parametrize(
    ("text", "problems"),
    [
        ("Loan, 98123XXXXX, 09/03/27", {Problem.BAD_SENDER}),
        ("Loan, 981234567, yesterday", {Problem.BAD_SENDER}),
        ("Loan 98123456701 09/03/27", {Problem.BAD_SENDER}),
        ("Loan; private number; 09/03/27", {Problem.BAD_SENDER}),
        ("Call, 9700011122, UNKNOWN, 09/03/27", {Problem.BAD_SENDER}),
        ("Loan, 981234567", {Problem.BAD_SENDER}),
        ("Loan, 9812345670, 31/02/27", {Problem.BAD_DATE}),
        ("Loan, 9812345670, 45/13/27", {Problem.BAD_DATE}),
        ("Loan, 9812345670, dd/mm/yy", {Problem.BAD_DATE}),
        ("Loan, 9812345670, 11/03/27", {Problem.FUTURE_DATE}),
        ("Loan, 9812345670, tomorrow", {Problem.FUTURE_DATE}),
        ("Loan, 98123, 11/03/27", {Problem.BAD_SENDER, Problem.FUTURE_DATE}),
    ],
)
def test_a_field_offered_in_vain_is_null_with_its_reason(text, problems):
    facts = read(text)
    assert facts.problems == problems
    assert sender_of(facts) == (None if Problem.BAD_SENDER in problems else NUMBER)
    assert facts.date is None or problems == {Problem.BAD_SENDER}


@pytest.mark.parametrize(
    "spam",
    [
        "Call 9700011133 now, 9700011122",
        "Tiles at cost. NIRMAL STORES 9700011133,9700011122",
        "Flats in Baner. Joshi Realty, 9700011122",
        "Yoga at home -Asha, 9700011122",
        "Regards, 9700011122",
        "For details, 9700011122",
        "Maths tuition\nAll boards\n9700011122",
        "Vaidya ji 9700011122",
        "Need cash? Call 9700011122 today",
        "Book flats call 9700011122 today",
        "Home loans call 9700011122 today",
        "Win a car! Call 9700011122 09/03/27",
        "Ring 9700011122 before 09/03/27",
        "Hi dear, call me from 9700011122",
        "call me from 9700011122",
        "You have a missed call from 9700011122. Call back to claim",
        "You will get a call from 9700011122 today",
        "Dear customer, we received your request on 09/03/27. Our number is 9700011122",
        "Order fresh fish from 9700011122",
        "I am Neha from HR. Earn daily, message 9700011122 today",
        "Loan ke liye 9700011122 se sampark kare",
        "आज ही 9700011122 पर कॉल करें",
        "Your KYC expired on 09/03/27. Contact 9700011122",
        "Seminar on wealth!\n9 Mar\n9700011122",
        "Mega sale, today only, 9700011122",
        "Offer valid till 09/03/27, 9700011122",
        "9700011122 is our new helpline. Save it today",
        "Exam date: 09/03/27. Mobile: 9700011122. Join our batch now!",
        "Use code AB-SAVE50 today or dial 9700011122",
        "Flight AI-202 fares drop! Dial 9700011122",
        "Beware of spam calls! Get our app, dial 9700011122",
        "Free demo on Sunday, 9700011122",
        "2BHK flats at Wakad from 45L, 9700011122",
        "Sharma Classes, admissions open, 9700011122",
        "AC repair same day service 9700011122 today",
        "Grand opening 09/03/27, Sri Sai Jewellers, 9700011122",
        "Free demo class\nDate: 09/03/27\nTime: 10 am\nPh: 9700011122",
        "Walk-in interview today. Mobile: 9700011122",
        "Webinar on 09/03/27 at 5 pm, 9700011122",
        "Our executive will call from 9700011122 today",
        "We called you yesterday but missed you. Ring 9700011122",
        "Hi mom this is my new number 9700011122",
        "Not spam! Real job offer, WhatsApp 9700011122 today",
        "I earned 50000 yesterday. I got paid same day. Join 9700011122",
        "Aaj hi call kare 9700011122",
        "9700011122 se judiye aur kamaiye",
        "प्लॉट बिकाऊ है, 9700011122",
    ],
)
def test_a_bare_forward_has_no_sender_and_no_date(spam):
    facts = read(spam)
    assert (facts.sender, facts.date, facts.description, facts.problems) == (None, None, spam, frozenset())
    assert OTHER in facts.rtns


@pytest.mark.parametrize(
    ("description", "ucc_type"),
    [
        ("Loan call", UccType.CALL),
        ("Insurance SMS", UccType.SMS),
        ("लोन का कॉल", UccType.CALL),
        ("Loan offer", None),
        ("Loan calls and messages", None),
        ("Win cash! Call now", None),
        ("SMS CAR to 56445", None),
    ],
)
def test_only_the_subscribers_words_say_how_the_spam_came(description, ucc_type):
    assert read(f"{description}, 9812345670, 09/03/27").ucc_type is ucc_type


@pytest.mark.parametrize(
    "text",
    [
        "{spam}_9812345670_09/03/27",
        "{spam}, 9812345670, 09,03,27",
        "{spam}, 9812345670 (Airtel), 09/03/27",
        "{spam}, 9812345670 9 March",
        "{spam}\n\nThis came from 9812345670 yesterday",
        "{spam} -- from 9812345670 on 09/03/27",
        "{spam}\nye message kal 9812345670 se aaya",
        "[09/03/27, 10:15:22] +91 98123 45670: {spam}",
        "COMP TEL NO9812345670,09/03/27,{spam}",
    ],
)
def test_a_forward_with_its_sender_and_date_added(text):
    spam = "Your loan is approved! Call 9700011122 or see ex.in/a"
    facts = read(text.format(spam=spam))
    assert (sender_of(facts), facts.date, facts.description, facts.rtns) == (NUMBER, YESTERDAY, spam, (OTHER,))


@pytest.mark.parametrize("layout", ["QWKLNS, {}, 09/03/27", "{}, 09/03/27, QWKLNS", "09/03/27, QWKLNS, {}"])
@pytest.mark.parametrize(
    "spam", ["Sarees at cost! Johri Bazar, Ph 9700011122", "Sarees at cost! Johri Bazar, 9700011122"]
)
def test_a_header_outranks_the_number_that_the_spam_ends_in(layout, spam):
    facts = read(layout.format(spam))
    assert (sender_of(facts), facts.description, facts.rtns) == ("QWKLNS", spam, (OTHER,))


@pytest.mark.parametrize("text", ["Loan, 9812345670, 09/03/27, 9700011122", "9700011122, Loan, 9812345670, 09/03/27"])
def test_a_second_number_in_a_field_of_its_own_leaves_the_layout_unsure(text):
    facts = read(text)
    assert (sender_of(facts), facts.rtns, facts.laid_out) == (NUMBER, (OTHER,), False)


@pytest.mark.parametrize("own", ["My number: 9700011133", "To: 9700011133", "Complainant: 9700011133"])
def test_the_subscribers_own_number_is_neither_sender_nor_rtn(own):
    facts = read(f"{own}\nSpam number: 9812345670\nDate: 09/03/27\nLoan offer")
    assert (sender_of(facts), facts.date, facts.rtns) == (NUMBER, YESTERDAY, ())


def test_a_comma_in_an_amount_parts_no_fields():
    facts = read("EMI from Rs 4,999, 09/03/27")
    assert (facts.description, facts.date, facts.problems) == ("EMI from Rs 4,999", YESTERDAY, frozenset())


@pytest.mark.parametrize("header", ["012345", "987001"])
def test_any_six_digits_in_the_standard_layouts_own_field_are_a_header(header):
    assert sender_of(read(f"Free CV review, {header}, 09/03/27")) == header


def test_a_keyword_before_the_sender_is_no_description():
    facts = read("Complaint 9812345670 09/03/27")
    assert (sender_of(facts), facts.date, facts.description) == (NUMBER, YESTERDAY, None)


def test_the_number_of_a_plan_or_a_membership_is_no_rtn():
    assert read("Renew membership no. 9700011122 today, 9812345670, 09/03/27").rtns == ()


def test_a_lone_word_is_a_sender_only_if_it_is_plainly_a_header():
    texts = ("qwerty", "123456", "zomato", "KTKBNK", "vm-qwerty")
    assert [sender_of(read(text, headers=Register())) for text in texts] == [None, None, "ZOMATO", "KTKBNK", "QWERTY"]
