"""One description on its way through the pipeline."""

from dataclasses import dataclass, field

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.mentions import Mention
from ucc1909.nlp.topics import Said
from ucc1909.nlp.wording import Wording


@dataclass(slots=True)
class Passage:
    wording: Wording
    sender: Sender | None
    # To whom the sender's header is registered.
    owner: str | None
    # The components fill these in, in this order.
    said: Said = field(default_factory=dict)
    mentions: list[Mention] = field(default_factory=list)
    brand: str | None = None
    category: Category | None = None
