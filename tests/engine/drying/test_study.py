import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculators.engine.drying.inputs import Collector
from calculators.engine.drying.plant import Plant
from calculators.engine.drying.results import DryerResult
from calculators.engine.drying.study import study_dryer
from calculators.engine.schema import InputError

# Too small to meet any batch's load, so that every joule counts.
SMALL = {"module_count": 12, "modules_per_row": 3, "airflow_kg_s": 0.6, "tilt_deg": 15, "azimuth_deg": 180}
SERIES = {"layout": "series", "modules_per_row": None}
MORE_HEAT = [
    {"module_count": 16},
    SERIES,
    {"modules_per_row": 6},
    {"airflow_kg_s": 0.68},
    {"albedo": 0.6},
    {"module_length_m": 3},
    {"module_width_m": 1.5},
    {"cover": {"thickness_mm": 3}},
    {"cover": {"refractive_index": 1.4}},
    {"cover": {"extinction_per_m": 4}},
    {"cover": {"emittance": 0.3}},
    {"absorber": {"absorptance": 0.98}},
    {"absorber": {"emittance": 0.1}},
    {"absorber": {"conductivity_w_mk": 200}},
    {"insulation": {"conductivity_w_mk": 0.025}},
    {"back_insulation_mm": 100},
    {"edge_insulation_mm": 50},
    {"dust_loss": 0},
    {"duct_loss": 0},
]
LESS_HEAT = [
    {"layout": "parallel", "modules_per_row": None},
    {"tilt_deg": 60},
    {"azimuth_deg": 0},
    {"cover": {"infrared_transmittance": 0.7}},
    {"cover_count": 3},
    {"gap_mm": 8},
    {"absorber": {"thickness_mm": 50}},
    {"channel_depth_mm": 50},
]
MORE_FAN = [{"duct_pressure_pa": 100}, {"fan_efficiency": 0.3}, SERIES, {"channel_depth_mm": 28}]


def heat_and_fan(dryer, changes):
    inputs = dryer(collector=SMALL | changes)
    return Plant(inputs, inputs.location).case(inputs.collector.module_count)[1:]


def test_no_collector_input_is_left_out_of_these_tests():
    assert {name for changes in MORE_HEAT + LESS_HEAT + MORE_FAN for name in changes} == set(
        Collector.model_fields
    )


@pytest.mark.parametrize("changes", MORE_HEAT + LESS_HEAT, ids=str)
def test_each_input_moves_the_heat_the_right_way(dryer, changes):
    gain_mj = heat_and_fan(dryer, changes)[0] - heat_and_fan(dryer, {})[0]
    assert gain_mj > 1 if changes in MORE_HEAT else gain_mj < -1


@pytest.mark.parametrize("changes", MORE_FAN, ids=str)
def test_what_works_the_fan_harder(dryer, changes):
    assert heat_and_fan(dryer, changes)[1] > 1.02 * heat_and_fan(dryer, {})[1]


def test_the_fan_draws_flow_times_pressure_over_efficiency(dryer):
    result = study_dryer(dryer(collector=SMALL))
    design = result.collector
    assert design.fan_w == pytest.approx(
        design.airflow_m3_h / 3600 * design.pressure_drop_pa / 0.45, rel=0.01
    )
    assert 0.8 < result.fan_kwh / (design.fan_w * 3.65) < 1


def test_a_short_last_row_lies_between_its_neighbours(dryer):
    six, seven, nine = (
        study_dryer(dryer(collector={"module_count": n, "modules_per_row": 3})) for n in (6, 7, 9)
    )
    assert seven.collector.rows == 3
    assert nine.solar_heat_mj == pytest.approx(1.5 * six.solar_heat_mj)
    assert six.solar_heat_mj < seven.solar_heat_mj < 7 / 6 * six.solar_heat_mj


def test_short_days_and_quick_batches_use_less_sun(dryer):
    def fraction(**drying):
        return study_dryer(dryer(collector={"module_count": 36}, drying=drying)).solar_fraction

    assert fraction(batch_days=1) < fraction() < fraction(batch_days=31)
    assert fraction(hours_per_day=5) < fraction() < fraction(hours_per_day=24)


def test_hot_air_is_tempered_and_its_heat_kept(dryer):
    collector = SMALL | {"airflow_kg_s": 0.3, "modules_per_row": 6}
    gentle, hardy = (study_dryer(dryer(collector=collector, crop={"safe_temp_c": c})) for c in (45, 95))
    assert gentle.collector.tempered_hours > 1000
    assert gentle.collector.tempered_airflow_kg_s > 0.6
    assert (hardy.collector.tempered_hours, hardy.collector.tempered_airflow_kg_s) == (0, pytest.approx(0.3))
    assert gentle.solar_heat_mj == pytest.approx(hardy.solar_heat_mj)


def test_a_huge_collector_meets_the_load_and_no_more(dryer):
    result = study_dryer(dryer(collector={"module_count": 3000}))
    assert [month.solar_fraction for month in result.months] == pytest.approx([1] * 12)
    assert result.solar_fraction <= 1
    assert result.optimum.module_count < 100


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"fuel": {"price_per_unit": 400}, "months": [9, 10, 11]},
        {"tonnes_per_month": 2},
        {"tonnes_per_month": 15, "collector": {"layout": "series", "airflow_kg_s": 0.2}},
        {"collector": {"airflow_kg_s": 1.5}, "months": [1, 8]},
    ],
    ids=str,
)
def test_the_search_finds_what_trying_every_size_finds(dryer, changes):
    inputs = dryer(**changes)
    plant, result = Plant(inputs, inputs.location), study_dryer(inputs)
    best = max(map(plant.point, plant.planner.counts()[:45]), key=lambda point: point.life_cycle_savings)
    assert result.collector.module_count == best.module_count
    assert result.life_cycle_savings == pytest.approx(best.life_cycle_savings)


def test_the_usual_row_length_is_as_good_as_any(dryer):
    best = max(study_dryer(dryer(collector={"modules_per_row": n})).life_cycle_savings for n in range(1, 8))
    assert study_dryer(dryer()).life_cycle_savings > 0.99 * best


def test_the_collector_faces_the_seasons_sun(dryer):
    june, december = (study_dryer(dryer(months=[month])).collector for month in (6, 12))
    assert (june.azimuth_deg, december.azimuth_deg) == (0, 180)
    assert 25 <= december.tilt_deg <= 45


def test_no_sun_is_an_answer(dryer):
    result = study_dryer(dryer(location={"ghi_kwh_m2_day": [0.05] + [5] * 11}, months=[1]))
    assert (result.pays, result.solar_fraction, result.collector.efficiency) == (False, 0, 0)


def test_each_town_gets_its_own_study(dryer):
    sunny = dryer(location={"name": "Sunny", "ghi_kwh_m2_day": [6] * 12})
    here, there = study_dryer(dryer(compare_with=[sunny.location])).towns
    assert (here.name, there.name) == ("Ibadan", "Sunny")
    assert there.life_cycle_savings == study_dryer(sunny).life_cycle_savings > here.life_cycle_savings
    assert there.area_m2 < here.area_m2


def _either_end(name):
    lower, upper = Collector.model_fields[name].metadata
    return st.sampled_from([lower.ge, upper.le]) | st.floats(lower.ge, upper.le)


_NUMBERS = (
    "airflow_kg_s", "tilt_deg", "azimuth_deg", "albedo", "module_length_m", "module_width_m", "gap_mm",
    "channel_depth_mm", "back_insulation_mm", "edge_insulation_mm", "dust_loss", "fan_efficiency",
)  # fmt: skip


@settings(max_examples=50)
@given(
    collector=st.fixed_dictionaries(
        {},
        optional={name: _either_end(name) for name in _NUMBERS}
        | {
            "layout": st.sampled_from(["rows", "series", "parallel"]),
            "cover_count": st.integers(1, 3),
            "absorber": st.fixed_dictionaries({"emittance": st.sampled_from([0.02, 1])}),
        },
    ),
    tonnes=st.sampled_from([0.001, 3, 100_000]),
    month=st.integers(1, 12),
    wind=st.sampled_from([0, 40]),
)
def test_any_collector_gives_a_sound_result_or_a_named_error(dryer, collector, tonnes, month, wind):
    inputs = dryer(
        collector=collector, tonnes_per_month=tonnes, months=[month], location={"wind_m_s": [wind] * 12}
    )
    try:
        result = study_dryer(inputs)
    except InputError as error:
        assert error.path in ("collector.airflow_kg_s", "collector.channel_depth_mm")
        return
    assert 0 <= result.solar_fraction <= 1
    assert 0 <= (result.collector.efficiency or 0) < 0.9
    assert sum(month.solar_heat_mj for month in result.months) == pytest.approx(result.solar_heat_mj)
    assert DryerResult.model_validate_json(result.model_dump_json()) == result
