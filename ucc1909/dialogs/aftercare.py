"""After the URN: status, withdrawal and reopening."""

from ucc1909.complaints import life_cycle
from ucc1909.complaints.complaint import Complaint, Status
from ucc1909.complaints.urns import is_urn
from ucc1909.dialogs.messages import Listen, prompt
from ucc1909.dialogs.questions import Question, key, listed, pick
from ucc1909.dialogs.talk import Talk
from ucc1909.dialogs.wording import about, status_prompt
from ucc1909.nlp.commands import Command, Verb, read_command
from ucc1909.nlp.cues import has_letter
from ucc1909.nlp.facts import Expect

_LISTED_BY_TEXT = 3
_LISTED_BY_VOICE = 25


def obey(talk: Talk, command: Command) -> Complaint | None:
    """Carry out STATUS, WITHDRAW or REOPEN. Returns a complaint whose reopening still needs a reason."""
    if command.urn is None:
        _without_urn(talk, command.verb)
    elif not is_urn(command.urn):
        talk.say("mistyped_urn")
    elif not (complaint := talk.services.find_own(talk.subscriber, command.urn)):
        talk.say("unknown_urn")
    elif command.verb is Verb.STATUS:
        talk.announce(status_prompt(complaint))
    elif command.verb is Verb.WITHDRAW:
        _withdraw(talk, complaint)
    elif has_letter(command.words) or not _may_reopen(talk, complaint):
        _reopen(talk, complaint, command.words)
    else:
        return complaint
    return None


def offer_complaints(talk: Talk) -> None:
    """Let a caller pick from their own complaints, with no need to key twelve digits."""
    urns = tuple(complaint.urn for complaint in talk.services.recent(talk.subscriber, _LISTED_BY_VOICE))
    if len(urns) > 1:
        talk.dialog.choices = urns
        talk.go("list_complaints")
    elif urns:
        _show(talk, urns[0])
    else:
        talk.say("no_complaints")


def _without_urn(talk: Talk, verb: Verb) -> None:
    recent = talk.services.recent(talk.subscriber, _LISTED_BY_TEXT)
    if not recent:
        talk.say("no_complaints")
    elif verb is not Verb.STATUS:
        talk.announce(about("needs_urn", recent[0], verb))
    else:
        talk.announce(status_prompt(recent[0]))
        if recent[1:]:
            talk.say("earlier_complaints", items=[about("option.earlier", complaint) for complaint in recent[1:]])


def _may_reopen(talk: Talk, complaint: Complaint) -> bool:
    return life_cycle.may_reopen(complaint, talk.policy.rules, talk.now)


def _withdraw(talk: Talk, complaint: Complaint) -> None:
    if life_cycle.may_withdraw(complaint):
        talk.announce(about("withdrawn", talk.services.withdraw(complaint)), complaint.urn)
    else:
        talk.announce(about("cannot_withdraw", complaint))


def _reopen(talk: Talk, complaint: Complaint, reason: str) -> None:
    if _may_reopen(talk, complaint):
        talk.announce(about("reopened", talk.services.reopen(complaint, reason)), complaint.urn)
    else:
        in_hand = complaint.status in (Status.OPEN, Status.REOPENED)
        talk.announce(about("cannot_reopen", complaint, "in_hand" if in_hand else None))


def _own(talk: Talk, urn: str | None = None) -> Complaint:
    complaint = talk.services.find_own(talk.subscriber, urn or talk.dialog.urn or "")
    assert complaint
    return complaint


def _show(talk: Talk, urn: str) -> None:
    talk.dialog.urn = urn
    talk.go("show_complaint")


def _complaint_list(talk: Talk) -> dict[str, object]:
    return listed(talk, lambda number, urn: about("option.complaint", _own(talk, urn), key=number))


def _options(talk: Talk) -> dict[str, object]:
    complaint = _own(talk)
    allowed = {"withdraw": life_cycle.may_withdraw(complaint), "reopen": _may_reopen(talk, complaint), "menu": True}
    options = [prompt(f"option.{name}") for name, is_allowed in allowed.items() if is_allowed]
    return {"status": status_prompt(complaint), "options": options}


def _take_option(talk: Talk) -> bool:
    command, complaint = read_command(talk.input.text), _own(talk)
    verb = command.verb if command else {1: Verb.WITHDRAW, 2: Verb.REOPEN}.get(key(talk) or 0)
    if verb is Verb.WITHDRAW and life_cycle.may_withdraw(complaint):
        talk.go("withdraw")
    elif verb is Verb.REOPEN and _may_reopen(talk, complaint):
        talk.go("reopen")
    else:
        return False
    return True


def _take_withdrawal(talk: Talk) -> bool:
    agreed = talk.read(Expect.YES_NO).yes_no
    if agreed:
        _withdraw(talk, _own(talk))
    if agreed is not None:
        talk.go("end" if agreed else "show_complaint")
    return agreed is not None


def _take_reason(talk: Talk) -> bool:
    keyed = {1: "The spam continues", 2: "Not satisfied with the action taken"}.get(key(talk) or 0)
    if not (keyed or has_letter(talk.input.text)):
        return False
    _reopen(talk, _own(talk), keyed or talk.input.text.strip())
    talk.go("end")
    return True


def _which(talk: Talk) -> dict[str, object]:
    return dict(about("", _own(talk)).values)


QUESTIONS = {
    "pick_complaint": Question(Listen.KEY, lambda talk: pick(talk, _show), _complaint_list, back="to_menu"),
    "complaint_options": Question(Listen.KEY, _take_option, _options, back="to_menu"),
    "confirm_withdraw": Question(Listen.KEY, _take_withdrawal, _which, back="show_complaint"),
    "ask_reason": Question(Listen.WORDS, _take_reason, back="show_complaint"),
}
