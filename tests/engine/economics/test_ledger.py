import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators.engine.economics.discounting import Timing
from calculators.engine.economics.ledger import Kind, Ledger


def test_homer_net_present_cost():
    book = Ledger(discount_rate=0.06, horizon_years=25)
    book = book.part("Turbine", 165_000, 20, replacement_cost=95_000).yearly("Turbine", Kind.UPKEEP, 5000)
    assert book.present_worth() == pytest.approx(241_937, abs=1)
    assert book.annualised_cost() == pytest.approx(18_926, abs=0.5)


def test_nist_heat_pump():
    empty = Ledger(discount_rate=0.03, horizon_years=15)
    base = (
        empty.part("Heating", 1500, 15, salvage_share=0.3)
        .yearly("Heating", Kind.UPKEEP, 50)
        .once("Heating", Kind.REPLACEMENT, 200, 10)
        .once("Cooling", Kind.REPLACEMENT, 600, 10)
        .once("Energy", Kind.GRID, 13_784)
    )
    pump = (
        empty.part("Pump", 3000, 15, salvage_share=0.25)
        .yearly("Pump", Kind.UPKEEP, 100)
        .once("Pump", Kind.REPLACEMENT, 600, 8)
        .once("Energy", Kind.GRID, 9419)
    )
    assert base.present_worth() == pytest.approx(16_187, abs=2)
    assert pump.present_worth() == pytest.approx(13_605, abs=2)
    assert base.present_worth() - pump.present_worth() == pytest.approx(2582, abs=2)


def test_replacements_and_salvage_have_their_own_lines():
    book = Ledger(discount_rate=0.1, horizon_years=10).part("Battery", 1e6, 4)
    expected = {Kind.CAPITAL: 1e6, Kind.REPLACEMENT: 1_149_521, Kind.SALVAGE: -192_772}
    assert book.by_kind() == pytest.approx(expected, abs=0.5)


def test_nothing_is_bought_or_salvaged_when_a_life_ends_with_the_horizon():
    book = Ledger(discount_rate=0.1, horizon_years=8).part("Battery", 1e6, 4)
    assert book.by_kind() == pytest.approx({Kind.CAPITAL: 1e6, Kind.REPLACEMENT: 1e6 / 1.1**4})


def test_a_payment_within_a_year_is_counted_at_its_end():
    book = Ledger(discount_rate=0, horizon_years=5).every("Battery", Kind.REPLACEMENT, 7, 2.4)
    assert book.by_year().tolist() == [0, 0, 0, 7, 0, 7]


@pytest.mark.parametrize(("rate", "inflation"), [(0.1, 0), (0.265, 0.15)])
def test_a_steady_price_levelises_to_itself(rate, inflation):
    book = Ledger(discount_rate=rate, horizon_years=20).yearly("Grid", Kind.GRID, 60 * 500, inflation)
    assert book.levelised_cost(500, inflation) == pytest.approx(60)
    assert book.levelised_cost(0) is None


def test_each_amount_needs_a_date():
    with pytest.raises(ValueError, match="one date"):
        Ledger(discount_rate=0, horizon_years=1).dated("Fuel", Kind.FUEL, [1], [1, 2])


@given(
    st.floats(-0.1, 0.5),
    st.integers(1, 40),
    st.sampled_from(Timing),
    st.lists(st.tuples(st.floats(1, 1e7), st.floats(0.5, 50), st.floats(-0.1, 0.3)), min_size=1, max_size=4),
)
def test_the_views_agree(rate, horizon, timing, parts):
    book = Ledger(discount_rate=rate, horizon_years=horizon, timing=timing)
    for index, (price, life, escalation) in enumerate(parts):
        book = book.part(f"Part {index}", price, life, escalation=escalation)
        book = book.yearly(f"Part {index}", Kind.UPKEEP, price / 50, escalation)
    total = pytest.approx(book.present_worth(), rel=1e-9, abs=1e-4)
    assert sum(book.by_kind().values()) == total
    assert sum(book.by_component().values()) == total
    assert book.by_year(discounted=True).sum() == total
    assert sum(book.annualised_cost() / (1 + rate) ** year for year in range(1, horizon + 1)) == total
    assert Ledger.model_validate_json(book.model_dump_json()) == book
