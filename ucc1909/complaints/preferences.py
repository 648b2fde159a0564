"""Do-not-disturb preferences, and the regulation's codes that change them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

FULLY_BLOCK = 0
BLOCK_PROMO = 50
UNBLOCK_SERVICE = 51
UNBLOCK_ALL = 90

CATEGORIES = frozenset(range(1, 9))
MODES = ("call", "sms", "recorded_dialler", "live_dialler", "robo_call")
TIME_BANDS = ("0-6", "6-8", "8-10", "10-12", "12-14", "14-16", "16-18", "18-21", "21-24")
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "holidays")
NIGHT = frozenset({"0-6", "6-8", "8-10", "21-24"})


@dataclass(frozen=True, slots=True)
class Preferences:
    """What a subscriber has blocked. The default blocks only 21:00 to 10:00, as for everyone."""

    categories: frozenset[int] = frozenset()
    service: bool = False
    modes: frozenset[str] = frozenset()
    time_bands: frozenset[str] = NIGHT
    days: frozenset[str] = frozenset()
    revoked_headers: frozenset[str] = frozenset()

    @property
    def blocks_anything(self) -> bool:
        """Whether the subscriber has chosen any block of their own."""
        return bool(self.categories or self.service or self.modes or self.days or self.time_bands - NIGHT)

    def applying(self, codes: Iterable[int]) -> "Preferences":
        result = self
        for code in codes:
            result = result._applying(code)
        return result

    def as_json(self) -> dict[str, object]:
        return {
            "blocked_categories": sorted(self.categories),
            "service_blocked": self.service,
            "blocked_modes": [mode for mode in MODES if mode in self.modes],
            "blocked_time_bands": [band for band in TIME_BANDS if band in self.time_bands],
            "blocked_days": [day for day in DAYS if day in self.days],
            "revoked_headers": sorted(self.revoked_headers),
        }

    def _applying(self, code: int) -> "Preferences":
        if code in (FULLY_BLOCK, BLOCK_PROMO):
            return replace(self, categories=CATEGORIES, service=code == FULLY_BLOCK)
        if code == UNBLOCK_SERVICE:
            return replace(self, service=False)
        if code == UNBLOCK_ALL:
            return Preferences(revoked_headers=self.revoked_headers)
        field, values = _SCOPES[code]
        blocked = getattr(self, field)
        return replace(self, **{field: blocked | values if code in BLOCK_CODES else blocked - values})


def _scopes(field: str, values: tuple[str, ...], first_code: int) -> dict[int, tuple[str, frozenset[object]]]:
    """A run of codes: the first stands for all the values, and each later one for one value."""
    runs = [values, *((value,) for value in values)]
    return {first_code + offset: (field, frozenset(run)) for offset, run in enumerate(runs)}


_BLOCK_SCOPES = {
    **{category: ("categories", frozenset[object]({category})) for category in CATEGORIES},
    **_scopes("modes", MODES, 10),
    **_scopes("time_bands", TIME_BANDS, 20),
    **_scopes("days", DAYS, 30),
}
# Each block code with the code that lifts it: 1 and 91, 10 and 80, 20 and 70, 30 and 60.
UNBLOCK_CODE_OF = {code: code % 10 + 90 - code // 10 * 10 for code in _BLOCK_SCOPES} | {
    FULLY_BLOCK: UNBLOCK_ALL,
    BLOCK_PROMO: UNBLOCK_ALL,
}
_SCOPES = _BLOCK_SCOPES | {UNBLOCK_CODE_OF[code]: scope for code, scope in _BLOCK_SCOPES.items()}
BLOCK_CODES = frozenset(UNBLOCK_CODE_OF)
UNBLOCK_CODES = frozenset(UNBLOCK_CODE_OF.values()) | {UNBLOCK_SERVICE}


def opposite(code: int) -> int:
    """The code that does the reverse."""
    if code in BLOCK_CODES:
        return UNBLOCK_CODE_OF[code]
    if code in (UNBLOCK_ALL, UNBLOCK_SERVICE):
        return FULLY_BLOCK
    return next(block for block, unblock in UNBLOCK_CODE_OF.items() if unblock == code)
