import pytest

from calculators.engine.drying.inputs import DryerInput

# NASA POWER and CRU CL 1.0 monthly means, as in the starter catalog.
IBADAN = {
    "name": "Ibadan", "latitude": 7.3776, "longitude": 3.9059, "utc_offset": 1, "elevation_m": 181,
    "ghi_kwh_m2_day": [4.91, 4.83, 5.04, 5.14, 4.97, 4.45, 3.82, 3.58, 4.07, 4.72, 5.07, 4.93],
    "air_temp_c": [27.1, 28.7, 28.8, 28.1, 27.2, 26, 25, 24.8, 25.2, 26.1, 27.3, 26.9],
    "wind_m_s": [1.7, 2.1, 2.4, 2.3, 2.1, 2.2, 2.4, 2.5, 2.1, 1.6, 1.4, 1.5],
    "relative_humidity": [0.7, 0.71, 0.74, 0.78, 0.81, 0.83, 0.85, 0.84, 0.84, 0.83, 0.79, 0.74],
}  # fmt: skip
MAIZE = {
    "crop": {"initial_moisture": 0.3, "final_moisture": 0.15, "safe_temp_c": 58},
    "tonnes_per_month": 50,
    "location": IBADAN,
    "fuel": {
        "name": "Diesel",
        "unit": "litre",
        "price_per_unit": 1800,
        "mj_per_unit": 36,
        "efficiency": 0.75,
    },
    "costs": {"collector_per_m2": 75_000, "fixed": 350_000, "electricity_per_kwh": 400},
}


def _merged(base, changes):
    both = {
        key: _merged(base[key], value)
        for key, value in changes.items()
        if isinstance(value, dict) and isinstance(base.get(key), dict)
    }
    return base | changes | both


@pytest.fixture(scope="session")
def dryer():
    """Builds the input for 50 t of maize a month in Ibadan, with any nested fields changed."""
    base = DryerInput.model_validate(MAIZE).model_dump()
    return lambda **changes: DryerInput.model_validate(_merged(base, changes))
