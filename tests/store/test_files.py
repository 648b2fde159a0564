"""Files that appear whole or not at all."""

import errno
import stat

import pytest

from ucc1909.adapters.dlt import keys
from ucc1909.adapters.files import creating


@pytest.fixture(params=["links", "no links"])
def folder(request, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    if request.param == "no links":
        monkeypatch.setattr("os.link", refuse)
    return tmp_path


def test_the_ledgers_key_is_made_once_and_for_its_owner_alone(folder):
    file = folder / "ledger.key"
    assert keys.public_hex(keys.read_or_create_key(file)) == keys.public_hex(keys.read_or_create_key(file))
    assert (list(folder.iterdir()), stat.S_IMODE(file.stat().st_mode)) == ([file], 0o600)


def test_a_name_that_was_taken_meanwhile_is_left_alone(folder):
    file = folder / "new"
    with pytest.raises(FileExistsError), creating(file) as draft:
        draft.write_text("ours")
        file.write_text("theirs")
    assert (list(folder.iterdir()), file.read_text()) == ([file], "theirs")
