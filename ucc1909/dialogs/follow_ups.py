"""Texts that are no command, and yet are about a complaint already filed."""

import datetime as dt
import re

from ucc1909.complaints.complaint import Status
from ucc1909.complaints.urns import is_urn
from ucc1909.dialogs import aftercare
from ucc1909.dialogs.talk import Talk
from ucc1909.dialogs.wording import about
from ucc1909.nlp.commands import Command, Verb
from ucc1909.nlp.corrections import read_correction
from ucc1909.nlp.facts import Expect, Facts

_JUST_FILED = dt.timedelta(hours=1)
_ACKNOWLEDGEMENT = re.compile(r"(?:ok(?:ay)?|k|good|great|th(?:ee|i)k hai|ठीक है|👍|🙏)\W*", re.IGNORECASE)


def answer(talk: Talk) -> bool:
    """Answer a bare URN, an "ok", or a correction or RTN that came too late. Returns False for any other text."""
    text = talk.input.text.strip()
    if is_urn(text) and not text.startswith(("0", "91")):
        aftercare.obey(talk, Command(Verb.STATUS, text))
        return True
    if talk.memory.last_urn is None:
        return False
    if talk.memory.rtn_lapsed and _answers_rtn(talk):
        # Taken for a new complaint, the number that the spam referred to would be accused of sending one.
        return say_already_filed(talk)
    if correction := read_correction(text):
        corrects = correction.retracts or (correction.regrets and _is_bare_fact(talk, correction.rest))
        return corrects and say_already_filed(talk)
    if _ACKNOWLEDGEMENT.fullmatch(text):
        talk.say("thanks")
        return True
    return False


def say_already_filed(talk: Talk) -> bool:
    """Say how to take back the complaint that was just filed, if there is one."""
    complaint = talk.services.find_own(talk.subscriber, talk.memory.last_urn or "")
    if not (complaint and complaint.status is Status.OPEN and talk.now - complaint.received_at < _JUST_FILED):
        return False
    # Said once, so that the same words sent again can start a complaint of their own.
    talk.memory.last_urn = None
    talk.announce(about("already_filed", complaint))
    return True


def amend(talk: Talk, facts: Facts) -> bool:
    """Add a part that arrived late to the complaint that the others made."""
    complaint = talk.services.find_own(talk.subscriber, talk.memory.last_urn or "")
    if not (complaint and facts.sender and complaint.status is Status.OPEN):
        return False
    if (complaint.sender, complaint.ucc_date) != (facts.sender.id, facts.date):
        return False
    talk.begin(facts)
    talk.announce(about("amended", talk.services.amend(complaint, talk.draft.grievance())), complaint.urn)
    talk.dialog.draft = None
    return True


def _answers_rtn(talk: Talk) -> bool:
    answer, opening = talk.read(Expect.RTN), talk.read(Expect.SMS)
    return (bool(answer.rtns) or answer.yes_no is False) and not (opening.date or opening.description)


def _is_bare_fact(talk: Talk, text: str) -> bool:
    facts = talk.read(Expect.SMS, text)
    return bool(facts.sender or facts.date) and not facts.description
