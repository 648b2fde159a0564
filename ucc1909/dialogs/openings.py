"""Whether a text opens a complaint, as a first message or in the middle of a dialog."""

import re

from ucc1909.dialogs.memory import Draft
from ucc1909.dialogs.talk import Talk
from ucc1909.nlp.facts import Facts
from ucc1909.nlp.voices import describes, is_account

# Fewer words than this, with no sender, date, number, brand or topic among them, are not taken for a forwarded spam.
_SHORTEST_FORWARD = 6
_LABEL_AND_NUMBER = re.compile(r"[^,\d]+,[\d +-]+")


def tells_of_spam(talk: Talk, facts: Facts) -> bool:
    """Whether a first message has enough in it to start a complaint."""
    if facts.sender or facts.date or facts.rtns or facts.brand or facts.category:
        return True
    text = talk.input.text
    return is_account(text) or (bool(facts.description) and len(text.split()) >= _SHORTEST_FORWARD)


def is_whole(talk: Talk, facts: Facts) -> bool:
    if not (facts.sender and facts.date):
        return False
    # In answer to "what was it about?", a story with a number and a date in it is still the description.
    return bool(facts.description) and (facts.laid_out or talk.dialog.state not in ("ask_description", "ask_reason"))


def starts_another(talk: Talk, facts: Facts) -> bool:
    """Whether a message sent mid-dialog is a complaint of its own, and no answer to the question."""
    state, draft = talk.dialog.state, talk.dialog.draft
    if is_whole(talk, facts):
        return True
    if draft is None:
        return state != "ask_reason" and (bool(facts.sender) or _is_forward(talk, facts))
    if state == "ask_sender":
        return bool(draft.description) and _is_forward(talk, facts)
    names_another = _names_another(draft, facts)
    if state == "ask_description":
        return names_another and facts.laid_out and bool(facts.description)
    described = facts.description and (facts.category or facts.brand or state != "ask_rtn")
    if names_another and (described or (facts.laid_out and state == "ask_rtn")):
        return True
    if state == "ask_rtn" and facts.description and _LABEL_AND_NUMBER.fullmatch(text := talk.input.text):
        return describes(text.partition(",")[0]) and bool(facts.category) and not is_account(text)
    return bool(draft.description) and _is_forward(talk, facts)


def _names_another(draft: Draft, facts: Facts) -> bool:
    """A sender that cannot be used counts too, or what is told of it would be laid at the earlier one's door."""
    if facts.sender:
        return draft.sender is not None and facts.sender.id != draft.sender.id
    # Laid out with none, its sender is withheld or is the subscriber's own number.
    return facts.has_broken_number or (facts.laid_out and bool(facts.description))


def _is_forward(talk: Talk, facts: Facts) -> bool:
    """A spam's own text, with nothing added."""
    text = talk.input.text
    bare = bool(facts.description) and not (facts.sender or facts.date or is_account(text))
    return bare and len(text.split()) >= _SHORTEST_FORWARD and bool(facts.category or facts.brand or len(text) > 80)
