"""Signed webhooks as subscribers would cause them, made before the clock starts. The businesses are invented."""

import datetime as dt
import string
import uuid
from dataclasses import dataclass
from random import Random
from urllib.parse import urlencode

from twilio.request_validator import RequestValidator

from ucc1909.complaints.calendar import india_date

PUBLIC_URL = "https://bench.invalid"
AUTH_TOKEN = "bench"

_SPAM = (
    "Dear Customer, you are eligible for a pre-approved personal loan of Rs {amount} at 10.5% p.a. No documents."
    " Apply now: {link} T&C - {name} Finance",
    "{name} Heights: 2 & 3 BHK flats near the metro from Rs 45 Lakh. Pay 10% now, rest on possession."
    " Site visit: call {number}",
    "Flat 50% OFF on sarees, kurtis and more, this weekend only! Use code SAVE{code} at {link} Team {name}",
    "Admissions open for NEET/JEE 2027 batches. Scholarship test on Sunday. {name} Academy, ph {number}",
    "Full body checkup with 72 tests at just Rs 799. Free home collection. Book on {link} -{name} Labs",
    "Aapke liye khaas offer! Ghar baithe roz Rs {amount} kamayein. Abhi WhatsApp karein wa.me/91{number}",
    "प्रिय ग्राहक, {name} से पाएं ₹{amount} तक का गोल्ड लोन, कम ब्याज पर। अभी कॉल करें {number}",
    "Rs {amount} bonus credited to your {name} Rummy wallet! Play now and withdraw instantly: {link}",
    "Call about a credit card",
    "Hungry? Get a free dessert with every order above Rs 299 today. Order from {name} Kitchen, {link}",
)
_SYLLABLES = ("ka", "ro", "vi", "sha", "man", "tul", "zen", "pra", "dhi", "nex", "lo", "bir")


@dataclass(frozen=True, slots=True)
class Exchange:
    """A whole HTTP request, and the prompt that its reply must have."""

    request: bytes
    prompt: bytes


class Traffic:
    """Each method gives one subscriber's exchanges, to be sent in order."""

    def __init__(self, seed: int = 1) -> None:
        self._random = Random(seed)
        self._validator = RequestValidator(AUTH_TOKEN)

    def subscriber(self) -> str:
        return f"+91{self._number()}"

    def complaint(self, subscriber: str) -> list[Exchange]:
        return [self._text(subscriber, f"{self._spam()}, {self._sender()}, {self._date()}", "registered")]

    def dialog(self, subscriber: str) -> list[Exchange]:
        steps = [("complain", "ask_sender"), (self._sender(), "ask_date"), ("yesterday", "ask_description")]
        steps += [("they were selling insurance", "ask_rtn"), (self._number(), "registered")]
        return [self._text(subscriber, body, prompt) for body, prompt in steps]

    def status(self, subscriber: str) -> list[Exchange]:
        return [self._text(subscriber, "STATUS", "status")]

    def _spam(self) -> str:
        random = self._random
        name = "".join(random.choices(_SYLLABLES, k=3)).title()
        link = f"{name.lower()}.example.com/{''.join(random.choices(string.ascii_letters, k=6))}"
        amount, code = random.randrange(1, 500) * 1000, random.randrange(100)
        return random.choice(_SPAM).format(name=name, link=link, amount=amount, code=code, number=self._number())

    def _number(self) -> str:
        return str(self._random.randrange(6_000_000_000, 10_000_000_000))

    def _sender(self) -> str:
        header = "VM-" + "".join(self._random.choices("BCDFGHKLMNPRSTV", k=6))
        return header if self._random.random() < 0.5 else self._number()

    def _date(self) -> str:
        day = india_date(dt.datetime.now(dt.UTC)) - dt.timedelta(days=self._random.randrange(4))
        return f"{day:%d/%m/%y}"

    def _text(self, subscriber: str, body: str, prompt: str) -> Exchange:
        sid = f"SM{uuid.uuid4().hex}"
        form = {"MessageSid": sid, "SmsSid": sid, "SmsMessageSid": sid, "AccountSid": "AC" + "0" * 32}
        form |= {"From": subscriber, "To": "1909", "Body": body, "NumMedia": "0", "NumSegments": "1"}
        form |= {"SmsStatus": "received", "ApiVersion": "2010-04-01", "FromCountry": "IN", "ToCountry": "IN"}
        signature = self._validator.compute_signature(f"{PUBLIC_URL}/twilio/sms", form)
        content = urlencode(form)
        request = (
            f"POST /twilio/sms HTTP/1.1\r\nHost: bench\r\nX-Twilio-Signature: {signature}\r\n"
            f"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {len(content)}\r\n\r\n{content}"
        )
        return Exchange(request.encode(), prompt.encode())
