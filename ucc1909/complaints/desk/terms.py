"""The desk's vocabulary: what it can order, what it checks, and the remarks that it closes with."""

from enum import StrEnum


class Measure(StrEnum):
    ADVICE = "advice"
    WARNING = "warning"
    NOTICE = "notice"
    AUTO_DIALLER_NOTICE = "auto_dialler_notice"
    TEMPLATE_BLACKLISTING = "template_blacklisting"
    PENALTY = "penalty"
    USAGE_CAP = "usage_cap"
    SUSPENSION = "suspension"
    BAR = "bar"
    DISCONNECTION = "disconnection"
    BLACKLISTING = "blacklisting"


# These stay in force until they are lifted; the other measures are over once they are ordered.
RESTRICTIONS = (Measure.USAGE_CAP, Measure.SUSPENSION, Measure.BAR, Measure.DISCONNECTION, Measure.BLACKLISTING)


class Precheck(StrEnum):
    REGISTRATION = "registration"
    PREFERENCE = "preference"
    CONSENT = "consent"
    SCRUBBING = "scrubbing"
    TEMPLATE = "template"


class Remark(StrEnum):
    NO_RECORD = "no_record"
    COMPLIANT = "compliant"
    SERVICE = "service"
    DUPLICATE = "duplicate"
    NOT_DND = "not_dnd"
    INSUFFICIENT_DETAILS = "insufficient_details"
    INSUFFICIENT_CONTEXT = "insufficient_context"
    NO_DATE = "no_date"
    NOT_PROMOTIONAL = "not_promotional"
    NOT_TELEMARKETER = "not_telemarketer"
    LATE = "late"
    INTERNATIONAL = "international"
    REPORT = "report"
    COUNTED = "counted"
    WARNED = "warned"
    UNDER_INVESTIGATION = "under_investigation"
    CLEARED = "cleared"
    PENALTY = "penalty"
    RESTRICTED = "restricted"
    DISCONNECTED = "disconnected"
    BLACKLISTED = "blacklisted"


# The grounds on which a person may close a case with no action.
DISMISSALS = {
    Remark.SERVICE: "Closed under Service SMS/call",
    Remark.DUPLICATE: "Closed under duplicate complaint",
    Remark.NOT_DND: "Closed under not a DND complaint",
    Remark.INSUFFICIENT_DETAILS: "Closed as invalid due to insufficient details",
    Remark.INSUFFICIENT_CONTEXT: "Closed as invalid due to insufficient UCC context",
    Remark.NO_DATE: "Closed as invalid as UCC date not mentioned",
    Remark.NOT_PROMOTIONAL: "Closed under 'Not promotional in nature'",
    Remark.NOT_TELEMARKETER: "Closed under 'Not a Telemarketer'",
    Remark.LATE: "Closed as invalid due to UCC reported late",
    Remark.INTERNATIONAL: "No action taken as UCC from International number",
}
STANDARD_REMARKS = DISMISSALS | {
    Remark.NO_RECORD: "Closed under CDR does not match",
    Remark.COMPLIANT: "No action required: sent as per your preference or consent, or transactional",
    Remark.REPORT: "Kept as a report",
    Remark.COUNTED: "Recorded against the sender; too few complaints yet for action",
    Remark.WARNED: "Sender warned",
    Remark.UNDER_INVESTIGATION: "Under investigation",
    Remark.CLEARED: "Investigated and found not to be UCC",
    Remark.PENALTY: "Penalty charged to the telemarketer",
    Remark.RESTRICTED: "Sender's outgoing services restricted",
    Remark.DISCONNECTED: "Telemarketer number disconnected",
    Remark.BLACKLISTED: "Telemarketer blacklisted",
}
