"""The business that a description names as its advertiser."""

from spacy.tokens import Doc

from ucc1909.complaints.senders import Sender
from ucc1909.nlp.known_brands import known_brands
from ucc1909.nlp.wording import Wording


def find_brand(doc: Doc, sender: Sender | None, owner: str | None) -> str | None:
    wording = Wording.of(doc)
    return next((known.name for _, _, known in known_brands().find(wording.keys, wording.gaps)), None)
