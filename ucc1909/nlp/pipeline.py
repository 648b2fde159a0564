"""The spaCy pipeline that names the brand and category of a description."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.brands import find_brand
from ucc1909.nlp.categories import find_category
from ucc1909.nlp.mentions import find_mentions
from ucc1909.nlp.topics import topics
from ucc1909.nlp.wording import Wording

# No name needs more than this of an unbroken stretch.
_LONGEST = 100
_OVERLONG = re.compile(rf"(?<!\S)(\S{{{_LONGEST}}})\S+")


class Description(NamedTuple):
    text: str
    sender: Sender | None
    # To whom the sender's header is registered.
    owner: str | None


@Language.component("ucc_mentions")
def _mentions(doc: Doc) -> Doc:
    doc.user_data["mentions"] = find_mentions(Wording.of(doc))
    return doc


@Language.component("ucc_brand")
def _brand(doc: Doc) -> Doc:
    known = doc.user_data
    known["brand"] = find_brand(doc, known["mentions"], known["sender"], known["owner"])
    return doc


@Language.component("ucc_category")
def _category(doc: Doc) -> Doc:
    doc.user_data["category"] = find_category(doc, doc.user_data["brand"], doc.user_data["sender"])
    return doc


class Pipeline:
    """Safe to share between threads. Its vocabulary never grows, so memory stays flat."""

    def __init__(self) -> None:
        self._nlp = Language(topics().vocab, create_tokenizer=lambda _: topics().tokenize)
        for component in ("ucc_mentions", "ucc_brand", "ucc_category"):
            self._nlp.add_pipe(component)
        self.classify("Word lists load on first use.", None, None)

    @property
    def vocabulary_size(self) -> int:
        return len(self._nlp.vocab.strings)

    def classify(self, text: str, sender: Sender | None, owner: str | None) -> tuple[str | None, Category | None]:
        return self.classify_all([Description(text, sender, owner)])[0]

    def classify_all(self, descriptions: Sequence[Description]) -> list[tuple[str | None, Category | None]]:
        docs = [self._nlp.make_doc(_clipped(each.text)) for each in descriptions]
        for doc, (_, sender, owner) in zip(docs, descriptions, strict=True):
            doc.user_data.update(sender=sender, owner=owner)
        # `Language.pipe` would take each text through every component before the next, which is slower.
        for _, component in self._nlp.pipeline:
            docs = [component(doc) for doc in docs]
        return [(doc.user_data["brand"], doc.user_data["category"]) for doc in docs]


def _clipped(text: str) -> str:
    is_needed = len(text) > _LONGEST and max(map(len, text.split(" "))) > _LONGEST
    return _OVERLONG.sub(r"\1", text) if is_needed else text
