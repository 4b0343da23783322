"""The shipped examples and the catalog, through the real calculator."""

import pytest

from calculators import examples, registry, service
from calculators.reports.blocks import Chart, Notice, Section
from catalog.models import Cover, DryerCost, HeatingFuel

pytestmark = pytest.mark.usefixtures("starter")

FIRST_SCREEN = {
    "crop": "Maize",
    "tonnes_per_month": 50,
    "months": [9, 10, 11],
    "location": "Ibadan",
    "fuel": "Diesel",
}


def calculate(request):
    return service.calculate(registry.get("dryer"), request)


def blocks_of(kind, blocks):
    for block in blocks:
        if isinstance(block, Section):
            yield from blocks_of(kind, block.blocks)
        elif isinstance(block, kind):
            yield block


@pytest.mark.parametrize(
    ("town", "investment", "loan_payment", "year_2", "savings", "paybacks", "drying_rate"),
    [
        ("ibadan", 1_325_615.30, 180_134.42, 43_933.29, 11_610_316, (4, 8), 313),
        ("kano", 1_254_399.92, 170_457.15, 183_375.4, 18_101_574, (3, 5), 191),
        ("port-harcourt", 1_183_184.54, 160_779.87, 18_513.23, 9_324_232, (4, 8), 424),
    ],
)
def test_known_heat_examples(town, investment, loan_payment, year_2, savings, paybacks, drying_rate):
    outcome = calculate(examples.load("dryer", f"{town}-known-heat"))
    result, economics = outcome.result, outcome.result.economics
    assert result.life_cycle_savings == pytest.approx(savings, abs=5)
    assert (result.investment, economics.loan_payment, economics.years[2].saving) == pytest.approx(
        (investment, loan_payment, year_2), abs=0.05
    )
    assert (economics.fuel_paid_back_in_year, economics.paid_back_in_year) == paybacks
    assert round(result.load.drying_rate_kg_h) == drying_rate
    assert "pays back in" in service.report(outcome).answer


def test_collector_examples_come_near_the_paper_with_one_set_of_materials():
    requests = [examples.load("dryer", town) for town in ("kano", "ibadan", "port-harcourt")]
    results = [calculate(request).result for request in requests]
    heats = [result.solar_heat_mj for result in results]
    assert heats == pytest.approx([226_001, 171_223, 143_278], rel=0.15)
    assert heats == sorted(heats, reverse=True)
    assert [result.area_m2 for result in results] == pytest.approx([80.71, 85.46, 75.96], abs=0.005)
    assert [result.load.heat_mj for result in results] == pytest.approx([256_870.588] * 3)
    kano, ibadan, port_harcourt = (request["collector"] | {"module_count": 0} for request in requests)
    assert kano == ibadan == port_harcourt


@pytest.mark.parametrize(
    "crop", ["Maize", "Rice (paddy)", "Cassava", "Cocoa", "Groundnut", "Pepper", "Tomato", "Ginger"]
)
@pytest.mark.parametrize("town", ["Kano", "Port Harcourt"])
def test_the_first_screen_gives_something_that_can_be_built(crop, town):
    result = calculate(FIRST_SCREEN | {"crop": crop, "location": town, "tonnes_per_month": 20}).result
    design = result.collector
    assert result.pays
    assert 2 < design.velocity_m_s < 7
    assert design.pressure_drop_pa < 200
    assert design.module_count == design.rows * design.modules_per_row
    assert 0.35 < design.efficiency < 0.7
    assert design.airflow_kg_s >= result.load.airflow_kg_s


def test_the_report_answers_first_and_has_the_five_charts():
    outcome = calculate(FIRST_SCREEN | {"compare_with": ["Kano", "Jos"]})
    report = service.report(outcome)
    assert report.answer.startswith(f"Build {outcome.result.area_m2:.0f} m² of collector for about ₦")
    assert [chart.y_label for chart in blocks_of(Chart, report.blocks)] == [
        "Cumulative cash flow", "Solar share", "Sunshine", "Life-cycle savings", "Solar share",
    ]  # fmt: skip
    assert any("samples" in notice.text for notice in blocks_of(Notice, report.blocks))
    assert [town.name.split(",")[0] for town in outcome.result.towns] == ["Ibadan", "Kano", "Jos"]


def test_when_no_area_pays_the_report_says_so():
    outcome = calculate(FIRST_SCREEN | {"fuel": "Firewood", "months": [8]})
    assert all(point.life_cycle_savings < 0 for point in outcome.result.sweep)
    assert service.report(outcome).answer.startswith("No size of collector pays")


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"crop": {"catalog": "Maize", "final_moisture": 0.4}}, "crop.final_moisture"),
        ({"drying": {"exit_temp_c": 65}}, "drying.exit_temp_c"),
        ({"tonnes_per_month": 0}, "tonnes_per_month"),
        ({"crop": "Moon cheese"}, "crop"),
        ({"compare_with": ["Kano"], "known_heat": {"area_m2": 9, "solar_heat_mj": 9}}, "compare_with"),
    ],
)
def test_impossible_inputs_are_met_at_the_field(changes, path):
    with pytest.raises(service.Invalid) as refusal:
        calculate(FIRST_SCREEN | changes)
    assert [error.path for error in refusal.value.errors] == [path]


def test_the_installers_prices_are_used():
    request = FIRST_SCREEN | {"collector": {"module_count": 30}}
    before = calculate(request).result
    for row in (Cover.objects.get(name__startswith="Window"), DryerCost.objects.get(item="fixed")):
        row.price += 1000
        row.save()
    HeatingFuel.objects.filter(name="Diesel").update(price=3500)
    after = calculate(request).result
    assert after.investment - before.investment == pytest.approx(1000 * 30 * 2.88 + 1000)
    assert after.economics.years[1].fuel_saving == pytest.approx(2 * before.economics.years[1].fuel_saving)


def test_another_currency_takes_only_typed_prices():
    request = FIRST_SCREEN | {"currency": "USD", "fuel": {"catalog": "Diesel", "price_per_unit": 1.3}}
    with pytest.raises(service.Invalid, match=r"costs\.fixed"):
        calculate(request)
    costs = {"collector_per_m2": 55, "fixed": 250, "electricity_per_kwh": 0.3}
    result = calculate(request | {"costs": costs}).result
    assert result.investment == pytest.approx(55 * result.area_m2 + 250)
