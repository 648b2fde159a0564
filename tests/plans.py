"""What a database says of how it would run the statements that some code sent it."""

import re
from contextlib import contextmanager

from sqlalchemy import Engine, event


@contextmanager
def statements_matching(pattern):
    """Those that any engine runs within the block, each with its parameters."""
    statements = {}

    def note(connection, cursor, statement, parameters, context, many):
        if re.match(pattern, statement, re.DOTALL):
            statements[statement] = parameters[0] if many else parameters

    event.listen(Engine, "before_cursor_execute", note)
    try:
        yield statements
    finally:
        event.remove(Engine, "before_cursor_execute", note)


def plans_of(database, statements, *, tables_are_small=True):
    """By statement, a line for each step."""
    with database.engine.connect() as connection:
        if tables_are_small and not database.is_sqlite:
            # PostgreSQL then uses an index only if told to where it can.
            connection.exec_driver_sql("SET LOCAL enable_seqscan = off")
        explain = "EXPLAIN QUERY PLAN " if database.is_sqlite else "EXPLAIN "
        return {
            statement: "\n".join(row[-1] for row in connection.exec_driver_sql(explain + statement, parameters))
            for statement, parameters in statements.items()
        }
