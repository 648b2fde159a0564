"""Replies as TwiML."""

import re
import textwrap
from typing import Any
from xml.sax.saxutils import escape

from twilio.twiml.messaging_response import MessagingResponse
from twilio.twiml.voice_response import VoiceResponse

from ucc1909.dialogs.catalogue import catalogue
from ucc1909.dialogs.messages import Listen, Reply
from ucc1909.gateway.settings import Settings

# The SDK escapes markup, but passes on characters that XML cannot hold at all.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Twilio allows a <Say> 4500 bytes once URL-encoded, and a Devanagari letter takes nine.
_LONGEST_SAY = 450
# The pause that ends speech is longest for numbers, which people read in groups.
_LISTENING: dict[Listen, dict[str, Any]] = {
    Listen.KEY: {"num_digits": 1, "speech_timeout": 1},
    Listen.NUMBER: {"speech_timeout": 3, "timeout": 7},
    Listen.DATE: {"num_digits": 6, "speech_timeout": 2},
    Listen.WORDS: {"num_digits": 1, "speech_timeout": 2},
}


def _message_form() -> str:
    response = MessagingResponse()
    response.message("{}")
    return str(response)


# Made once, since writing a tree out takes a twentieth of a whole complaint's time.
_MESSAGE, _NO_MESSAGE = _message_form(), str(MessagingResponse())


def message(reply: Reply, text: str) -> str:
    return _MESSAGE.format(escape(_NOT_XML.sub(" ", text))) if text else _NO_MESSAGE


def voice(reply: Reply, settings: Settings, action: str) -> str:
    """`action` is where the caller's next input, or the end of a transfer, is to be posted."""
    words = catalogue(reply.language)
    language = words.language["speech"]
    response = speaker = VoiceResponse()
    if reply.listen:
        speaker = response.gather(
            input="dtmf speech",
            action=action,
            method="POST",
            action_on_empty_result=True,
            finish_on_key="#",
            language=language,
            hints=words.language["hints"][reply.listen],
            speech_model=None if settings.speech_model == "default" else settings.speech_model,
            profanity_filter=False,
            **_LISTENING[reply.listen],
        )
    for prompt in reply.prompts:
        for piece in textwrap.wrap(_NOT_XML.sub(" ", words.speech(prompt)), _LONGEST_SAY):
            speaker.say(piece, language=language, voice=settings.voices.get(reply.language, words.language["voice"]))
    if reply.transfer and settings.agent:
        dial = response.dial(action=action, method="POST", timeout=20)
        (dial.sip if settings.agent.startswith("sip:") else dial.number)(settings.agent)
    elif not reply.listen:
        response.hangup()
    return str(response)
