"""Parts in stock that the search can never choose, whatever the load and the site."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from calculators.engine.climate.extremes import DesignTemperatures
from calculators.engine.power.design.arrays import MOST_SERIES
from calculators.engine.power.design.bill import with_tax
from calculators.engine.power.design.matching import SolarInput, Strings, series_counts
from calculators.engine.power.design.wiring import Unwirable, Wiring
from calculators.engine.power.parts import Accessory, Controller, Inverter, Module, Part, PartsCatalog
from calculators.engine.power.system_inputs import Electrical

# Kinder than any real job, so that what fails here fails everywhere.
_MILD = DesignTemperatures(coldest_c=25, hottest_air_c=25, hottest_cell_c=25)
_SHORT_RUNS = Electrical(battery_cable_m=0.5, ac_cable_m=1)
_SERIES = np.arange(1.0, MOST_SERIES + 1)

_Reasons = Iterator[tuple[Part, str]]


def never_chosen(catalog: PartsCatalog) -> dict[str, str]:
    """The reason for each, by the part's name. Where there are several, the first."""
    reasons: dict[str, str] = {}
    for find in (_power_faults, _solar_faults, _undercut_equipment, _undercut_materials):
        for part, reason in find(catalog):
            reasons.setdefault(part.name, reason)
    return reasons


def _power_faults(catalog: PartsCatalog) -> _Reasons:
    for battery in catalog.batteries:
        if not any(series_counts(battery, inverter) for inverter in catalog.inverters):
            series = "alone" if battery.max_series == 1 else f"alone or up to {battery.max_series} in series"
            yield battery, f"No inverter in stock runs on {battery.nominal_v:g} V, {series}."
    wirings = {phases: Wiring(catalog, _SHORT_RUNS, _MILD, phases) for phases in (1, 3)}
    for inverter in catalog.inverters:
        if fault := _inverter_fault(inverter, catalog, wirings[inverter.phases]):
            yield inverter, fault


def _inverter_fault(inverter: Inverter, catalog: PartsCatalog, wiring: Wiring) -> str:
    fault = f"No battery in stock makes its {inverter.battery_v:g} V bank."
    tried: set[float] = set()
    for battery in catalog.batteries:
        for bank_v in {series * battery.nominal_v for series in series_counts(battery, inverter)} - tried:
            tried.add(bank_v)
            try:
                wiring.battery(inverter, 1, bank_v, 1, 0.0)
                wiring.ac_output(inverter, 1)
                wiring.job(inverter.rating_va, 0)
            except Unwirable as lack:
                fault = str(lack)
            else:
                return ""
    return fault


def _fits(modules: Iterable[Module], inputs: Sequence[SolarInput]) -> bool:
    strings = (Strings.of(module, _SERIES, 1, _MILD) for module in modules)
    return any(source.takes(each).any() for each in strings for source in inputs)


def _inputs_of(controller: Controller, voltages_v: set[float]) -> list[SolarInput]:
    shared_v = voltages_v.intersection(controller.battery_voltages_v)
    return [SolarInput.of_controller(controller, bank_v, 0.0) for bank_v in shared_v]


def _solar_faults(catalog: PartsCatalog) -> _Reasons:
    plain_v = {inverter.battery_v for inverter in catalog.inverters if inverter.kind == "plain"}
    inputs = [SolarInput.of_hybrid(inverter) for inverter in catalog.inverters if inverter.kind == "hybrid"]
    for controller in catalog.controllers:
        if not (own := _inputs_of(controller, plain_v)):
            voltages = " or ".join(f"{bank_v:g}" for bank_v in controller.battery_voltages_v)
            yield controller, f"No plain inverter in stock runs on {voltages} V."
        elif not _fits(catalog.modules, own):
            yield controller, "No module in stock is within its voltage and current limits."
        inputs += own
    inputs.sort(key=lambda source: -min(source.most_isc_a, source.most_imp_a))  # the likeliest first
    for module in catalog.modules:
        if not _fits([module], inputs):
            ratings = f"{module.power_w:g} W, {module.voc_v:g} V and {module.isc_a:g} A"
            yield module, f"No hybrid inverter or controller in stock takes its {ratings}."


def _undercut_equipment(catalog: PartsCatalog) -> _Reasons:
    for parts in (
        catalog.modules,
        catalog.batteries,
        catalog.inverters,
        catalog.controllers,
        catalog.generators,
    ):
        cheapest: dict[tuple[object, ...], Part] = {}
        for part in sorted(parts, key=with_tax):
            ratings = tuple(value for name, value in vars(part).items() if name not in Part.model_fields)
            rival = cheapest.setdefault(ratings, part)
            if with_tax(rival) < with_tax(part):
                yield (
                    part,
                    f"“{rival.name}” has the same ratings and costs less.",
                )


def _undercut_materials(catalog: PartsCatalog) -> _Reasons:
    cheapest: dict[str, Part] = {}
    for cable in sorted(catalog.cables, key=lambda cable: (-cable.area_mm2, with_tax(cable))):
        rival = cheapest.setdefault(cable.use, cable)
        if with_tax(rival) < with_tax(cable):
            yield cable, f"“{rival.name}” is at least as thick and costs less."
        else:
            cheapest[cable.use] = cable
    # Only of one rated current: a larger fuse or breaker cannot stand in for a smaller.
    cheaper: dict[tuple[object, ...], list[Accessory]] = defaultdict(list)
    for accessory in sorted(catalog.accessories, key=with_tax):
        rivals = cheaper[accessory.role, accessory.basis, accessory.rating_a]
        if better := next((each for each in rivals if _replaces(each, accessory)), None):
            yield accessory, f"“{better.name}” does the same job and costs less."
        else:
            rivals.append(accessory)


def _replaces(rival: Accessory, accessory: Accessory) -> bool:
    return (
        with_tax(rival) < with_tax(accessory)
        and rival.minimum_price * (1 + rival.tax_rate) <= accessory.minimum_price * (1 + accessory.tax_rate)
        and rival.phases in (None, accessory.phases)
        and (rival.rating_v or math.inf) >= (accessory.rating_v or math.inf)
        and (rival.max_system_va or math.inf) >= (accessory.max_system_va or math.inf)
    )
