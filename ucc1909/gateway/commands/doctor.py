"""`ucc1909 doctor`."""

import typer

from ucc1909.gateway.commands.common import load_settings


def doctor() -> None:
    """Check settings, database and ledger, and print the addresses for Twilio's console. Exits 1 on a fault."""
    settings = load_settings()

    from ucc1909.gateway.channels.twilio import console_addresses
    from ucc1909.gateway.checkup import Verdict, examine

    findings = list(examine(settings))
    for finding in findings:
        typer.echo(f"{finding.verdict:<6}{finding.words}")
    if settings.twilio_auth_token:
        caution = " They hold the secret, so show them to nobody else." if settings.twilio_trial_secret else ""
        typer.echo(f"\nPaste these into Twilio's console, each with HTTP POST.{caution}")
        for field, address in console_addresses(settings).items():
            typer.echo(f"  {field + ':':<21}{address}")
    if any(finding.verdict is Verdict.FAULT for finding in findings):
        raise typer.Exit(1)
