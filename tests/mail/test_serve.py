import socket

from tests.command import free_port, read_until, running
from tests.mail.post import OURS, deliver, mail


def test_serve_listens_for_mail_logs_no_address_and_stops_with_a_connection_open(tmp_path):
    port = free_port()
    with socket.socket() as silent_relay:
        silent_relay.bind(("127.0.0.1", 0))
        relay = f"smtp://127.0.0.1:{silent_relay.getsockname()[1]}"
        settings = {"mail_address": OURS, "mail_port": port, "mail_relay": relay, "log_level": "debug"}
        with running(tmp_path, "serve", "--port", 0, **settings) as gateway:
            read_until(gateway, '"listening"')
            assert deliver(port, mail()) == 250
            with socket.create_connection(("127.0.0.1", port)):
                gateway.terminate()
                log = gateway.stdout.read()
            assert gateway.wait() == 0
    assert '"offered"' in log and not any(word in log for word in ("subscriber@", "9800000001", "Traceback"))
