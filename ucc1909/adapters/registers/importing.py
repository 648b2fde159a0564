"""Replace a register or add to the call records, all at once or not at all."""

import datetime as dt
import io
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import IO

from ucc1909.adapters.registers.errors import BadValueError, RegisterError
from ucc1909.adapters.registers.generation import Generation
from ucc1909.adapters.registers.kinds import COVERS, Kind, day_of_record, kind_named
from ucc1909.adapters.registers.layouts import SAMPLE_ROWS, Entry, Layout, find_layout
from ucc1909.adapters.registers.sheets import Row, Sheet, cell_text, read_sheets
from ucc1909.adapters.store.database import Database
from ucc1909.complaints.calendar import india_date, india_timestamp
from ucc1909.complaints.desk.evidence import Period

ROWS_IN_MEMORY = 30_000

Warn = Callable[[str], None]
# A sheet's rows with their layout, and what to put before "line" in a message.
_Part = tuple[str, Layout, Iterator[Row]]


@dataclass
class Imported:
    """What became of the rows: each is counted once."""

    entries: int = 0
    repeats: int = 0
    conflicts: int = 0
    bad: int = 0


def import_file(
    database: Database,
    kind: str,
    path: Path,
    *,
    strict: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    covers: Period | None = None,
    warn: Warn = lambda _: None,
    progress: Callable[[float], None] = lambda _: None,
) -> Imported:
    """Import a CSV or XLSX file, or raise `RegisterError`. `progress` is told the share of it that has been read.

    `covers` is the importer's word that the call records now lack no call or text of that period.
    """
    declared = kind_named(kind)
    try:
        with ExitStack() as stack:
            file: IO[bytes] = stack.enter_context(path.open("rb"))
            if not file.seekable():
                pipe, file = file, stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(pipe, file)
            size = file.seek(0, io.SEEK_END)
            parts = _parts(declared, read_sheets(file, encoding, sheet), warn)
            done = _replace(database, declared, parts, strict, warn, lambda: progress(file.tell() / size), covers)
    except OSError as error:
        raise RegisterError(f"cannot be read: {error.strerror}") from None
    progress(1)
    return done


def import_rows(
    database: Database,
    kind: str,
    rows: Iterable[Sequence[object] | Mapping[str, object]],
    *,
    covers: Period | None = None,
) -> Imported:
    """Import rows given in code, by column name or in the kind's order of columns. Any fault raises `RegisterError`."""
    declared = kind_named(kind)
    names = [column.name for column in declared.columns]

    def numbered() -> Iterator[Row]:
        for line, row in enumerate(rows, start=1):
            if isinstance(row, Mapping):
                if unknown := row.keys() - names:
                    raise RegisterError(f"line {line}: {kind} has no {min(unknown)!r}, only {', '.join(names)}")
                row = [row.get(name) for name in names]
            yield Row(line, [cell_text(cell) for cell in row])

    def refuse(message: str) -> None:
        raise RegisterError(message)

    layout = Layout(declared, {column: place for place, column in enumerate(declared.columns)}, width=len(names))
    return _replace(database, declared, [("", layout, numbered())], True, refuse, lambda: None, covers)


def _parts(kind: Kind, sheets: Iterable[Sheet], warn: Warn) -> Iterator[_Part]:
    """Every sheet that fits: a long list may run over several, beside a cover sheet or notes."""
    misfits, any_fit = [], False
    for name, rows in sheets:
        where = "" if name is None else f"sheet {name!r}, "
        if not (sample := list(islice(rows, SAMPLE_ROWS))):
            continue
        try:
            layout = find_layout(kind, sample, delimited=name is None)
        except RegisterError as error:
            misfits.append(f"{where}{error}")
        else:
            any_fit = True
            yield where, layout, filter(layout.is_data, chain(sample, rows))
    if misfits and not any_fit:
        raise RegisterError("; ".join(misfits))
    for misfit in misfits:
        warn(f"{misfit}; sheet skipped")


def _replace(
    database: Database,
    kind: Kind,
    parts: Iterable[_Part],
    strict: bool,
    warn: Warn,
    on_batch: Callable[[], None],
    covers: Period | None,
) -> Imported:
    if covers and not kind.kept:
        raise RegisterError(f"only cdrs cover a period, not {kind.name}")
    with closing(Generation(database, kind)) as generation:
        loader = _Loader(kind, generation, warn)
        for where, layout, rows in parts:
            while batch := list(islice(rows, ROWS_IN_MEMORY)):
                loader.load(where, layout, batch)
                on_batch()
        done = loader.done
        good = done.entries + done.repeats + done.conflicts
        if done.bad > good:
            raise RegisterError(f"{done.bad} of {done.bad + good} rows are bad; is this the {kind.name} register?")
        if not good:
            raise RegisterError("there are no rows")
        if strict and loader.faults:
            raise RegisterError(f"a strict import allows no faults, and there are {loader.faults}")
        if covers and not any(india_date(covers.start) <= day <= india_date(covers.end) for day in loader.days):
            raise RegisterError("no row is dated in the period that it is said to cover; is the month written first?")
        if covers and done.bad:
            warn("the period is not taken as covered, since a skipped row may be the call that someone complained of")
        elif covers:
            generation.add([Entry(f"{COVERS} {'/'.join(map(india_timestamp, covers))}", {}, 0)])
        generation.go_live()
        if kind.kept:
            generation.wake_cases()
    return done


class _Loader:
    def __init__(self, kind: Kind, generation: Generation, warn: Warn) -> None:
        self._kind = kind
        self._generation = generation
        self._warn = warn
        self.done = Imported()
        self.faults = 0
        # Those that call records are dated.
        self.days: set[dt.date] = set()

    def load(self, where: str, layout: Layout, rows: list[Row]) -> None:
        read = list(self._read(where, layout, rows))
        if self._kind.kept:
            self.days.update(day_of_record(entry.key) for entry in read)
        # Repeats are found in the database, so memory does not grow with the file.
        stored = self._generation.find([entry.key for entry in read])
        merged = dict(stored)
        for entry in read:
            if earlier := merged.get(entry.key):
                merged[entry.key] = self._merge(where, earlier, entry)
            else:
                merged[entry.key] = entry
                self.done.entries += 1
        self._generation.add(entry for key, entry in merged.items() if key not in stored)
        self._generation.change([merged[key] for key, entry in stored.items() if merged[key] != entry])

    def _read(self, where: str, layout: Layout, rows: list[Row]) -> Iterator[Entry]:
        for row in rows:
            try:
                entry, faults = layout.read(row)
            except BadValueError as error:
                self.done.bad += 1
                self._fault(where, row.line, f"{error}; row skipped")
            else:
                for fault in faults:
                    self._fault(where, row.line, f"{fault}; the rest of the row is kept")
                yield entry

    def _merge(self, where: str, earlier: Entry, later: Entry) -> Entry:
        fields, conflict = self._kind.merge(earlier.fields, later.fields)
        if conflict:
            self.done.conflicts += 1
            self._fault(where, later.line, f"{later.key} differs from its row at line {earlier.line}; {conflict}")
        else:
            self.done.repeats += 1
        return earlier._replace(fields=fields)

    def _fault(self, where: str, line: int, message: str) -> None:
        self.faults += 1
        self._warn(f"{where}line {line}: {message}")
