"""Files that appear whole and on disk, or not at all. The block writes to a draft, which is then given the name."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """The draft takes the place and the permissions of any file that is there. A link is followed."""
    target = Path(os.path.realpath(target))
    with _draft_beside(target) as draft:
        yield draft
        _sync(draft)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextmanager
def creating(target: Path) -> Iterator[Path]:
    """A new file that only its owner can read. Raises `FileExistsError` if the name is taken by then."""
    with _draft_beside(target) as draft:
        draft.touch(mode=0o600)
        yield draft
        _sync(draft)
        # A link, unlike a rename, refuses a name that is taken. Not every file system has links.
        try:
            os.link(draft, target)
        except OSError:
            if os.path.lexists(target):
                raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(target)) from None
            draft.rename(target)
    if os.name == "posix":
        _sync(target.parent)


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix=".ucc1909-", dir=target.parent) as folder:
        yield Path(folder, "draft")


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
