"""Texts that reach the gateway at the same moment, and so share a commit."""

import asyncio

from ucc1909.dialogs.messages import Act, Input
from ucc1909.gateway.channels import twiml
from ucc1909.gateway.turn import Inbound

A, B, C = (f"+91980000000{n}" for n in (1, 2, 3))
COMPLAINT = "Loan offer - Zuvira Finance, 9000000001, 20/12/26"


def together(rig, *texts):
    """Each is a subscriber, a text and, if it is not to be a new one, a key."""
    inbounds = [
        Inbound(subscriber=who, input=Input(Act.TEXT, text), key=key[0] if key else f"SM{n}", render=twiml.message)
        for n, (who, text, *key) in enumerate(texts)
    ]
    return asyncio.gather(*map(rig.gateway.turn, inbounds), return_exceptions=True)


def prompts(turns):
    return [each.answer.prompts for each in turns]
