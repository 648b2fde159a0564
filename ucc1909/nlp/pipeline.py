"""The spaCy pipeline that names the brand and category of a description."""

import re
import threading
from functools import partial

from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.brands import find_brand
from ucc1909.nlp.categories import find_category
from ucc1909.nlp.wording import tokenize

# spaCy keeps every word it has seen, and spam is full of one-off links and codes.
MAX_VOCABULARY = 50_000
# No name needs more than this of an unbroken stretch, and the cut bounds the size of a kept word.
_OVERLONG = re.compile(r"(?<!\S)(\S{100})\S+")


@Language.component("ucc_brand")
def _brand(doc: Doc) -> Doc:
    doc.user_data["brand"] = find_brand(doc, doc.user_data["sender"], doc.user_data["owner"])
    return doc


@Language.component("ucc_category")
def _category(doc: Doc) -> Doc:
    doc.user_data["category"] = find_category(doc, doc.user_data["brand"], doc.user_data["sender"])
    return doc


def _build() -> Language:
    # A bare vocabulary computes no lexical attributes, which nothing here reads.
    nlp = Language(Vocab(), create_tokenizer=lambda nlp: partial(tokenize, nlp.vocab))
    nlp.add_pipe("ucc_brand")
    nlp.add_pipe("ucc_category")
    return nlp


class Pipeline:
    """Safe to share between threads. It starts afresh when its vocabulary is full, so memory stays flat."""

    def __init__(self, max_vocabulary: int = MAX_VOCABULARY) -> None:
        self._max_vocabulary = max_vocabulary
        self._lock = threading.Lock()
        self._nlp = _build()
        self.classify("Word lists load on first use.", None, None)

    @property
    def vocabulary_size(self) -> int:
        return len(self._nlp.vocab.strings)

    def classify(self, text: str, sender: Sender | None, owner: str | None) -> tuple[str | None, Category | None]:
        with self._lock:
            if self.vocabulary_size > self._max_vocabulary:
                self._nlp = _build()
            doc = self._nlp.make_doc(_OVERLONG.sub(r"\1", text))
            doc.user_data.update(sender=sender, owner=owner)
            found = self._nlp(doc).user_data
        return found["brand"], found["category"]
