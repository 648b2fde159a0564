"""One reader and one small header register for the tests that read whole messages."""

import datetime as dt
from functools import cache

from ucc1909.complaints.registers import NoHeaders
from ucc1909.nlp.facts import Expect
from ucc1909.nlp.reader import Reader

TODAY = dt.date(2027, 3, 10)  # a Wednesday
YESTERDAY = dt.date(2027, 3, 9)
NUMBER = "+919812345670"
OTHER = "+919700011122"


class Register(NoHeaders):
    owners = {"ZOMATO": "Zomato Ltd", "HDFCBK": "HDFC Bank Ltd", "JIOFIBER": "Reliance Jio", "PLEASE": "Please Traders"}  # noqa: RUF012
    names = tuple(owners)

    def owner(self, header):
        return self.owners.get(header)

    def headers(self):
        return self.names


reader = cache(Reader)


def read(text, expect=Expect.SMS, **options):
    return reader().read(text, expect, TODAY, **options)


def sender_of(facts):
    return facts.sender and facts.sender.id
