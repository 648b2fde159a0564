"""The local ledger's signing key, kept outside the database that it vouches for."""

from contextlib import suppress
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from ucc1909.adapters.dlt import LedgerError
from ucc1909.adapters.files import creating


def read_key(file: Path) -> Ed25519PrivateKey:
    try:
        key = serialization.load_pem_private_key(file.read_bytes(), password=None)
    except OSError as error:
        raise LedgerError(f"cannot read {file}: {error.strerror}") from None
    except (ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        raise LedgerError(f"{file} is not an unencrypted Ed25519 private key in PEM form")
    return key


def read_or_create_key(file: Path) -> Ed25519PrivateKey:
    if not file.exists():
        try:
            _create(file)
        except OSError as error:
            raise LedgerError(f"cannot create {file}: {error.strerror}") from None
    return read_key(file)


def public_hex(key: Ed25519PrivateKey) -> str:
    return key.public_key().public_bytes_raw().hex()


def _create(file: Path) -> None:
    pem = Ed25519PrivateKey.generate().private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    # Of nodes that start together, one makes the key and the rest read it.
    with suppress(FileExistsError), creating(file) as draft:
        draft.write_bytes(pem)
