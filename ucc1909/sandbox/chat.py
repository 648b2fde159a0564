"""A conversation in the terminal."""

import asyncio
import io
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import suppress
from itertools import chain

from ucc1909.sandbox.phone import Heard, Phone
from ucc1909.sandbox.rig import Rig

_TEXT_HINT = "You are texting 1909 from {number}. Try: Loan offer, 9000000001, yesterday. Ctrl-D ends."
_VOICE_HINT = "You are calling 1909 from {number}. Type words to say, or digits to press. An empty line is silence."
_KEYS = frozenset("0123456789*#")


async def chat(rig: Rig, number: str, *, voice: bool) -> None:
    phone = rig.phone(number)
    print((_VOICE_HINT if voice else _TEXT_HINT).format(number=number))
    if voice:
        await _show(rig, await phone.call())
    async for line in _typed_lines():
        if voice:
            await _show(rig, await _on_call(phone, line))
            if not phone.on_call:
                return
        elif line:
            await _show(rig, await phone.text(line))
    if phone.on_call:
        await _show(rig, await phone.hang_up())


async def _on_call(phone: Phone, line: str) -> Heard:
    keys = line.removeprefix("press ").replace(" ", "")
    if line == "hang up":
        return await phone.hang_up()
    if line in ("", "silence"):
        return await phone.stay_silent()
    heard = await (phone.press(keys) if _KEYS.issuperset(keys) else phone.say(line))
    return await phone.end_transfer("no-answer") if heard.dial else heard


async def _show(rig: Rig, heard: Heard) -> None:
    if heard.words:
        print(f"1909: {heard.words}", flush=True)
    await rig.wait()
    for text in rig.carrier.texts:
        print(f"1909, by SMS to {text.number}: {text.body}", flush=True)
    rig.carrier.texts.clear()


async def _typed_lines() -> AsyncIterator[str]:
    """Read in a daemon thread, which unlike an executor's doesn't keep Ctrl-C waiting for one more line."""
    loop, lines = asyncio.get_running_loop(), asyncio.Queue[bytes | None]()

    def read() -> None:
        # Unbuffered, since a thread that holds stdin's lock would abort the interpreter's exit.
        with io.FileIO(sys.stdin.fileno(), closefd=False) as source, suppress(RuntimeError):
            for line in chain(source, [None]):
                loop.call_soon_threadsafe(lines.put_nowait, line)

    threading.Thread(target=read, daemon=True).start()
    while True:
        print("> ", end="", flush=True)
        if (typed := await lines.get()) is None:
            print()
            return
        line = typed.decode(errors="replace").strip("\ufeff \r\n")
        if not sys.stdin.isatty():
            print(line)
        yield line
