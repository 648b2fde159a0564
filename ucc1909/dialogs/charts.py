"""The two conversations. A state that waits for the subscriber has the id of the question that it asks."""

from typing import Protocol

from statemachine import State, StateChart


class Progress(Protocol):
    """What a chart needs to know to choose the next question, and what it does when none is left."""

    def lacks(self, slot: str) -> bool: ...

    def needs_confirming(self) -> bool: ...

    def file(self) -> None: ...

    def stepped(self, source: str, event: str, target: str) -> None: ...


class Chart(StateChart[object]):
    allow_event_without_transition = False
    catch_errors_as_events = False
    progress: Progress

    def lacks_sender(self) -> bool:
        return self.progress.lacks("sender")

    def lacks_date(self) -> bool:
        return self.progress.lacks("date")

    def lacks_description(self) -> bool:
        return self.progress.lacks("description")

    def lacks_rtn(self) -> bool:
        return self.progress.lacks("rtn")

    def needs_confirming(self) -> bool:
        return self.progress.needs_confirming()

    def file(self) -> None:
        self.progress.file()

    def on_transition(self, source: State, event: str | None, target: State) -> None:
        if hasattr(self, "progress"):
            self.progress.stepped(source.id, str(event or ""), target.id)


class TextChart(Chart):
    """By SMS or WhatsApp. A whole complaint in one message is filed without entering the chart."""

    idle = State(initial=True)
    choosing = State()
    ask_sender = State()
    ask_date = State()
    ask_description = State()
    # Only for a draft that a call left behind.
    confirm = State()
    which_fact = State()
    ask_rtn = State()
    confirm_preference = State()
    ask_reason = State()

    advance = choosing.from_(idle, ask_sender, ask_date, ask_description, confirm, which_fact, ask_rtn)
    choosing.to(ask_sender, cond="lacks_sender")
    choosing.to(ask_date, cond="lacks_date")
    choosing.to(ask_description, cond="lacks_description")
    choosing.to(confirm, cond="needs_confirming")
    choosing.to(ask_rtn, cond="lacks_rtn")
    choosing.to(idle, on="file")
    dispute = confirm.to(which_fact)

    query_preference = idle.to(confirm_preference)
    reopen = idle.to(ask_reason)
    end = idle.from_(
        ask_sender, ask_date, ask_description, confirm, which_fact, ask_rtn, confirm_preference, ask_reason
    )


class CallChart(Chart):
    """By voice. The call is over when the chart is idle again; a hang-up or a way out leaves it from any state."""

    idle = State(initial=True)
    resume = State()
    menu = State()
    choosing = State()
    ask_sender = State()
    pick_header = State()
    ask_date = State()
    ask_description = State()
    ask_rtn = State()
    confirm = State()
    which_fact = State()
    pick_complaint = State()
    complaint_options = State()
    confirm_withdraw = State()
    ask_reason = State()
    ask_preference = State()
    ask_revoke = State()
    pick_revoke = State()

    offer_draft = idle.to(resume)
    to_menu = menu.from_(idle, resume, ask_sender, pick_complaint, complaint_options, ask_preference)

    advance = choosing.from_(
        resume, menu, ask_sender, pick_header, ask_date, ask_description, ask_rtn, confirm, which_fact
    )
    choosing.to(ask_sender, cond="lacks_sender")
    choosing.to(ask_date, cond="lacks_date")
    choosing.to(ask_description, cond="lacks_description")
    choosing.to(ask_rtn, cond="lacks_rtn")
    choosing.to(confirm)
    offer_headers = ask_sender.to(pick_header) | ask_revoke.to(pick_revoke)
    dispute = confirm.to(which_fact)
    agree = confirm.to(idle, on="file")

    list_complaints = menu.to(pick_complaint)
    show_complaint = complaint_options.from_(menu, pick_complaint, confirm_withdraw, ask_reason)
    withdraw = complaint_options.to(confirm_withdraw)
    reopen = complaint_options.to(ask_reason)

    to_preferences = ask_preference.from_(menu, ask_revoke)
    revoke = ask_revoke.from_(ask_preference, pick_revoke)
    end = idle.from_(confirm_withdraw, ask_reason, ask_preference, pick_revoke)
