import pytest

from ucc1909.adapters.registers.importing import import_file
from ucc1909.adapters.registers.lookup import RegisterCache, Registers


@pytest.fixture
def registers(database):
    """Makes the registers as a new transaction would see them."""
    cache = RegisterCache()
    with database.engine.connect() as connection:
        yield lambda: Registers(connection, cache)


@pytest.fixture
def load(database, tmp_path):
    """Imports text or bytes as a file, and gives the warnings."""

    def load(kind, content, **options):
        path = tmp_path / "register"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        warnings = []
        import_file(database, kind, path, warn=warnings.append, **options)
        return warnings

    return load
