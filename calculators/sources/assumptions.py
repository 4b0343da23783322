"""The inputs of a system for which the company's profile may set its own default."""

from collections.abc import Mapping
from typing import Any

from django import forms

from calculators.engine.power.system_inputs import SystemInput
from calculators.fields import Spec, spec_at
from calculators.sources.company import nested
from calculators.sources.rows import faults
from catalog.formfields import NumberFormField, PercentFormField, plain_number

_PATHS = (
    "target_served_fraction",
    "array.mount",
    "electrical.mains_v",
    "electrical.pv_cable_m",
    "electrical.battery_cable_m",
    "electrical.ac_cable_m",
    "electrical.power_factor",
    "electrical.power_margin",
    "ageing.module_years",
    "ageing.battery_capacity",
    "economics.horizon_years",
    "economics.discount_rate",
    "economics.inflation",
    "economics.fuel_escalation",
    "economics.tariff_escalation",
    "economics.parts_escalation",
    "economics.upkeep_fraction",
)
# Labels that lean on their section's heading in the calculator's form.
_LABELS = {
    "target_served_fraction": "Share of the client's use to be met",
    "electrical.pv_cable_m": "Cable from panels to inverter",
    "electrical.battery_cable_m": "Cable from battery to inverter",
    "electrical.ac_cable_m": "Cable from inverter to fuse board",
    "ageing.module_years": "Design for panels aged",
    "ageing.battery_capacity": "Design for a battery worn to",
    "economics.discount_rate": "Discount rate above inflation",
    "economics.fuel_escalation": "Rise in fuel price above inflation",
    "economics.tariff_escalation": "Rise in grid price above inflation",
    "economics.parts_escalation": "Rise in the price of parts above inflation",
}


class SystemAssumptions:
    def fields(self) -> dict[str, forms.Field]:
        return {path: _field(path, spec) for path in _PATHS if (spec := spec_at(SystemInput, path))}

    def faults(self, values: Mapping[str, Any]) -> dict[str, str]:
        found = faults(SystemInput, nested(dict(values)))
        return {path: message for path, message in found.items() if path in _PATHS}


def _field(path: str, spec: Spec) -> forms.Field:
    label = _LABELS.get(path, spec.label) + (f" ({spec.unit})" if spec.unit else "")
    options: dict[str, Any] = {"label": label, "help_text": spec.help, "required": False}
    if spec.choices:
        choices = [(key, words) for key, (_, words) in spec.choices.items()]
        return forms.ChoiceField(
            choices=[("", f"Usual: {spec.choices[spec.default][1]}"), *choices], **options
        )
    field = PercentFormField(**options) if spec.is_percent else NumberFormField(unit=spec.unit, **options)
    if spec.default is not None:
        field.widget.attrs["placeholder"] = plain_number(spec.default * (100 if spec.is_percent else 1))
    return field
