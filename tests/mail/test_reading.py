import base64

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.conftest import NOW, SUBSCRIBER
from tests.mail.post import MAILER, SPAM, WHOLE, forwarded, mail, quoted
from ucc1909.complaints.registers import NoHeaders
from ucc1909.gateway.channels.mail.letters import Unreadable, open_letter
from ucc1909.gateway.channels.mail.reading import read_letter
from ucc1909.gateway.channels.mail.wording import WORDING

FACTS = {"complainant": SUBSCRIBER, "sender": "+919000000001", "ucc_date": "2026-12-20"}
NOTE = "My number is 9800000001. I got this from 9000000001 on 20/12/26."
ROWS = [line.split(": ") for line in WHOLE.splitlines()]


def read(message, **earlier):
    data = message if isinstance(message, bytes) else bytes(mail(message) if isinstance(message, str) else message)
    return {
        name: value
        for name, value in read_letter(open_letter(data, MAILER), earlier, NOW, NoHeaders()).items()
        if value
    }


def attached(note, enclosure, **options):
    message = mail(note)
    message.add_attachment(enclosure, **options)
    return message


def with_html(text, html):
    message = mail(text)
    message.add_alternative(html, subtype="html")
    return message


SAME_COMPLAINT = {
    "the format": WHOLE,
    "greeted and signed": f"Dear Sir/Madam,\n\n{WHOLE}\nThanks & Regards,\nA Subscriber\nMobile: 9800000009",
    "a phone's footer": f"{WHOLE}\nSent from my iPhone",
    "the Codes' words": "a) Date of UCC received: 20-Dec-2026\n"
    "b) SMS Header or Telephone number from which UCC received - 90000 00001\n"
    f"c) Brief description of UCC received: {SPAM}\ne) My mobile no. : +91 98000 00001",
    "values under their labels": WHOLE.replace(": ", ":\n"),
    "on one line": WHOLE.replace("\n", ", ", 3),
    "a formal letter": f"From: Ramesh\nTo: The Manager\n\nRespected Sir,\n{WHOLE}\nYours faithfully",
    "bold labels": "".join(f"*{label}:* {value}\n" for label, value in ROWS),
    "a bare mobile first": WHOLE.replace("My mobile", "Mobile"),
    "the SMS format": f"{SPAM}, 9000000001, 20/12/26\n\nMy mobile is 9800000001",
    "a table": mail("<table>" + "".join(f"<tr><th>{a}</th>\n<td>{b}</td></tr>" for a, b in ROWS), subtype="html"),
    "paragraphs in cells": mail("".join(f"<tr><td><p>{a}</p><td><p>{b}</p>" for a, b in ROWS), subtype="html"),
    "html": mail("<style>p {}</style><p>" + WHOLE.replace(": ", ":&nbsp;").replace("\n", "<br>\n"), subtype="html"),
    "an empty plain part": with_html("", WHOLE.replace("\n", "<br>")),
    "filled in within the quotation": quoted(WHOLE),
    "answered line by line": "".join(f"> {label}:\n\n{value}\n\n" for label, value in ROWS),
    "above a quotation of another": WHOLE + quoted(WHOLE.replace("9000000001", "9000000007").replace("20/", "17/")),
    "completing a quotation": "My number is 9800000001" + quoted(WHOLE.partition("\n")[2]),
    "forwarded by customer care": "Please look into this." + forwarded(WHOLE),
    "forwarded by Outlook": f"FYI\n\nFrom: Care\nSent: 18 December 2026 09:15\nTo: Desk\nSubject: Hello\n\n{WHOLE}",
    "attached by customer care": attached("Please see the attachment.", mail()),
    "saved and attached": attached("", bytes(mail()), maintype="application", subtype="octet-stream", filename="a.eml"),
    "the spam forwarded": NOTE + forwarded(SPAM),
    "the spam attached": attached(NOTE, mail(SPAM, Date="Fri, 18 Dec 2026 09:15:00 +0530")),
    "the spam in a blockquote": mail(f"<div>{NOTE}</div><blockquote>{SPAM}</blockquote>", subtype="html"),
    "facts in the subject": mail(f"My number: 9800000001\n\n{SPAM}", Subject="Spam from 9000000001 on 20/12/26"),
    "flowed": b"Content-Type: text/plain; format=flowed\n\n" + WHOLE.replace("in m", "in \nm").encode(),
    "delayed past midnight": mail(WHOLE.replace("20/12/26", "today"), Date="Sun, 20 Dec 2026 23:59:00 +0530"),
    "a wrong clock": mail(WHOLE.replace("20/12/26", "yesterday"), Date="Thu, 01 Jan 1970 00:00:00 +0000"),
}


@pytest.mark.parametrize("name", SAME_COMPLAINT)
def test_the_same_complaint_however_it_is_laid_out(name):
    assert read(SAME_COMPLAINT[name]) == FACTS | {"description": SPAM}


@pytest.mark.parametrize(
    "text",
    [
        "Hello,\n\nI received a spam call on my number 9800000001 from 9000000001 yesterday about a loan.\n\nRegards",
        "Yesterday 9000000001 called me about a loan. My mobile number is 098000 00001.",
        "I want to complain about an unwanted call offering a loan that I got from\n9000000001 on 20 December.\n"
        "My number is 9800000001",
        "mera number 9800000001 hai. kal 9000000001 se loan ka call aaya",
        'I got an SMS from 9000000001 on 20/12/26 saying "loan ready, my number is 9000000002". My no is 9800000001',
    ],
)
def test_a_complaint_in_sentences(text):
    draft = read(text)
    assert draft.items() >= FACTS.items() and "loan" in draft["description"]


@pytest.mark.parametrize(
    ("missing", "answer"),
    [
        ("complainant", "9800000001"),
        ("complainant", "Hi,\nIt is 98000 00001.\n\nThanks"),
        ("complainant", "Mobile no: 9800000001"),
        ("complainant", "I wrote to you today, my number is 9800000001"),
        ("sender", "9000000001"),
        ("ucc_date", "yesterday"),
        ("description", SPAM),
    ],
)
def test_an_answer_completes_the_earlier_mail(missing, answer):
    whole = FACTS | {"description": SPAM}
    assert read(answer, **whole | {missing: ""}) == whole


def test_another_sender_takes_nothing_of_the_earlier_spam():
    assert read("Sender: AX-ABCDEF", **FACTS, description=SPAM) == {"complainant": SUBSCRIBER, "sender": "AX-ABCDEF"}


@pytest.mark.parametrize("language", WORDING)
def test_the_format_is_read_when_filled_in_and_our_own_words_say_nothing(language):
    words = WORDING[language]
    values = ("9800000001", "9000000001", "20/12/26", SPAM, "9000000003")
    filled = "\n".join(f"{label} {value}" for label, value in zip(words["format"].splitlines(), values, strict=True))
    assert read(filled) == FACTS | {"description": SPAM, "rtns": "9000000003"}
    particulars = {"number": "9800000001", "sender": "9000000001", "date": "20/12/26", "days": 15}
    for outcome in ("offered", "unchanged", "incomplete", "too_late", "limited"):
        ours = words[outcome].format(
            missing="\n".join(words["missing"].values()), format=words["format"], **particulars
        )
        assert read("Thanks" + quoted(f"{words['opening']}\n\n{ours}")) == {}, outcome


@pytest.mark.parametrize(
    "text",
    [
        "Loan offer call 9000000002, 9000000001, 20/12/26",
        "Sender: 9000000001\nDate: 20/12/26\nDescription: Loans! My number is 9000000002",
        "Sender: 9000000001\nDate: 20/12/26\nDescription: Loans!\nMy number: 9000000002",
        "Sender: AX-ABCDEF\nMobile number: 9000000002\nDate: 20/12/26",
        "Sender: 9000000001\nDate: 20/12/26\nDescription: Loans\n\nRegards\nMobile: 9000000002",
        "I got an SMS from 9000000001 yesterday saying loan ready, my number is 9000000002",
        "I got this from 9000000001 yesterday:\n\nLoan ready. My number is 9000000002",
        "Loan ready, call me on my number 9000000002, 9000000001, 20/12/26",
        "I got this from 9000000001 on 20/12/26" + forwarded("Loan ready. My number is 9000000002"),
        "My number is 9800000001. Or my number is 9800000002. Spam from 9000000001 yesterday",
        "My number: 01123456789\nSender: 9000000001",
    ],
)
def test_no_other_number_is_taken_for_the_complainants(text):
    assert "complainant" not in read(text)


@pytest.mark.parametrize(
    "text",
    [
        "My number is 9800000001. I got a loan call yesterday.",
        "I got a loan call yesterday.\n\nRegards,\nA Subscriber\n9800000001",
        "My number: 9800000001" + forwarded(SPAM),
        "From: Ramesh\nMy number: 9800000001\nDate: 20/12/26\nDescription: Loans",
        WHOLE + "\nSender: 9000000005\nDate: 19/12/26\nDescription: Flats",
        WHOLE.replace("9000000001", "90000000") + quoted(WHOLE),
    ],
)
def test_no_sender_is_guessed(text):
    assert "sender" not in read(text)


@pytest.mark.parametrize("enclose", [quoted, forwarded])
def test_neither_an_enclosed_mails_date_nor_its_yesterday_is_the_spams(enclose):
    assert set(read(enclose(WHOLE.replace("20/12/26", "yesterday")))) == {"complainant", "sender", "description"}


def test_two_dates_are_no_date():
    assert "ucc_date" not in read(f"Date: 18/12/26\n{WHOLE}")


def test_the_pasted_spams_own_labels_stay_in_the_description():
    spam = "Open house!\nFrom: The Builders of Pune\nDate: 25/12/26\nMy number: 9000000002"
    assert read(WHOLE.replace(SPAM, spam)) == FACTS | {"description": spam}


@pytest.mark.parametrize(
    ("words", "written_in", "labelled"),
    [("सस्ता लोन ₹500", "utf-8", label) for label in ("utf-8", "us-ascii", "iso-8859-1", "utf-16", "x-unknown", "hex")]
    + [("Café “loan”", "cp1252", label) for label in ("iso-8859-1", "utf-8", "unknown-8bit", "")]
    + [("सस्ता लोन", "utf-16", "utf-8"), ("सस्ता लोन", "utf-16-be", "utf-16"), ("सस्ता लोन", "utf-7", "utf-7")]
    + [("Кредит", "koi8-r", "KOI8-R"), ("ローン", "iso2022_jp", "iso-2022-jp")],
)
def test_any_charset_even_a_wrong_one(words, written_in, labelled):
    head = f'Content-Type: text/plain; charset="{labelled}"\nContent-Transfer-Encoding: base64\n\n'
    body = base64.encodebytes(WHOLE.replace(SPAM, words).encode(written_in))
    assert read(head.encode() + body) == FACTS | {"description": words}


def test_a_mail_that_no_program_would_make_is_refused():
    for data in (b"Content-Type: message/rfc822\n\n" * 2000, b"\n--x" * 3000, b"X: y\n" * 500_000):
        with pytest.raises(Unreadable):
            open_letter(data, MAILER)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.sampled_from([each for each in SAME_COMPLAINT.values() if not isinstance(each, str)]), st.data())
def test_a_damaged_mail_is_still_read_into_storable_text(message, data):
    whole = bytes(message)
    at = data.draw(st.integers(0, len(whole)))
    letter = open_letter(whole[:at] + data.draw(st.binary(max_size=8)) + whole[at + 2 :], MAILER)
    words = "".join((letter.subject, letter.text, *read_letter(letter, {}, NOW, NoHeaders()).values()))
    assert b"\0" not in words.encode()
