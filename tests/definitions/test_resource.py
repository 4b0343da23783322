"""The sunshine calculator, through the catalog and the real service."""

import pytest

from calculators import examples, registry, service
from calculators.engine.year import DAYS_IN_MONTH
from calculators.reports.blocks import Notice, Section, Steps

pytestmark = pytest.mark.usefixtures("starter")

TYPED_PLACE = {
    "latitude": 9.0,
    "longitude": 7.5,
    "utc_offset": 1,
    "ghi_kwh_m2_day": [5.5] * 12,
    "air_temp_c": [27] * 12,
}


def calculate(**request):
    return service.calculate(registry.get("resource"), request)


def notices(outcome):
    return [block.text for block in service.report(outcome).blocks if isinstance(block, Notice)]


@pytest.mark.parametrize("example", examples.ids("resource"))
def test_a_stored_example_tells_the_same_story(example):
    outcome = calculate(**examples.load("resource", example))
    stored = outcome.calculator.result_model.model_validate_json(outcome.result.model_dump_json())
    assert outcome.calculator.present(outcome.inputs, stored) == service.report(outcome)
    assert "the dullest month" in service.report(outcome).answer


def test_lusaka_faces_north_unless_told_otherwise():
    best, typed = calculate(location="Lusaka"), calculate(location="Lusaka", azimuth_deg=180, tilt_deg=20)
    assert (best.result.azimuth_deg, typed.result.azimuth_deg, typed.result.tilt_deg) == (0, 180, 20)
    assert 15 <= best.result.tilt_deg <= 25
    assert "to the north" in service.report(best).answer
    assert notices(best) == []
    assert "to the north would get" in notices(typed)[0]


@pytest.mark.parametrize(("town", "minutes"), [("Lagos", 53), ("Maiduguri", 14)])
def test_solar_noon_on_21_march(town, minutes):
    noon_h = calculate(location=town).result.monthly_solar_noon_h[2]
    assert noon_h == pytest.approx(12 + minutes / 60, abs=1 / 60)


def test_a_flat_panel_gets_the_typed_means():
    outcome = calculate(location=TYPED_PLACE, tilt_deg=0, hourly=True)
    result = outcome.result
    assert result.monthly_poa_kwh_m2 == pytest.approx([5.5 * days for days in DAYS_IN_MONTH], rel=0.002)
    assert len(result.hourly.ghi_w_m2) == 8760
    assert sum(result.hourly.ghi_w_m2) == pytest.approx(5500 * 365)
    assert len(result.assumptions) == 3
    assert any("rain does not wash" in text for text in notices(outcome))


def test_the_page_answers_an_example(client):
    page = client.get("/resource/?example=lusaka-off-grid").content.decode()
    assert "to the north" in page
    assert "Other assumptions" not in page


def test_hours_come_only_when_asked_for():
    assert calculate(location="Kano").result.hourly is None


@pytest.mark.parametrize(
    "change",
    [
        {"mount": "flush"},
        {"albedo": 0},
        {"shading_loss": 0.1},
        {"other_losses": 0.1},
        {"monthly_soiling": [0.2] * 12},
        {"tilt_deg": 45},
        {"azimuth_deg": 0},
        {"tilt_goal": "worst_month"},
    ],
)
def test_each_worse_setting_lowers_the_year(change):
    usual, worse = calculate(location="Ankara").result, calculate(location="Ankara", **change).result
    assert worse.annual_dc_kwh_per_kwp < usual.annual_dc_kwh_per_kwp


def test_the_working_multiplies_out():
    outcome = calculate(location="Kano", shading_loss=0.05)
    working = [block for block in service.report(outcome).blocks if isinstance(block, Section)][-1]
    for step in next(block for block in working.blocks if isinstance(block, Steps)).steps:
        arithmetic = step.numbers.translate(str.maketrans({"×": "*", "−": "-", ",": ""}))
        assert eval(arithmetic) == pytest.approx(step.value, rel=0.002)


def test_a_polar_night_still_has_an_answer():
    ghi = [0, 0, 0.6, 2.6, 4.8, 5.2, 4.2, 2.4, 0.9, 0.1, 0, 0]
    place = TYPED_PLACE | {"latitude": 78.2, "ghi_kwh_m2_day": ghi, "air_temp_c": [-5] * 12}
    outcome = calculate(location=place, tilt_goal="worst_month")
    assert "0.0 in January" in service.report(outcome).answer
    assert outcome.result.heat_loss < 0


@pytest.mark.parametrize(
    ("request_", "path"),
    [
        ({}, "location"),
        ({"location": "Nowhereville"}, "location"),
        ({"location": "Kano", "tilt_deg": 91}, "tilt_deg"),
        ({"location": "Kano", "azimuth_deg": -10}, "azimuth_deg"),
        ({"location": TYPED_PLACE | {"ghi_kwh_m2_day": [5] * 11}}, "location.ghi_kwh_m2_day"),
        ({"location": TYPED_PLACE | {"ghi_kwh_m2_day": [0] * 12}}, "location.ghi_kwh_m2_day"),
        ({"location": TYPED_PLACE | {"latitude": 60}}, "location.ghi_kwh_m2_day"),
        ({"location": TYPED_PLACE | {"utc_offset": -7}}, "location.utc_offset"),
    ],
)
def test_bad_input_names_its_field(request_, path):
    with pytest.raises(service.Invalid) as refusal:
        calculate(**request_)
    assert [error.path for error in refusal.value.errors] == [path]
