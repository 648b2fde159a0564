import pytest

from ucc1909.complaints.pmr import Month, disincentive, payable


@pytest.mark.parametrize(
    ("count", "rupees"),
    [(0, 0), (1, 1_000), (100, 1_00_000), (101, 1_05_000), (1000, 46_00_000), (1001, 46_10_000), (2000, 1_46_00_000)],
)
def test_each_band_adds_to_the_most_of_the_one_below(count, rupees):
    assert disincentive(count) == rupees


@pytest.mark.parametrize(
    ("counts", "rupees"),
    [([], 0), ([100, 100], 2_00_000), ([1039], 49_90_000), ([1041], 50_00_000), ([1000, 1000], 50_00_000)],
)
def test_the_bands_are_for_each_area_and_the_ceiling_is_for_all(counts, rupees):
    assert payable(counts) == rupees


@pytest.mark.parametrize(("month", "days"), [("2027-02", 28), ("2028-02", 29), ("2026-12", 31)])
def test_a_month_has_all_its_days(month, days):
    assert [day.isoformat() for day in Month.parse(month).days] == [f"{month}-{n:02}" for n in range(1, days + 1)]
