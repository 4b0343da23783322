import math

import pytest
from pydantic import ValidationError

from calculators.engine.drying.inputs import Drying
from calculators.engine.drying.load import month_load
from calculators.engine.drying.materials import Crop
from calculators.engine.drying.moist_air import Air, settled_moisture
from calculators.engine.drying.study import study_dryer
from calculators.engine.schema import InputError

CROP = Crop(initial_moisture=0.3, final_moisture=0.15, safe_temp_c=58)


def saturation_pa(temp_c):
    """Buck's equation."""
    return 611.21 * math.exp((18.678 - temp_c / 234.5) * temp_c / (257.14 + temp_c))


def air(temp_c, humidity):
    return Air.from_vapour(temp_c, humidity * saturation_pa(temp_c), 101_325)


def test_the_papers_load():
    load = month_load(0, CROP, 50_000, Drying(load_basis="evaporation"), air(27, 0.7))
    assert load.water_kg == pytest.approx(8823.53, abs=0.005)
    assert load.heat_mj == pytest.approx(21_405.88, abs=0.005)


def test_dry_air_leaves_at_the_exit_temperature():
    load = month_load(0, CROP, 50_000, Drying(), air(21, 0.26))
    ratio = 0.622 * 0.26 * 2488 / (101_325 - 0.26 * 2488)
    heat_capacity = 1.006 + 1.86 * ratio
    air_kg = 8823.53 / (heat_capacity * (58 - 32) / (2501 + 1.86 * 32))
    assert load.leaving.temp_c == 32
    assert load.heat_mj == pytest.approx(air_kg * heat_capacity * (58 - 21) / 1000, rel=1e-4)
    assert load.airflow_kg_s == pytest.approx(air_kg / (31 * 10 * 3600), rel=1e-4)


def test_damp_air_leaves_at_the_exit_humidity_and_takes_more_heat():
    damp, dry = (month_load(0, CROP, 50_000, Drying(), air(26, humidity)) for humidity in (0.88, 0.3))
    ratio = damp.leaving.humidity_ratio
    assert damp.leaving.temp_c > 32
    assert 101_325 * ratio / (0.622 + ratio) / saturation_pa(damp.leaving.temp_c) == pytest.approx(
        0.8, abs=0.002
    )
    assert damp.leaving.enthalpy_j_kg == pytest.approx(damp.heated.enthalpy_j_kg)
    assert damp.heat_mj > dry.heat_mj > 21_405.88


def test_maize_settles_as_hendersons_equation_says():
    maize = CROP.model_copy(update={"equilibrium_moisture": 0.1331})
    dry_basis = (-math.log(1 - 0.3) / (8.6541e-5 * (45 + 49.81))) ** (1 / 1.8634) / 100
    assert settled_moisture(maize, air(45, 0.3)) == pytest.approx(dry_basis / (1 + dry_basis), abs=2e-4)


def test_a_season_and_an_uneven_harvest(dryer):
    season = study_dryer(dryer(months=[9, 10]))
    uneven = study_dryer(dryer(tonnes_per_month=None, monthly_tonnes=[0] * 8 + [50, 25, 0, 0]))
    assert [month.month for month in season.months] == [9, 10]
    assert season.load.dried_kg == pytest.approx(100_000 * 0.7 / 0.85)
    assert [month.load_mj for month in uneven.months] == pytest.approx(
        [season.months[0].load_mj, season.months[1].load_mj / 2]
    )


def test_sunshine_hours_are_counted_unless_typed(dryer):
    counted = study_dryer(dryer()).months
    assert 60 < counted[7].sunshine_hours < counted[11].sunshine_hours < 300
    assert round(study_dryer(dryer(drying={"sunshine_hours": [159.8] * 12})).load.drying_rate_kg_h) == 313
    assert study_dryer(dryer(drying={"sunshine_hours": [0] * 12})).load.drying_rate_kg_h is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"collector": {"airflow_kg_s": 0.3}}, "cannot carry the water away"),
        ({"crop": {"safe_temp_c": 36, "final_moisture": 0.08}}, "too humid to dry the crop to 8 %"),
        ({"crop": {"final_moisture": 0.07}, "months": [8]}, "Finish each batch with the furnace"),
        ({"collector": {"layout": "series", "airflow_kg_s": 0.5}}, "strong blower"),
        ({"location": {"wind_m_s": None}}, "wind is assumed"),
    ],
)
def test_warnings(dryer, changes, words):
    assert words in " ".join(study_dryer(dryer(**changes)).warnings)
    assert words not in " ".join(study_dryer(dryer()).warnings)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"drying": {"exit_humidity": 0.1}}, "drying.exit_humidity"),
        ({"location": {"air_temp_c": [40] * 12, "relative_humidity": [0.2] * 12},
          "crop": {"safe_temp_c": 38}}, "crop.safe_temp_c"),
        ({"known_heat": {"area_m2": 50, "solar_heat_mj": 1e7}}, "known_heat.solar_heat_mj"),
        ({"collector": {"layout": "series", "airflow_kg_s": 50}}, "collector.airflow_kg_s"),
        ({"costs": {"collector_per_m2": None}}, "collector.cover.price_per_m2"),
    ],
)  # fmt: skip
def test_what_cannot_work_names_its_field(dryer, changes, path):
    with pytest.raises(InputError) as refusal:
        study_dryer(dryer(**changes))
    assert refusal.value.path == path


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"monthly_tonnes": [1] * 12}, "tonnes_per_month: Leave this blank"),
        ({"tonnes_per_month": None, "monthly_tonnes": [0] * 12}, "at least one month"),
        ({"tonnes_per_month": None, "monthly_tonnes": [1] * 12, "months": [1]}, "February has a tonnage"),
        ({"collector": {"layout": "series", "modules_per_row": 3}}, "modules_per_row"),
        ({"collector": {"module_count": 2, "modules_per_row": 3}}, "only 2 modules"),
        ({"costs": {"assembly_per_m2": 1}}, "assembly_per_m2"),
        ({"finance": {"down_payment": 0.5, "loan_years": 16}}, "must end within"),
    ],
)
def test_inputs_that_contradict_each_other(dryer, changes, words):
    with pytest.raises(ValidationError, match=words):
        dryer(**changes)
