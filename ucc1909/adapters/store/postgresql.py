"""Connections to a PostgreSQL that several nodes share. Imported only when used, since psycopg is an extra."""

from typing import Any

import psycopg
from sqlalchemy import URL, Connection, Engine, create_engine, event, text

# A query that gets no answer for this long gives its thread back.
SILENCE_SECONDS = 30

# A host that has vanished sends no reset, and TCP's own patience runs to hours.
_NETWORK = {
    "connect_timeout": 4,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,
}
# A URN is given out on the strength of a commit. Any stricter setting of the server's stays.
_DURABLE = "SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'"
# A node that freezes in a transaction loses its locks before those who wait for them give up.
_FROZEN_AFTER, _SESSION_NAME = "'5s'", "'ucc1909-gateway:'"
_LIMITS = (
    f"SET idle_in_transaction_session_timeout = {_FROZEN_AFTER};"
    " SET lock_timeout = '7s'; SET statement_timeout = '25s';"
    f" SELECT set_config('application_name', {_SESSION_NAME} || current_setting('application_name'), false)"
)
_END_FROZEN = text(
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
    f" WHERE datname = current_database() AND usename = current_user AND starts_with(application_name, {_SESSION_NAME})"
    f" AND xact_start IS NOT NULL AND wait_event = 'ClientRead' AND state_change < now() - interval {_FROZEN_AFTER}"
)


class _Impatient(psycopg.Connection[Any]):
    """The server's own time limits are no help when it is the server that hangs."""

    def wait(self, gen: Any, interval: float = 0.1, timeout: float | None = None) -> Any:
        try:
            return super().wait(gen, interval, timeout or SILENCE_SECONDS)
        except psycopg.OperationalError as error:
            # With no code it is not the server's answer, which may yet come and be taken for the next query's.
            if error.sqlstate is None:
                self.close()
            raise


def engine(url: URL, *, limited: bool, **options: Any) -> Engine:
    """A `limited` engine is for a gateway's short transactions; migrations and imports may take their time."""
    url = url.set(drivername="postgresql+psycopg")
    engine = create_engine(
        url,
        pool_pre_ping=True,
        # Whatever the server's default: a statement must see what was committed while its transaction awaited a lock.
        isolation_level="READ COMMITTED",
        connect_args={name: value for name, value in _NETWORK.items() if name not in url.query},
        client_encoding="utf8",
        **options,
    )

    @event.listens_for(engine, "do_connect")
    def connect(dialect: object, record: object, arguments: list[Any], keywords: dict[str, Any]) -> Any:
        connection = (_Impatient if limited else psycopg.Connection).connect(*arguments, **keywords)
        connection.execute(f"{_DURABLE}; {_LIMITS}" if limited else _DURABLE)
        connection.commit()
        return connection

    return engine


def end_frozen_sessions(connection: Connection) -> int:
    """No time limit of the server's runs while a node is half-way through sending a pipeline of statements."""
    return len(connection.execute(_END_FROZEN).all())
