"""Just enough of an operator's SMSC to see what Kannel puts on the wire."""

import asyncio
import struct
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from itertools import count

BIND, SUBMIT, DELIVER, RESPONSE = 0x09, 0x04, 0x05, 0x80000000
HAS_HEADER, RECEIPT = 0x40, 0x04
GSM, BINARY, UCS2 = 0, 4, 8


@dataclass(frozen=True)
class Submitted:
    id: str
    sender: str
    recipient: str
    coding: int
    header: bytes
    data: bytes
    wants_receipt: bool
    tlvs: dict

    @classmethod
    def parse(cls, id, body):
        pdu = BytesIO(body)

        def string(skip=0):
            pdu.read(skip)
            return b"".join(iter(lambda: pdu.read(1), b"\0")).decode()

        _, sender, recipient = string(), string(2), string(2)
        flags = pdu.read(3)[0]
        string(), string()
        receipt, _, coding, _, length = pdu.read(5)
        data, tlvs = pdu.read(length), {}
        while head := pdu.read(4):
            tag, size = struct.unpack(">HH", head)
            tlvs[tag] = pdu.read(size).decode()
        cut = data[0] + 1 if flags & HAS_HEADER else 0
        return cls(id, sender, recipient, coding, data[:cut], data[cut:], bool(receipt), tlvs)


class Smsc:
    def __init__(self):
        self.submitted = []
        self.refuses = False
        self.bound = asyncio.Event()
        self._numbers = count(1)

    def texts(self, number):
        """The whole texts that this subscriber's handset would show."""
        groups = {}
        for part in self.submitted:
            if number.endswith(part.recipient):
                groups.setdefault(part.header[:-1] or part.id, []).append(part)
        return [
            b"".join(part.data for part in sorted(parts, key=lambda part: part.header)).decode(
                "utf-16-be" if parts[0].coding == UCS2 else "ascii"
            )
            for parts in groups.values()
            if not parts[0].header or len(parts) == parts[0].header[-2]
        ]

    def deliver(self, number, data, coding=GSM, flags=0):
        addresses = b"\0\1\1" + number.removeprefix("+").encode() + b"\0\0\0" + b"1909\0"
        self._send(
            DELIVER, next(self._numbers), addresses + bytes([flags, 0, 0, 0, 0, 0, 0, coding, 0, len(data)]) + data
        )

    def deliver_long(self, number, text, places=None):
        """In UCS-2 parts, the last first unless `places` says which."""
        data = text.encode("utf-16-be")
        parts = [data[start : start + 134] for start in range(0, len(data), 134)]
        for place in places or range(len(parts), 0, -1):
            self.deliver(number, bytes([5, 0, 3, 7, len(parts), place]) + parts[place - 1], UCS2, HAS_HEADER)

    def report(self, part, state, error):
        dates = "submit date:2612211000 done date:2612211001"
        receipt = f"id:{part.id} sub:001 dlvrd:001 {dates} stat:{state} err:{error} text:"
        self.deliver(part.recipient, receipt.encode(), flags=RECEIPT)

    async def serve(self, reader, writer):
        self._writer = writer
        with suppress(asyncio.IncompleteReadError, ConnectionError):
            while True:
                length, command, _, number = struct.unpack(">4I", await reader.readexactly(16))
                self._answer(command, number, await reader.readexactly(length - 16))
        writer.close()

    def _answer(self, command, number, body):
        if command == BIND:
            self._send(BIND | RESPONSE, number, b"smsc\0")
            self.bound.set()
        elif command == SUBMIT and self.refuses:
            self._send(SUBMIT | RESPONSE, number, b"\0", status=0x0B)
        elif command == SUBMIT:
            self.submitted.append(part := Submitted.parse(str(next(self._numbers)), body))
            self._send(SUBMIT | RESPONSE, number, part.id.encode() + b"\0")
        elif not command & RESPONSE:
            self._send(command | RESPONSE, number, b"")

    def _send(self, command, number, body, status=0):
        self._writer.write(struct.pack(">4I", 16 + len(body), command, status, number) + body)
