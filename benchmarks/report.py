"""The monthly report and the desk's count of complainants, in a year's store and in one that holds only the month.

python benchmarks/report.py [COMPLAINTS]
"""

import datetime as dt
import filecmp
import resource
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

from ucc1909.adapters import pmr_files
from ucc1909.adapters.store import desk
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate
from ucc1909.adapters.store.pmr import read
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.desk import ladder
from ucc1909.complaints.desk.evidence import Period
from ucc1909.complaints.desk.spans import DAY, day_start
from ucc1909.complaints.pmr import Month
from ucc1909.complaints.rules import shipped_rule_book
from ucc1909.complaints.senders import SERVICE_AREAS
from ucc1909.sandbox.bench.year import fill

ROUNDS, COUNTS = 3, 50
BUSIEST = "+919000000001"
AREA = f"CASE id / 3 % 22 {' '.join(f'WHEN {n} THEN {area!r}' for n, area in enumerate(SERVICE_AREAS.values()))} END"
# Every complaint is ours to resolve. A fifth are against 500 headers, and one in a thousand against the busiest number.
# A tenth are upheld, those against numbers after an investigation.
DESK = (
    f"""UPDATE complaints SET oap = 'Airtel', tap_service_area = {AREA}, oap_service_area = {AREA}, ledger_ref = id,
        sender_type = iif(id / 3 % 5, 'UTM', 'RTM'),
        sender = iif(id / 3 % 5, iif(id % 1000 = 4, '{BUSIEST}', sender), printf('BRA%03d', id / 15 % 500))""",
    """INSERT INTO desk_cases (id, urn, tap, as_tap, as_oap, kind, complainant, sender, sender_type, ucc_date,
        description, rtns, oap_service_area, received_at, referred_at, stage, finding, counts, valid, investigation)
    SELECT id, urn, 'Airtel', 1, 1, kind, complainant, sender, sender_type, ucc_date,
        description, rtns, oap_service_area, received_at, received_at, 'done', 'matched', sender_type = 'UTM',
        iif(id / 15 % 10, NULL, 1), iif(id / 15 % 10 OR sender_type = 'RTM', NULL, id) FROM complaints""",
    """INSERT INTO desk_investigations (id, sender, first_complaint_at, opened_at, concluded_at, instance)
    SELECT id, sender, received_at, received_at, received_at, 1 + id % 3 FROM desk_cases WHERE investigation""",
    """INSERT INTO desk_orders (id, sender, measure, investigation, interim, ordered_at, in_force)
    SELECT id, sender, 'suspension', id, 1, opened_at, 0 FROM desk_investigations""",
)
DATED_BY = {
    "complaints": "received_at",
    "desk_cases": "received_at",
    "desk_investigations": "opened_at",
    "desk_orders": "ordered_at",
}


def opened(store: Path) -> closing[Database]:
    return closing(Database(f"sqlite:///{store}"))


def build(large: Path, small: Path, empty: Path, count: int, month: Month) -> int:
    """Gives the number of complaints in the small store, which has a day to spare at each end."""
    for store in (large, small, empty):
        with opened(store) as database:
            migrate(database)
    with opened(large) as database:
        fill(database, count)
        with database.transaction() as connection:
            connection.exec_driver_sql("PRAGMA cache_size = -500000")
            for statement in DESK:
                connection.exec_driver_sql(statement)
    with opened(small) as database, database.engine.connect() as connection:
        run, edges = connection.exec_driver_sql, (str(month.first - DAY), str(month.last + DAY))
        run("ATTACH ? AS large", (str(large),))
        for table, column in DATED_BY.items():
            run(f"INSERT INTO main.{table} SELECT * FROM large.{table} WHERE {column} BETWEEN ? AND ?", edges)
        return run("SELECT count(*) FROM main.complaints").scalar_one()


def report(store: Path, month: Month, suffix: str) -> tuple[float, int]:
    """Seconds of CPU, and the process's peak memory."""
    started, file = time.process_time(), store.with_suffix(suffix)
    with opened(store) as database, read(database, month, operator="Airtel", area=None, desk=True) as counted:
        if suffix == ".csv":
            pmr_files.write_csv(file, counted)
        else:
            pmr_files.write_xlsx(file, counted, "Airtel", dt.datetime.now(dt.UTC))
    return time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def complainants(store: Path, month: Month) -> tuple[float, int]:
    """Seconds of CPU for one count, as the desk makes it for a complaint in mid-month, and what it finds."""
    periods = ladder.windows(shipped_rule_book().desk.utm, day_start(month.days[14]))
    with opened(store) as database, database.engine.connect() as connection:
        seconds = []
        for _ in range(COUNTS):
            started = time.process_time()
            counted = desk.counting(connection, BUSIEST, Period(periods[0].start, periods[-1].end))
            found, _ = ladder.fullest(periods, counted)
            seconds.append(time.process_time() - started)
    return statistics.median(seconds), found


def alone(work, *arguments):
    """In a new process, so that peak memory is its own."""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return pool.submit(work, *arguments).result()


def ratio(rounds, measure: int) -> float:
    return statistics.median(large[measure] / small[measure] for small, large in rounds)


def main(count: int = 300_000) -> None:
    month = Month(india_date(dt.datetime.now(dt.UTC) - 180 * DAY).replace(day=1))
    with tempfile.TemporaryDirectory() as folder:
        large, small, empty = (Path(folder, f"{name}.db") for name in ("large", "small", "empty"))
        few = alone(build, large, small, empty, count, month)
        print(f"{month.first:%B %Y} among {count:,} complaints, against the same month among {few:,}")
        for suffix in (".csv", ".xlsx"):
            rounds = [[alone(report, store, month, suffix) for store in (small, large)] for _ in range(ROUNDS)]
            seconds, peak = (statistics.median(each[1][measure] for each in rounds) for measure in (0, 1))
            print(
                f"{suffix}: {ratio(rounds, 0):.2f} times as long ({seconds:.1f} s of CPU), "
                f"{ratio(rounds, 1):.2f} times the peak memory, "
                f"{peak / alone(report, empty, month, suffix)[1]:.2f} times an empty store's"
            )
        assert filecmp.cmp(small.with_suffix(".csv"), large.with_suffix(".csv"), shallow=False)
        rounds = [[complainants(store, month) for store in (small, large)] for _ in range(5 * ROUNDS)]
        (_, in_small), (seconds, in_large) = rounds[-1]
        assert in_small == in_large > 0
        print(f"{in_large} unique complainants: {ratio(rounds, 0):.2f} times as long ({seconds * 1e3:.2f} ms of CPU)")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
