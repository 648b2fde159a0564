"""Who a spam came from, and what the form of that name says about them."""

from enum import StrEnum

from ucc1909.complaints.values import value

OPERATORS = {"A": "Airtel", "B": "BSNL", "J": "Jio", "M": "MTNL", "Q": "Quadrant", "T": "Tata", "V": "Vi"}
SERVICE_AREAS = {
    "A": "Andhra Pradesh",
    "B": "Bihar",
    "D": "Delhi",
    "E": "UP East",
    "G": "Gujarat",
    "H": "Haryana",
    "I": "Himachal Pradesh",
    "J": "Jammu and Kashmir",
    "K": "Kolkata",
    "L": "Kerala",
    "M": "Mumbai",
    "N": "North East",
    "O": "Odisha",
    "P": "Punjab",
    "R": "Rajasthan",
    "S": "Assam",
    "T": "Tamil Nadu",
    "V": "West Bengal",
    "W": "UP West",
    "X": "Karnataka",
    "Y": "Madhya Pradesh",
    "Z": "Maharashtra",
}


class Telemarketer(StrEnum):
    REGISTERED = "RTM"
    UNREGISTERED = "UTM"


class UccType(StrEnum):
    """How the spam itself came."""

    SMS = "sms"
    CALL = "call"


@value
class Network:
    """An operator and a service area; either may be unknown."""

    operator: str | None = None
    service_area: str | None = None


@value
class Sender:
    """An E.164 number, or a bare upper-case header with the prefix and suffix that it was shown with."""

    id: str
    prefix: str | None = None
    suffix: str | None = None

    @property
    def is_header(self) -> bool:
        return not self.id.startswith("+")

    @property
    def is_foreign(self) -> bool:
        return not self.is_header and not self.id.startswith("+91")

    @property
    def is_promotional_series(self) -> bool:
        return self.id.startswith("+91140")

    @property
    def is_service_series(self) -> bool:
        return self.id.startswith(("+911600", "+911601"))

    @property
    def telemarketer(self) -> Telemarketer:
        registered = self.is_header or self.is_promotional_series or self.is_service_series
        return Telemarketer.REGISTERED if registered else Telemarketer.UNREGISTERED

    @property
    def ucc_type(self) -> UccType | None:
        """Headers only text and the 140 and 160 series only call; an ordinary number does both."""
        if self.is_header:
            return UccType.SMS
        return UccType.CALL if self.telemarketer is Telemarketer.REGISTERED else None

    @property
    def network(self) -> Network:
        """The originating network, as far as a header's prefix tells it."""
        if not self.prefix:
            return Network()
        return Network(OPERATORS.get(self.prefix[0]), SERVICE_AREAS.get(self.prefix[1:]))
