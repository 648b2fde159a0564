"""How much longer a look-up takes among 300,000 headers than among 1,000."""

import random
import statistics
import string
import tempfile
import time
from contextlib import ExitStack, closing

from ucc1909.adapters.registers.importing import import_rows
from ucc1909.adapters.registers.lookup import RegisterCache, Registers
from ucc1909.adapters.registers.values import keypad
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate

SMALL, LARGE = 1_000, 300_000
ROUNDS, LOOKUPS = 15, 1_000


def invented_headers(count: int, rng: random.Random) -> list[str]:
    headers: dict[str, None] = {}
    while len(headers) < count:
        headers["".join(rng.choices(string.ascii_uppercase, k=6))] = None
    return list(headers)


def seconds_each(database: Database, method: str, questions: list[str]) -> float:
    """Each look-up has its own `Registers`, as each transaction does, so that none is remembered."""
    cache = RegisterCache()
    with database.engine.connect() as connection:
        started = time.process_time()
        for question in questions:
            assert getattr(Registers(connection, cache), method)(question)
        return (time.process_time() - started) / len(questions)


def main() -> None:
    rng = random.Random(1909)
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        registers = []
        for size in (SMALL, LARGE):
            database = stack.enter_context(closing(Database(f"sqlite:///{folder}/{size}.db")))
            migrate(database)
            headers = invented_headers(size, rng)
            import_rows(database, "headers", ((header, f"{header} Private Limited") for header in headers))
            registers.append((database, headers))
        for method, ask in (("owner", str), ("keyed", keypad)):
            rounds = [
                [
                    seconds_each(database, method, [ask(header) for header in rng.choices(headers, k=LOOKUPS)])
                    for database, headers in registers
                ]
                for _ in range(ROUNDS)
            ]
            ratio = statistics.median(large / small for small, large in rounds)
            each = statistics.median(large for _, large in rounds)
            print(f"{method}: {ratio:.2f} times as long at {LARGE:,} as at {SMALL:,} ({each * 1e6:.0f} µs of CPU)")


if __name__ == "__main__":
    main()
