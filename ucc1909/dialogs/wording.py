"""Which prompts tell of a complaint or of preferences, on any channel."""

from collections.abc import Iterable

from ucc1909.complaints import preferences as dnd
from ucc1909.complaints.complaint import Complaint, Filing, Status
from ucc1909.complaints.rules import Kind, RuleBook
from ucc1909.complaints.senders import Sender
from ucc1909.dialogs.catalogue import Digits, Quoted
from ucc1909.dialogs.messages import Prompt, prompt

_NAMED_COMMANDS = {
    dnd.FULLY_BLOCK: "FULLY BLOCK",
    dnd.BLOCK_PROMO: "BLOCK PROMO",
    dnd.UNBLOCK_SERVICE: "UNBLOCK SERVICE",
    dnd.UNBLOCK_ALL: "UNBLOCK ALL",
}
_KINDS = {kind: prompt(f"kind.{kind}") for kind in Kind}
_STATES = {status: prompt(f"state.{status}") for status in Status}


def about(id: str, complaint: Complaint, variant: str | None = None, /, **values: object) -> Prompt:
    """A prompt that may name the complaint's `urn`, `sender`, `date`, `kind` and `status`."""
    named = {
        "urn": Digits(complaint.urn),
        "sender": Sender(complaint.sender),
        "date": complaint.ucc_date,
        "kind": _KINDS[complaint.kind],
        "status": _STATES[complaint.status],
    }
    return Prompt(id, named | values, variant)


def filing_prompt(filing: Filing, rules: RuleBook) -> Prompt:
    if filing.complaint is None:
        return prompt("too_late", days=rules.intake.report_days)
    if not filing.is_new:
        return about("duplicate", filing.complaint)
    return about("registered", filing.complaint, filing.complaint.report_reason, days=rules.intake.complaint_days)


def status_prompt(complaint: Complaint) -> Prompt:
    if complaint.action_taken and complaint.status in (Status.RESOLVED, Status.CLOSED):
        return about("status", complaint, "action", action=Quoted(complaint.action_taken))
    return about("status", complaint)


def outcome_prompt(complaint: Complaint, rules: RuleBook) -> Prompt:
    """The action taken, and for how long the subscriber may object."""
    action = Quoted(complaint.action_taken) if complaint.action_taken else prompt("no_action_stated")
    days, hours = rules.life_cycle.appeal_days, rules.life_cycle.rebuttal_hours
    variant = "appeal" if days else "final" if complaint.status is Status.CLOSED else None
    return about("outcome", complaint, variant, action=action, days=days, hours=hours)


def preferences_prompt(preferences: dnd.Preferences) -> Prompt:
    blocked: list[Prompt] = []
    if preferences.categories == dnd.CATEGORIES:
        blocked.append(prompt("blocked.promotions"))
    else:
        blocked += [prompt(f"category.{code}", "short") for code in sorted(preferences.categories)]
    if preferences.service:
        blocked.append(prompt("blocked.service"))
    blocked += [prompt(f"mode.{mode}") for mode in dnd.MODES if mode in preferences.modes]
    blocked += [prompt(f"day.{day}") for day in dnd.DAYS if day in preferences.days]
    blocked += [prompt("blocked.hours", start=start, end=end) for start, end in _hours(preferences.time_bands)]
    if preferences.revoked_headers:
        blocked.append(prompt("blocked.revoked", count=len(preferences.revoked_headers)))
    return prompt("blocked.list", items=blocked or prompt("blocked.nothing"))


def preference_command(codes: Iterable[int]) -> str:
    """The SMS that sends these codes, which either all block or all unblock."""
    codes = list(dict.fromkeys(codes))
    if named := next((_NAMED_COMMANDS[code] for code in codes if code in _NAMED_COMMANDS), None):
        return named
    return f"{'BLOCK' if codes[0] in dnd.BLOCK_CODES else 'UNBLOCK'} {','.join(map(str, codes))}"


def _hours(bands: frozenset[str]) -> list[tuple[int, int]]:
    """Blocked bands as stretches of the clock, joined where they touch, across midnight too."""
    stretches: list[tuple[int, int]] = []
    for band in (band for band in dnd.TIME_BANDS if band in bands):
        start, end = map(int, band.split("-"))
        if stretches and stretches[-1][1] == start:
            start = stretches.pop()[0]
        stretches.append((start, end))
    if len(stretches) > 1 and stretches[0][0] == 0 and stretches[-1][1] == 24:
        return [*stretches[1:-1], (stretches[-1][0], stretches[0][1])]
    return stretches
