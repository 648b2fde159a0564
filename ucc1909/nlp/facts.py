"""What a text was understood to say."""

import datetime as dt
from enum import StrEnum

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender, UccType
from ucc1909.complaints.values import value

MAX_TEXT_LENGTH = 4000


class Expect(StrEnum):
    """What the text answers. `SMS` is a first message, typed or spoken, that answers no question."""

    SMS = "sms"
    SENDER = "sender"
    DATE = "date"
    DESCRIPTION = "description"
    RTN = "rtn"
    YES_NO = "yes_no"


class Problem(StrEnum):
    """Why something offered as a fact was left out, so that the reply can say so."""

    BAD_SENDER = "bad_sender"
    OWN_NUMBER = "own_number"
    BAD_DATE = "bad_date"
    FUTURE_DATE = "future_date"


@value
class Facts:
    """Whatever is absent, invalid, in the future or unsure is None."""

    sender: Sender | None = None
    date: dt.date | None = None
    time: dt.time | None = None
    description: str | None = None
    rtns: tuple[str, ...] = ()
    brand: str | None = None
    category: Category | None = None
    yes_no: bool | None = None
    ucc_type: UccType | None = None
    problems: frozenset[Problem] = frozenset()
    # True when sender and date stood as fields of their own (separated or labelled), not inside a sentence.
    laid_out: bool = False
    # True when the `BAD_SENDER` is a number with digits missing, masked or extra, and no mere "unknown" or "none".
    has_broken_number: bool = False
