"""Ending an exchange with a machine: our own texts sent back, and turns that lead nowhere."""

import datetime as dt
import zlib

from rapidfuzz import fuzz

from ucc1909.dialogs.memory import MOST_STALLS
from ucc1909.dialogs.talk import Talk

# Asking for a status again after this long is patience, not a loop.
_REPEATS_WITHIN = dt.timedelta(minutes=30)
_EXCHANGES_REMEMBERED = 6
_SHORTEST_ECHO = 25


def is_echo(talk: Talk) -> bool:
    """Our own words sent back. They can hold a sender and a date, and must not be filed."""
    text = talk.input.text
    return len(text) >= _SHORTEST_ECHO and any(
        2 * len(text) >= len(ours) >= _SHORTEST_ECHO
        and (text in ours or ours[:-5] in text or fuzz.ratio(ours, text) > 92)
        for ours in talk.memory.our_last_texts
    )


def fall_silent_if_stalled(talk: Talk) -> None:
    memory = talk.memory
    if memory.texted_at and talk.now - memory.texted_at > _REPEATS_WITHIN:
        memory.exchange_hashes = ()
    exchange = zlib.crc32(f"{talk.input.text}{[prompt.id for prompt in talk.reply.prompts]}".encode())
    repeated = exchange in memory.exchange_hashes
    memory.exchange_hashes = (exchange, *memory.exchange_hashes)[:_EXCHANGES_REMEMBERED]
    if not (talk.stalled or repeated) or any(prompt.id == "registered" for prompt in talk.reply.prompts):
        return
    memory.stalls += 1
    if memory.stalls >= MOST_STALLS:
        talk.reply.prompts.clear()
        if memory.stalls == MOST_STALLS:
            talk.say("going_quiet")
            talk.say("format")
