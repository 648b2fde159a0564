import pytest

from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate


@pytest.fixture
def database(tmp_path):
    database = Database(f"sqlite:///{tmp_path}/test.db")
    migrate(database)
    yield database
    database.close()
