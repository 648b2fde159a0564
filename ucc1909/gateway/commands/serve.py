"""`ucc1909 serve`."""

from typing import Annotated

import typer

from ucc1909.gateway.commands.common import fail, fail_for_ledger, load_settings, open_database


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8080,
) -> None:
    """Run the gateway and its workers. Creates or migrates the database."""
    settings = load_settings()

    import asyncio

    import structlog

    from ucc1909.adapters.dlt import LedgerError
    from ucc1909.gateway import logs
    from ucc1909.gateway.app import build_app, switched_off
    from ucc1909.gateway.serving import serve_until_signalled
    from ucc1909.gateway.settings import SettingsError

    logs.configure(settings.log_level)
    log = structlog.get_logger()
    for notice in switched_off(settings):
        log.warning(notice)
    for name in settings.unknown_names():
        log.warning(f"{name} is not a setting of ucc1909 itself.")

    def announce(port: int) -> None:
        log.info("listening", host=host, port=port, rules=settings.rule_book.name, ledger=settings.dlt)

    with open_database(settings) as database:
        try:
            asyncio.run(serve_until_signalled(build_app(settings, database), host, port, announce))
        except LedgerError as error:
            fail_for_ledger(settings, error)
        except SettingsError as error:
            fail(str(error))
        except OSError as error:
            fail(f"Cannot listen on {host}:{port}: {error.strerror}")
