import asyncio
import datetime as dt
import ipaddress
import ssl

import pytest
from aiosmtpd.smtp import SMTP, AuthResult
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from tests.mail.post import MAILER, OURS, mail
from ucc1909.adapters.mail import Relay
from ucc1909.adapters.sms import SendError


@pytest.fixture
def certificate(tmp_path):
    key, now = ec.generate_private_key(ec.SECP256R1()), dt.datetime.now(dt.UTC)
    name, day = x509.Name.from_rfc4514_string("CN=relay"), dt.timedelta(days=1)
    signed = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]), False)
        .sign(key, hashes.SHA256())
    )
    pem, file = serialization.Encoding.PEM, tmp_path / "relay.pem"
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    file.write_bytes(signed.public_bytes(pem) + private)
    return file


@pytest.mark.parametrize("scheme", ["smtps", "smtp+starttls"])
async def test_the_password_goes_only_to_a_relay_whose_certificate_is_trusted(scheme, certificate, monkeypatch):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate)
    logins, is_wrapped = [], scheme == "smtps"

    def log_in(server, session, envelope, mechanism, given):
        logins.append(tuple(given))
        return AuthResult(success=True)

    def connect():
        tls = {"auth_require_tls": False} if is_wrapped else {"tls_context": context}
        return SMTP(object(), hostname="relay", authenticator=log_in, **tls)

    server = await asyncio.get_running_loop().create_server(
        connect, "127.0.0.1", 0, ssl=context if is_wrapped else None
    )
    relay = Relay(f"{scheme}://desk:p%40ss@127.0.0.1:{server.sockets[0].getsockname()[1]}", OURS)
    with pytest.raises(SendError, match="the mail relay failed"):
        await relay.send(MAILER, bytes(mail()))
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    await relay.send(MAILER, bytes(mail()))
    server.close()
    assert logins == [(b"desk", b"p@ss")]
