"""Complaints that someone else has drawn up, which only the subscriber's own Y can file.

One is asked about at a time, and never in the middle of a dialog, so that a Y can mean only one thing.
"""

import datetime as dt

from ucc1909.complaints.calendar import india_date
from ucc1909.dialogs.memory import IDLE, Memory, Offer
from ucc1909.dialogs.messages import Prompt, prompt
from ucc1909.dialogs.talk import Talk
from ucc1909.dialogs.wording import filing_prompt

MOST_WAITING = 10
_OPEN_FOR = dt.timedelta(hours=24)
# A request for feedback that goes unanswered must not keep a subscriber's own complaint waiting.
_GIVES_WAY_AFTER = dt.timedelta(minutes=10)
_LETTERS = {"y": True, "n": False}
_WORDS = dict.fromkeys(("yes", "haan", "han", "हाँ", "हां"), True) | dict.fromkeys(("no", "nahi", "नहीं"), False)
_YES_OR_NO_QUESTIONS = ("confirm", "ask_rtn", "confirm_preference")


def add(memory: Memory, offer: Offer) -> bool:
    """False if too many are waiting."""
    if any(each.grievance == offer.grievance for each in memory.offers):
        return True
    if len(memory.offers) >= MOST_WAITING:
        return False
    memory.offers = sorted([*memory.offers, offer], key=lambda each: (each.asked_at is None, each.is_feedback))
    return True


def next_question(memory: Memory, now: dt.datetime) -> Prompt | None:
    """Drop what has run out, and give the question that is to be texted now, if any."""
    offers = memory.offers
    while offers and _ends_at(offers) <= now:
        del offers[0]
    question = None
    if offers and offers[0].asked_at is None and memory.thread.state == IDLE and not memory.calls:
        offers[0].asked_at = now
        offers[0].follows_dialog = memory.texted_at is not None and now - memory.texted_at < dt.timedelta(hours=1)
        question = _question(offers[0])
    memory.offers_due_at = _ends_at(offers) if offers else None
    return question


def answer(talk: Talk) -> bool:
    """Take the input as the answer to the open offer, if that is what it is."""
    memory, word = talk.memory, talk.input.text.strip(" \n.!'\"‘’“”।").casefold()
    offer = memory.offers[0] if memory.offers else None
    agreed = _LETTERS.get(word, _WORDS.get(word) if talk.dialog.state == IDLE else None)
    if offer is None or offer.asked_at is None or agreed is None or talk.dialog.state in _YES_OR_NO_QUESTIONS:
        return False
    if _ends_at(memory.offers) <= talk.now:
        return False
    if word in _WORDS and (offer.follows_dialog or (memory.texted_at and memory.texted_at > offer.asked_at)):
        # It may be a late answer to some other question.
        talk.reply.prompts.append(_question(offer))
        offer.asked_at, offer.follows_dialog = talk.now, False
        return True
    del memory.offers[0]
    if agreed:
        filing = talk.services.file(talk.subscriber, offer.grievance, offer.channel, india_date(offer.made_at))
        talk.announce(filing_prompt(filing, talk.policy.rules), filing.complaint.urn if filing.complaint else None)
    else:
        talk.say("offer_declined")
    return True


def _ends_at(offers: list[Offer]) -> dt.datetime:
    """When the first one stops being open."""
    first = offers[0]
    if first.asked_at is None:
        return first.made_at + (_OPEN_FOR if first.is_feedback else MOST_WAITING * _OPEN_FOR)
    is_in_the_way = first.is_feedback and any(not each.is_feedback for each in offers)
    return first.asked_at + (_GIVES_WAY_AFTER if is_in_the_way else _OPEN_FOR)


def _question(offer: Offer) -> Prompt:
    spam = offer.grievance
    if offer.is_feedback:
        return prompt("ask_feedback", spam.ucc_type, sender=spam.sender, date=spam.ucc_date)
    return prompt("confirm_offer", sender=spam.sender, date=spam.ucc_date)
