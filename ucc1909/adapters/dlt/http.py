"""A ledger reached over HTTP."""

import aiohttp

from ucc1909.adapters.dlt import LedgerConfig, LedgerError, LedgerEvent


class HttpLedger:
    def __init__(self, config: LedgerConfig) -> None:
        self._url = f"{config.url}/events"
        self._session = aiohttp.ClientSession(headers={"Authorization": f"Bearer {config.token}"})

    async def submit(self, event: LedgerEvent) -> str:
        headers = {"Idempotency-Key": event["id"]}
        try:
            # Following a redirect would turn the POST into a GET, whose 200 proves nothing.
            async with self._session.post(self._url, json=event, headers=headers, allow_redirects=False) as response:
                if not 200 <= response.status < 300:
                    raise LedgerError(f"the ledger answered {response.status}")
                answer = await response.json(content_type=None)
        except aiohttp.ClientError as error:
            raise LedgerError(f"the ledger could not be reached ({type(error).__name__})") from None
        except ValueError:
            raise LedgerError("the ledger's answer is not JSON") from None
        ref = answer.get("ref") if isinstance(answer, dict) else None
        if isinstance(ref, bool) or not isinstance(ref, str | int) or ref == "":
            raise LedgerError("the ledger's answer has no ref")
        return str(ref)

    async def close(self) -> None:
        await self._session.close()
