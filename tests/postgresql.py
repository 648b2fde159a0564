"""A throwaway PostgreSQL cluster on loopback."""

import itertools
import os
import pwd
import secrets
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import psycopg
import pytest

from tests.command import free_port
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate

_PATIENCE_SECONDS = 120
_SETTINGS = {
    "listen_addresses": "127.0.0.1",
    "unix_socket_directories": "",
    "shared_buffers": "32MB",
    # Syncing guards only against the loss of the machine, which no test brings about.
    "fsync": "off",
}


@contextmanager
def frozen(*pids):
    """These processes hang for the length of the block, with their connections open."""
    _signal(pids, signal.SIGSTOP)
    try:
        yield
    finally:
        _signal(pids, signal.SIGCONT)


def _signal(pids, number):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)


def _children(parent):
    """Not from pg_stat_activity, which leaves out those that are still logging a client in."""
    for stat in (process / "stat" for process in Path("/proc").iterdir() if process.name.isdigit()):
        with suppress(OSError):
            if int(stat.read_bytes().rpartition(b")")[2].split()[1]) == parent:
                yield int(stat.parent.name)


@contextmanager
def running_cluster():
    """Skips the test where PostgreSQL is not installed."""
    debians = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
    initdb = shutil.which("initdb", path=os.pathsep.join([os.environ.get("PATH", ""), *debians]))
    if initdb is None:
        pytest.skip("PostgreSQL's initdb is neither on PATH nor under /usr/lib/postgresql")
    # Not under pytest's own folder, which is closed to the user that the server runs as.
    with tempfile.TemporaryDirectory(prefix="ucc1909-postgresql-") as folder:
        cluster = Cluster(Path(initdb).resolve().parent, Path(folder))
        try:
            cluster.start()
            with closing(Database(cluster.create("migrated"))) as template:
                migrate(template)
            yield cluster
        finally:
            cluster.stop()


class Cluster:
    def __init__(self, programs, folder):
        self._programs, self._folder = programs, folder
        self._password = secrets.token_hex(16)
        self._names = (f"test{number}" for number in itertools.count())
        self._server = None
        self.port = free_port()
        self._run_as = {"cwd": folder}
        (folder / "password").write_text(self._password)
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            self._run_as |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            for path in (folder, folder / "password"):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        options = ["--username=test", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C"]
        command = [programs / "initdb", *options, "--no-sync", "data"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, timeout=_PATIENCE_SECONDS, **self._run_as)

    def start(self):
        options = [f"--{name}={value}" for name, value in (_SETTINGS | {"port": self.port}).items()]
        log = self._folder / "log"
        with log.open("a") as output:
            command = [self._programs / "postgres", "-D", "data", *options]
            self._server = subprocess.Popen(command, stdout=output, stderr=output, **self._run_as)
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            try:
                return self._execute("SELECT 1")
            except psycopg.OperationalError:
                assert self._server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.05)

    def stop(self):
        """As a crash would: with no checkpoint, so the next start recovers from the log."""
        if self._server:
            self._server.send_signal(signal.SIGQUIT)
            self._server.wait(_PATIENCE_SECONDS)

    @contextmanager
    def down(self):
        self.stop()
        try:
            yield
        finally:
            self.start()

    @contextmanager
    def hung(self):
        if not Path("/proc/self/stat").exists():
            pytest.skip("needs Linux's /proc")
        # The server first, so that it starts no process after the rest are listed.
        with frozen(self._server.pid), frozen(*_children(self._server.pid)):
            yield

    def create(self, name, template="template0"):
        self._execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return self._url(name)

    @contextmanager
    def database(self, *, migrated=True):
        """The address of a new database."""
        name = next(self._names)
        yield self.create(name, "migrated" if migrated else "template0")
        self._execute(f"DROP DATABASE {name} WITH (FORCE)")

    def _execute(self, statement):
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def _url(self, name):
        return f"postgresql://test:{self._password}@127.0.0.1:{self.port}/{name}"
