"""Spam to forward. The businesses, headers and numbers are invented."""

import datetime as dt
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Sample:
    sender: str
    days_ago: int
    spam: str
    # What forwarding it shows of the gateway.
    shows: str
    layout: str = "{spam}, {sender}, {date:%d/%m/%y}"

    def forwarded(self, today: dt.date) -> str:
        return self.layout.format(spam=self.spam, sender=self.sender, date=today - dt.timedelta(days=self.days_ago))


SAMPLES = (
    Sample(
        "9000000001",
        0,
        "Instant loan of Rs 5 lakh from Kuberika Finance. Call 9000000002 now",
        "In the prescribed format",
    ),
    Sample(
        "9000000003",
        1,
        "2 BHK flats from Rs 45 lakh at Mayurvan Realty. Book a free site visit",
        "Text alone, so 1909 asks",
        "{spam}",
    ),
    Sample(
        "VM-TARVIK",
        1,
        "Goa holiday package at 60% off with Tarvika Travels. Offer ends soon",
        "From a header",
    ),
    Sample(
        "9000000004",
        1,
        "A call about health insurance",
        "In your own words",
        "Got a call from {sender} yesterday selling health insurance",
    ),
    Sample("9000000005", 2, "घर बैठे पर्सनल लोन पाएं, बिना गारंटी। आज ही आवेदन करें", "In Hindi"),
    Sample("9000000006", 40, "Crack NEET with Medhavik Academy. Admissions open", "Too old for a complaint"),
)
