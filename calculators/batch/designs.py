"""One site's design, as the cells of its row."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calculators import registry, service
from calculators.batch.sheet import SiteRow
from calculators.batch.site_request import site_request
from calculators.engine.schema import InputError
from calculators.registry import Json
from catalog.readers.errors import Dialogue

# Where an input that is refused came from, if no column has its own path.
_ORIGINS = {"loads": ("appliance_file", "preset"), "profile": ("profile_file", "daily_kwh")}
_SAMPLE_PRICES = "Some prices are samples."


@dataclass(frozen=True)
class Design:
    line: int
    error: str = ""
    figures: Json = field(default_factory=dict)


@dataclass(frozen=True)
class Designer:
    base: Json
    folder: Path
    heading_of: Mapping[str, str]

    def __call__(self, row: SiteRow) -> Design:
        dialogue, errors = Dialogue(), row.errors
        try:
            if not errors:
                request = site_request(row.values, self.base, self.folder, dialogue)
                outcome = service.calculate(registry.get("system"), request)
                return Design(row.line, figures=_figures(outcome, dialogue.notes))
        except InputError as error:
            errors = [error]
        except service.Invalid as invalid:
            errors = invalid.errors
        except Exception as fault:  # ours, but the other sites must still finish
            logging.getLogger(__name__).exception("Line %s failed", row.line)
            errors = [InputError("", f"SolarCost failed on this site ({type(fault).__name__}).")]
        return Design(
            row.line, " ".join(str(InputError(self._column(e.path, row), e.message)) for e in errors)
        )

    def _column(self, path: str, row: SiteRow) -> str:
        """The heading to look under."""
        own = "peak_kw" if path == "profile.peak_kw" else path
        origins = (meaning for meaning in _ORIGINS.get(path.partition(".")[0], ()) if meaning in row.values)
        return self.heading_of.get(own if own in self.heading_of else next(origins, ""), path)


def _rounded(value: Any, digits: int) -> float | int | None:
    return None if value is None else round(float(value), digits or None)


def _figures(outcome: service.Outcome, notes: list[str]) -> Json:
    result = outcome.result
    system, today, gain = result.recommended, result.baseline, result.recommended.against_today
    array, bank, bought = system.array, system.bank, system.generator
    figures = {
        "verdict": result.verdict,
        "system": system.title,
        "total_price": system.total_price,
        "currency": outcome.inputs.currency,
        "pv_kwp": _rounded(system.pv_kwp, 3),
        "battery_kwh": _rounded(system.battery_kwh, 3),
        "inverter_kva": _rounded(system.inverter_va / 1000, 3),
        "served_fraction": _rounded(system.served_fraction, 4),
        "meets_target": "yes" if system.meets_target else "no",
        "payback_years": gain
        and ("never" if gain.payback_years is None else _rounded(gain.payback_years, 2)),
        "npv": gain and _rounded(gain.npv, 0),
        "life_cycle_cost": _rounded(system.life_cycle_cost, 0),
        "today_life_cycle_cost": today and _rounded(today.life_cycle_cost, 0),
        "cost_per_kwh": _rounded(system.cost_per_kwh, 2),
        "monthly_running_cost": _rounded(system.monthly_running_cost, 0),
        "today_monthly_cost": today and _rounded(today.monthly_running_cost, 0),
        "fuel_litres_a_year": _rounded(system.fuel_litres, 0),
        "grid_kwh_a_year": _rounded(system.grid_kwh, 0),
        "load_kwh_a_day": _rounded(result.load.daily_kwh, 3),
        "load_peak_w": _rounded(result.load.peak_w, 0),
        "town_used": outcome.inputs.location.name,
        "module": array and array.module.name,
        "module_count": array.count if array else 0,
        "battery": bank.battery.name,
        "battery_count": bank.count,
        "inverter": system.inverter.name,
        "inverter_count": system.inverter_count,
        "controller": array and array.controller and array.controller.name,
        "controller_count": array.controller_count if array else 0,
        "generator_to_buy": bought.generator.name if bought and not bought.owned else None,
        "notes": " ".join([*notes, *result.warnings, *[_SAMPLE_PRICES] * system.has_sample_prices]),
    }
    if result.risk:
        for name, spread, digits in (
            ("npv", result.risk.npv, 0),
            ("payback_years", result.risk.payback_years, 2),
        ):
            figures |= {
                f"{name}_{key}": "never" if at is None else _rounded(at, digits) for key, at in spread
            }
    return figures
