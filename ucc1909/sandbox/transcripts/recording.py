"""Writing a transcript from what happened."""

import datetime as dt
from collections.abc import Iterable, Mapping

from ucc1909.complaints.complaint import Channel
from ucc1909.dialogs.messages import Act
from ucc1909.sandbox.transcripts import syntax
from ucc1909.sandbox.transcripts.syntax import Message

_PHONES = {Channel.SMS: "sms", Channel.WHATSAPP: "whatsapp", Channel.VOICE: "call"}
_WORDLESS = {
    Act.SILENCE: "silence",
    Act.HANG_UP: "hang up",
    Act.AGENT_ANSWERED: "agent completed",
    Act.AGENT_MISSED: "agent no-answer",
}


class Recorder:
    """Tell it of each thing as it happens; `text()` is the transcript so far.

    Replies are written as prompt ids alone, so that the transcript outlives a change of wording.
    """

    def __init__(self, now: dt.datetime, **settings: object) -> None:
        """`settings` are those that replay must share, such as `rules` and `agent`."""
        self._lines = [f"now {syntax.write_moment(now)}"]
        for name, value in settings.items():
            if value:
                self._lines.append(f"rules {value}" if name == "rules" else f"set {name} {syntax.write_value(value)}")
        self._now = now.replace(microsecond=0)
        self._phone: tuple[str, Channel] | None = None
        self._on_call: set[str] = set()
        self._urns: dict[str, list[str]] = {}

    def input(self, number: str, act: Act, text: str = "", channel: Channel = Channel.SMS) -> None:
        """`channel` tells WhatsApp from SMS; every act but a text is on a call."""
        if act is Act.TIMER:
            return
        if act is Act.CALL:
            if number in self._on_call:
                # Only a `call` line for the phone in hand dials afresh.
                self._take_up(number, Channel.VOICE)
            self._phone = None
            self._on_call.add(number)
            self._take_up(number, Channel.VOICE)
            return
        if act is not Act.TEXT and self._phone != (number, Channel.VOICE) and number not in self._on_call:
            # The late report of a call that is over: going back to that phone would dial again.
            return
        self._take_up(number, channel if act is Act.TEXT else Channel.VOICE)
        if act is Act.HANG_UP:
            self._on_call.discard(number)
        said = _WORDLESS.get(act) or (f"press {text or '#'}" if act is Act.KEYS else _said(text, act))
        self._lines.append(f"> {self._with_placeholders(said)}")

    def reply(self, prompts: Iterable[str], *, ends_call: bool = False) -> None:
        """The answer to the last input. Pass `ends_call` when the gateway hung up."""
        if message := Message(tuple(prompts)):
            self._lines.append(f"< {message}")
        if ends_call and self._phone:
            self._on_call.discard(self._phone[0])

    def filed(self, number: str, urn: str) -> None:
        """Tell it of each complaint, oldest first, so that later lines say `{urn}`. Telling it again is harmless."""
        urns = self._urns.setdefault(number, [])
        if urn not in urns:
            urns.append(urn)

    def wait_until(self, now: dt.datetime) -> None:
        """For a clock that runs: call it before each input."""
        if (time := now.replace(microsecond=0) - self._now) > dt.timedelta():
            self._now += time
            self._lines.append(f"wait {syntax.write_span(time)}")

    def ledger(self, *, is_down: bool) -> None:
        self._lines.append("ledger down" if is_down else "ledger up")

    def update(self, urn: str, fields: Mapping[str, object]) -> None:
        """What the other operator posted to the updates API."""
        self._about("update", urn, {name: value for name, value in fields.items() if value is not None})

    def complaint(self, urn: str, fields: Mapping[str, object]) -> None:
        """A check that the complaint has these values."""
        self._about("complaint", urn, fields)

    def line(self, line: str) -> None:
        """Any other directive, or a comment."""
        self._lines.append(line)

    def text(self) -> str:
        return "\n".join(self._lines) + "\n"

    def _about(self, directive: str, urn: str, fields: Mapping[str, object]) -> None:
        which = self._with_placeholders(urn)
        pairs = [f"{name}={syntax.write_value(value)}" for name, value in fields.items()]
        self._lines.append(" ".join([directive, *([] if which in ("{urn}", urn) else [which]), *pairs]))

    def _take_up(self, number: str, channel: Channel) -> None:
        if self._phone != (number, channel):
            self._phone = number, channel
            self._lines.append(f"{_PHONES[channel]} {number}")

    def _with_placeholders(self, text: str) -> str:
        for number, urns in self._urns.items():
            owner = "" if self._phone and self._phone[0] == number else f":{number}"
            for place, urn in enumerate(urns, start=1):
                text = text.replace(urn, f"{{urn{owner}}}" if place == len(urns) else f"{{urn{owner}:{place}}}")
        return text


def _said(text: str, act: Act) -> str:
    is_plain = text and text.isprintable() and text == text.strip() and syntax.unquote(text) is None
    is_keyword = act is Act.SPEECH and text.lower().startswith(("press", "silence", "hang", "agent"))
    return text if is_plain and not is_keyword and "{urn" not in text else syntax.quote(text)
