"""Airtel's desk, with the subscribers, records and people around it."""

import datetime as dt
from itertools import count

from ucc1909.adapters.registers import moments
from ucc1909.adapters.registers.importing import import_rows
from ucc1909.complaints.calendar import india_date

SPAMMER = "+919000000001"
JIOS_NUMBER = "+917000000001"


class Office:
    def __init__(self, rig):
        self.rig, self._phones = rig, count(9800000001)
        self.load("series", [("9000", "Airtel", "Delhi"), ("1600", "Airtel", "Delhi"), ("7000", "Jio", "Delhi")])

    def load(self, kind, rows, covers=None):
        import_rows(self.rig.gateway.database, kind, rows, covers=covers and moments.period(covers))

    def new_number(self):
        return f"+91{next(self._phones)}"

    async def complain(self, sender=SPAMMER, *, recorded=True, days_ago=0, number=None):
        """One more subscriber texts a complaint. Gives the desk's case, if it took one."""
        number, called = number or self.new_number(), self.rig.clock() - dt.timedelta(days=days_ago)
        if recorded:
            self.load("cdrs", [(sender, number, called.isoformat())])
        heard = await self.rig.phone(number).text(f"Loan offer, {sender}, {india_date(called):%d/%m/%y}")
        assert "registered" in heard.prompts, heard
        await self.rig.wait()
        urn = (await self.rig.api(f"/complaints?complainant={number[1:]}"))["complaints"][-1]["urn"]
        return next(iter((await self.rig.api(f"/desk/cases?urn={urn}"))["cases"]), None)

    async def crowd(self, size, sender=SPAMMER, **how):
        return [await self.complain(sender, **how) for _ in range(size)]

    async def text(self, case, words):
        await self.rig.phone(case["complainant"]).text(words.format(**case))
        await self.rig.wait()

    async def act(self, target, action, **body):
        path = f"senders/{target}" if isinstance(target, str) else f"cases/{target['id']}"
        answer = await self.rig.api(f"/desk/{path}/{action}", {"actor": "analyst"} | body)
        await self.rig.wait()
        return answer

    async def post(self, path, body, token=None):
        """The status and the answer, whatever they are."""
        headers = {"Authorization": f"Bearer {token or self.rig.api_token}"}
        line = self.rig.line
        async with line.session.post(f"{line.url}/api/v1/desk/{path}", json=body, headers=headers) as response:
            return response.status, await response.json()

    async def wait(self, **time):
        await self.rig.wait(dt.timedelta(**time))

    async def case(self, case):
        return await self.rig.api(f"/desk/cases/{case['id']}")

    async def complaint(self, case):
        return await self.rig.api(f"/complaints/{case['urn']}")

    async def in_force(self, sender=SPAMMER):
        return sorted(order["measure"] for order in (await self.rig.api(f"/desk/senders/{sender}"))["in_force"])

    async def due(self):
        lines = (await self.rig.api("/desk/due"))["due"]
        return [(line["task"], line["due_at"][:16], line["overdue"]) for line in lines]

    def told(self, case):
        return [text.body for text in self.rig.carrier.texts if text.number == case["complainant"]]

    def events(self, urn):
        return [event for event in self.rig.ledger.events if event["urn"] == urn]

    def orders(self, sender=SPAMMER):
        """As the network got them, with `-` before one that was lifted."""
        return [
            "-" * (event["type"] == "lifted") + event["detail"]["order"]["measure"]
            for event in self.events(f"sender:{sender}")
            if "order" in event["detail"]
        ]
