"""Mails for the tests to send."""

import re
import smtplib
from email.message import EmailMessage

OURS, MAILER = "1909@operator.example", "subscriber@mail.example"
SPAM = "Personal loan in minutes, call 9000000002"
WHOLE = f"My mobile number: 9800000001\nSender: 9000000001\nDate: 20/12/26\nDescription: {SPAM}\n"


def mail(text=WHOLE, *, subtype="plain", **headers):
    message = EmailMessage()
    for name, value in ({"From": MAILER, "To": OURS, "Subject": "Complaint"} | headers).items():
        message[name.replace("_", "-")] = value
    message.set_content(text, subtype=subtype)
    return message


def deliver(port, message, sender=MAILER, to=OURS):
    """The SMTP code of the last answer."""
    with smtplib.SMTP("127.0.0.1", port, "mail.example") as client:
        try:
            client.sendmail(sender, to, re.sub(rb"\r?\n", b"\r\n", bytes(message)))
        except smtplib.SMTPRecipientsRefused as refusal:
            return refusal.recipients[to][0]
        except smtplib.SMTPResponseException as refusal:
            return refusal.smtp_code
    return 250


def quoted(text):
    lines = "".join(f"> {line}\n" for line in text.splitlines())
    return f"\n\nOn Fri, 18 Dec 2026 at 09:15, Somebody <\n{MAILER}> wrote:\n\n{lines}"


def forwarded(text):
    block = f"From: <{MAILER}>\nDate: Fri, 18 Dec 2026 at 09:15\nSubject: Hello\nTo: <care@operator.example>"
    return f"\n\n---------- Forwarded message ---------\n{block}\n\n{text}"
