import pytest

from ucc1909.complaints.preferences import BLOCK_CODES, NIGHT, Preferences, opposite


@pytest.mark.parametrize(
    ("codes", "field", "value"),
    [
        ([], "blocked_time_bands", ["0-6", "6-8", "8-10", "21-24"]),
        ([0], "service_blocked", True),
        ([50], "blocked_categories", [1, 2, 3, 4, 5, 6, 7, 8]),
        ([0, 50], "service_blocked", False),
        ([0, 51], "service_blocked", False),
        ([0, 51], "blocked_categories", [1, 2, 3, 4, 5, 6, 7, 8]),
        ([4, 1, 2, 92], "blocked_categories", [1, 4]),
        ([10, 82], "blocked_modes", ["call", "recorded_dialler", "live_dialler", "robo_call"]),
        ([70, 24, 29], "blocked_time_bands", ["10-12", "21-24"]),
        ([31, 38], "blocked_days", ["monday", "holidays"]),
    ],
)
def test_codes_change_what_is_blocked(codes, field, value):
    assert Preferences().applying(codes).as_json()[field] == value


@pytest.mark.parametrize("code", sorted(BLOCK_CODES))
def test_each_block_is_lifted_by_its_opposite(code):
    lifted = Preferences().applying([code, opposite(code)])
    assert not lifted.blocks_anything and lifted.time_bands <= NIGHT
