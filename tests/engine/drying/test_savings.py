import numpy as np
import numpy_financial as npf
import pytest

from calculators.engine.drying.study import study_dryer

KNOWN = {"area_m2": 100, "solar_heat_mj": 150_000, "fan_kwh": 500}
INVESTMENT = 100 * 75_000 + 350_000
FUEL_SAVED = 150_000 / 27 * 1800
LOAD_MJ = 12 * 21_405.882353


def pwf(years, inflation, discount):
    if inflation == discount:
        return years / (1 + inflation)
    return (1 - ((1 + inflation) / (1 + discount)) ** years) / (discount - inflation)


@pytest.fixture
def known(dryer):
    return lambda **changes: study_dryer(
        dryer(known_heat=KNOWN, drying={"load_basis": "evaporation"}, **changes)
    )


@pytest.mark.parametrize("discount", [0.23, 0.146])
def test_cash_is_the_default(known, discount):
    result = known(finance={"discount_rate": discount})
    first_year = FUEL_SAVED - 0.03 * INVESTMENT - 500 * 400
    economics = result.economics
    assert (economics.down_payment, economics.loan_payment) == (INVESTMENT, 0)
    assert result.life_cycle_savings == pytest.approx(first_year * pwf(15, 0.146, discount) - INVESTMENT)
    assert economics.irr == pytest.approx(npf.irr([-INVESTMENT, *(first_year * 1.146 ** np.arange(15))]))
    assert economics.payback_years == pytest.approx(INVESTMENT / first_year)
    assert economics.annualised_cost == pytest.approx(-npf.pmt(discount, 15, economics.life_cycle_cost))


@pytest.mark.parametrize("business", [True, False])
def test_against_the_p1_p2_method(known, business):
    d, i, fuel_rise, m, down, years, loan_years, write_off = 0.2, 0.12, 0.17, 0.25, 0.3, 15, 6, 8
    tax = 0.3 + 0.1 - 0.3 * 0.1
    result = known(
        fuel={"escalation": fuel_rise},
        costs={"upkeep_share": 0.04, "salvage_share": 0.2},
        finance={
            "discount_rate": d,
            "inflation": i,
            "down_payment": down,
            "loan_rate": m,
            "loan_years": loan_years,
            "property_tax_rate": 0.01,
            "income_tax_rate": 0.3,
            "state_tax_rate": 0.1,
            "is_business": business,
            "depreciation_years": write_off,
        },
    )
    kept = 1 - business * tax
    annuity = pwf(loan_years, 0, m)
    loan = pwf(loan_years, 0, d) / annuity
    interest = pwf(loan_years, m, d) * (m - 1 / annuity) + loan
    p2 = (
        down
        + (1 - down) * (loan - tax * interest)
        + (kept * (0.04 + 500 * 400 / INVESTMENT) + 0.01 * (1 - tax)) * pwf(years, i, d)
        - business * tax * 0.8 / write_off * pwf(write_off, 0, d)
        - 0.2 / (1 + d) ** years
    )
    assert result.life_cycle_savings == pytest.approx(
        kept * pwf(years, fuel_rise, d) * FUEL_SAVED - p2 * INVESTMENT
    )
    assert sum(row.present_worth for row in result.economics.years) == pytest.approx(
        result.life_cycle_savings
    )


def test_the_backup_has_its_own_price_rise_and_furnace(known):
    wood = {"price_per_unit": 100, "mj_per_unit": 15, "efficiency": 0.35, "escalation": 0.05}
    dearer, cheaper = known(), known(backup_fuel=wood)
    per_mj = 1800 / 27 * pwf(15, 0.146, 0.23) - 100 / 5.25 * pwf(15, 0.05, 0.23)
    assert cheaper.life_cycle_savings - dearer.life_cycle_savings == pytest.approx(
        (LOAD_MJ - 150_000) * per_mj
    )
    assert cheaper.economics.fuel_change_savings == pytest.approx(LOAD_MJ * per_mj)
    assert cheaper.economics.backup_fuel_units == pytest.approx((LOAD_MJ - 150_000) / 5.25)


def test_a_cheap_backup_does_not_make_a_collector_pay(known):
    result = known(backup_fuel={"price_per_unit": 0, "mj_per_unit": 15})
    assert result.life_cycle_savings > 0
    assert not result.pays


def test_unit_costs_are_in_todays_money(known):
    economics = known().economics
    own = INVESTMENT / pwf(15, 0.146, 0.23) + 0.03 * INVESTMENT + 500 * 400
    assert economics.fuel_cost_per_gj == pytest.approx(1800 / 27 * 1000)
    assert economics.solar_cost_per_gj == pytest.approx(own / 150)
    assert economics.cost_per_kg == pytest.approx((own + (LOAD_MJ - 150_000) / 27 * 1800) / 600_000)


def test_materials_make_the_price_and_short_lived_covers_are_replaced(known):
    result = known(
        collector={
            "cover": {"price_per_m2": 2000, "life_years": 6},
            "cover_count": 2,
            "absorber": {"price_per_m2": 8000},
            "insulation": {"price_per_m3": 100_000},
        },
        costs={"collector_per_m2": None, "assembly_per_m2": 40_000},
    )
    insulation_m3 = 0.05 + 0.025 * 7.2 * 0.11 / 2.88
    assert result.investment == pytest.approx(
        100 * (4000 + 8000 + 100_000 * insulation_m3 + 40_000) + 350_000
    )
    assert sum(line.amount for line in result.economics.investment_lines) == pytest.approx(result.investment)
    bought = {row.year: row.capital for row in result.economics.years[1:] if row.capital}
    assert bought == pytest.approx({6: 400_000 * 1.146**6, 12: 400_000 * 1.146**12})


def test_free_fuel_never_pays_back(known):
    result = known(fuel={"price_per_unit": 0})
    economics = result.economics
    assert not result.pays
    assert (economics.irr, economics.payback_years, economics.fuel_payback_years) == (None, None, None)
