"""The spaCy pipeline that names the brand and category of descriptions.

Descriptions that are read together make one `Doc`, since starting one costs more than a description's tokens do.
"""

import re
from collections.abc import Sequence

from spacy.language import Language
from spacy.tokens import Doc

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.brands import find_brand
from ucc1909.nlp.categories import find_category
from ucc1909.nlp.mentions import find_mentions
from ucc1909.nlp.passage import Passage
from ucc1909.nlp.topics import topics
from ucc1909.nlp.wording import Wording

_PASSAGES = "passages"  # a key of `Doc.user_data`
# No name needs more than this of an unbroken stretch.
_LONGEST = 100
_OVERLONG = re.compile(rf"(?<!\S)(\S{{{_LONGEST}}})\S+")

# Its text, its sender, and to whom the sender's header is registered.
Description = tuple[str, Sender | None, str | None]


@Language.component("ucc_topics")
def _topics(doc: Doc) -> Doc:
    for passage, said in zip(doc.user_data[_PASSAGES], topics().find(doc), strict=True):
        passage.said = said
    return doc


@Language.component("ucc_mentions")
def _mentions(doc: Doc) -> Doc:
    for passage in doc.user_data[_PASSAGES]:
        passage.mentions = find_mentions(passage.wording)
    return doc


@Language.component("ucc_brand")
def _brand(doc: Doc) -> Doc:
    for passage in doc.user_data[_PASSAGES]:
        passage.brand = find_brand(passage)
    return doc


@Language.component("ucc_category")
def _category(doc: Doc) -> Doc:
    for passage in doc.user_data[_PASSAGES]:
        passage.category = find_category(passage)
    return doc


class Pipeline:
    """Safe to share between threads. Its vocabulary never grows, so memory stays flat."""

    def __init__(self) -> None:
        self._nlp = Language(topics().vocab)
        for component in ("ucc_topics", "ucc_mentions", "ucc_brand", "ucc_category"):
            self._nlp.add_pipe(component)
        self.classify("Word lists load on first use.", None, None)

    @property
    def vocabulary_size(self) -> int:
        return len(self._nlp.vocab.strings)

    def classify(self, text: str, sender: Sender | None, owner: str | None) -> tuple[str | None, Category | None]:
        return self.classify_all([(text, sender, owner)])[0]

    def classify_all(self, descriptions: Sequence[Description]) -> list[tuple[str | None, Category | None]]:
        return [(passage.brand, passage.category) for passage in self._nlp(_doc(descriptions)).user_data[_PASSAGES]]


def _doc(descriptions: Sequence[Description]) -> Doc:
    passages = [Passage(_wording(text), sender, owner) for text, sender, owner in descriptions]
    doc = topics().tokenize([passage.wording for passage in passages])
    doc.user_data[_PASSAGES] = passages
    return doc


def _wording(text: str) -> Wording:
    # An overlong stretch covers one of these windows, which are much quicker to look at than the pattern is to try.
    window = _LONGEST // 2
    if any(" " not in text[start : start + window] for start in range(0, len(text) - window, window)):
        text = _OVERLONG.sub(r"\1", text)
    return Wording.cut(text)
