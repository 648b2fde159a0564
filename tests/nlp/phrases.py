"""Tables of short texts, written compactly: a bar or a new line parts them."""

import re


def listed(texts):
    return re.split(r" \| |\n\s*", texts.strip())


def cases(table):
    return [(text, wanted) for wanted, texts in table.items() for text in listed(texts)]
