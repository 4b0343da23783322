"""Cables and protection. In every circuit, design current ≤ device ≤ the cable's derated rating."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculators.engine.climate.extremes import DesignTemperatures
from calculators.engine.power import cables
from calculators.engine.power.design import matching
from calculators.engine.power.design.bill import Item, job_item, price_of, with_tax
from calculators.engine.power.parts import Accessory, Cable, Controller, Inverter, Module, PartsCatalog
from calculators.engine.power.system_inputs import Electrical
from calculators.engine.power.system_results import Circuit
from calculators.engine.year import Floats

ROLE_WORDS = {
    "pv_isolator": "array isolator",
    "string_fuse": "string fuse",
    "pv_connectors": "connectors",
    "dc_surge": "DC surge protector",
    "battery_fuse": "battery fuse",
    "battery_isolator": "battery isolator",
    "battery_rack": "battery rack",
    "ac_breaker": "AC breaker",
    "ac_surge": "AC surge protector",
    "rcd": "residual-current device",
    "changeover": "changeover switch",
    "earthing": "earthing kit",
    "mounting": "mounting",
    "sundries": "sundries",
    "labour": "labour",
}
_USE_WORDS = {"pv": "solar", "battery": "battery", "ac": "AC", "ac_three_phase": "three-phase"}
# A design without one of these is still safe, so it is made, with a warning.
PRICED_BY_JOB = ("mounting", "battery_rack", "sundries", "labour")

_GROUPING = (1.0, 0.8, 0.7, 0.65)  # IEC 60364-5-52, table B.52.17: one to four cables side by side
_LEAST_PARALLELED_MM2 = 35
_STRING_FUSE_TIMES_ISC = (1.5, 2.4)  # IEC 62548
_FUSED_FROM_STRINGS = 3
_UNEVEN_SHARE = 1.25  # assumed: parallel battery strings never share the current equally
_BATTERY_STRING_M = 1.0
_MOST_INPUT_TIMES_RATING = 1.4  # assumed: the AC input's rating over the output's
_MAINS_ROLES = ("ac_breaker", "ac_surge", "rcd", "changeover")
_MAINS_TOLERANCE = 1.1


class Unwirable(Exception):
    """The catalog lacks a cable or a device. The message names it."""


class _Conductor(NamedTuple):
    price_per_m: float
    area_mm2: float  # of all its runs
    rating_a: float
    cable: Cable
    runs: int


class _Run(NamedTuple):
    kind: str
    name: str
    count: int  # type: ignore[assignment]
    voltage_v: float
    design_a: float
    length_m: float
    drop_fraction: float
    device: Accessory
    conductor: _Conductor


@dataclass(frozen=True)
class Wired:
    """Some circuits, and the things to buy for them."""

    runs: tuple[_Run, ...] = ()
    extras: tuple[Item, ...] = ()

    def __add__(self, other: "Wired") -> "Wired":
        return Wired(self.runs + other.runs, self.extras + other.extras)

    @property
    def items(self) -> list[Item]:
        items = []
        for run in self.runs:
            metres = run.count * run.conductor.runs * run.length_m
            items += [
                Item(run.device.role, run.device, run.count),
                Item("cable", run.conductor.cable, metres, "m"),
            ]
        return [*items, *self.extras]

    @cached_property
    def price(self) -> float:
        each = (
            run.count * (with_tax(run.device) + run.conductor.price_per_m * run.length_m) for run in self.runs
        )
        return sum(each) + price_of(self.extras)

    @property
    def circuits(self) -> tuple[Circuit, ...]:
        return tuple(
            Circuit.model_validate(
                run._asdict()
                | {
                    "device": run.device.name,
                    "device_a": run.device.rating_a,
                    "cable_mm2": run.conductor.cable.area_mm2,
                    "cable_runs": run.conductor.runs,
                    "cable_a": run.conductor.rating_a,
                }
            )
            for run in self.runs
        )


class Wiring:
    """Takes the cheapest cable and device that fit each circuit at one site."""

    def __init__(self, catalog: PartsCatalog, rules: Electrical, at: DesignTemperatures, phases: int) -> None:
        self._rules, self._at, self._phases = rules, at, phases
        self._accessories: dict[str, list[Accessory]] = defaultdict(list)
        for accessory in sorted(catalog.accessories, key=lambda a: (with_tax(a), a.rating_a or 0)):
            if accessory.phases in (None, phases):
                self._accessories[accessory.role].append(accessory)
        self._conductors: dict[str, list[_Conductor]] = defaultdict(list)
        for cable in catalog.cables:
            loaded = cables.THREE_LOADED_CONDUCTORS if cable.use == "ac_three_phase" else 1.0
            rating_a = cables.ampacity_a(cable.area_mm2) * loaded * cables.heat_derating(at.hottest_air_c)
            for runs, share in enumerate(_GROUPING if cable.area_mm2 >= _LEAST_PARALLELED_MM2 else (1.0,), 1):
                self._conductors[cable.use].append(
                    _Conductor(
                        runs * with_tax(cable), runs * cable.area_mm2, runs * share * rating_a, cable, runs
                    )
                )
        for conductors in self._conductors.values():
            conductors.sort(key=lambda conductor: (conductor.runs, conductor.price_per_m))
        self._batteries: dict[tuple[float, ...], Wired] = {}
        self._bank_runs: dict[tuple[str, int, float, float], _Run] = {}

    def strings(self, module: Module, series: int, parallel: int, inputs: int = 1) -> Wired:
        """From the array to each of `inputs` solar inputs."""
        rules = self._rules
        volts = float(matching.Strings.of(module, series, parallel, self._at).cold_voc_v)
        design_a = parallel * module.isc_a * (1 + rules.current_margin)
        run = self._run(
            "pv", "Panels", inputs, "pv_isolator", "pv", design_a, volts,
            series * module.vmp_v, parallel * module.imp_a, rules.pv_cable_m, rules.pv_drop,
        )  # fmt: skip
        extras = [Item("dc_surge", self._device("dc_surge", 0, volts), inputs)]
        if parallel >= _FUSED_FROM_STRINGS:
            least_a, most_a = (times * module.isc_a for times in _STRING_FUSE_TIMES_ISC)
            least_a = max(least_a, design_a / parallel)
            fuse = self._device("string_fuse", least_a, volts, most_a)
            extras.append(Item("string_fuse", fuse, 2 * parallel * inputs))  # one in each pole
        if connectors := self._accessories["pv_connectors"]:
            extras.append(Item("pv_connectors", connectors[0], (parallel + 1) * inputs))
        return Wired((run,), tuple(extras))

    def controllers(self, controller: Controller, count: int, bank_v: float) -> Wired:
        rules = self._rules
        run = self._on_bank(
            "controller", "Controller to battery", count, controller.charge_a, bank_v, rules.battery_cable_m
        )
        return Wired((run,))

    def battery(
        self, inverter: Inverter, count: int, bank_v: float, parallel: int, dc_load_w: float
    ) -> Wired:
        """At each inverter's full load and the bank's lowest voltage, or its fastest charge if more."""
        lowest_v = matching.LOWEST_VOLTAGE * bank_v
        full_a = inverter.continuous_w / inverter.efficiency / lowest_v
        design_a = max(
            min(full_a, matching.battery_input_a(inverter)), inverter.charger_a, inverter.solar_charge_a
        )
        key = (design_a, count, bank_v, parallel, dc_load_w)
        if key not in self._batteries:
            self._batteries[key] = self._battery(design_a, count, bank_v, parallel, dc_load_w / lowest_v)
        return self._batteries[key]

    def _battery(self, design_a: float, count: int, bank_v: float, parallel: int, dc_load_a: float) -> Wired:
        rules = self._rules
        main = self._on_bank("battery", "Battery to inverter", count, design_a, bank_v, rules.battery_cable_m)
        isolator = self._device(
            "battery_isolator", main.device.rating_a or 0, matching.HIGHEST_VOLTAGE * bank_v
        )
        runs = [main]
        if parallel > 1:
            share_a = _UNEVEN_SHARE * (count * design_a + dc_load_a) / parallel
            runs.append(
                self._on_bank("battery", "Each battery string", parallel, share_a, bank_v, _BATTERY_STRING_M)
            )
        if dc_load_a:
            runs.append(
                self._on_bank("dc_load", "DC appliances", 1, dc_load_a, bank_v, rules.battery_cable_m)
            )
        return Wired(tuple(runs), (Item("battery_isolator", isolator, count),))

    def ac_output(self, inverter: Inverter, count: int) -> Wired:
        run = self._on_mains("ac_output", "Inverter to fuse board", count, inverter.rating_va)
        rcd = self._device("rcd", count * (run.device.rating_a or 0), run.voltage_v)
        return Wired((run,), (Item("rcd", rcd, 1),))

    def ac_input(self, inverter: Inverter, count: int, changeovers: int, is_fed: bool) -> Wired:
        """Grid or generator feeds the load and the charger together."""
        if not changeovers:
            return Wired()
        charger_va = inverter.charger_a * inverter.battery_v / inverter.efficiency
        # The inverter slows its charger as the load nears its rating.
        input_va = min(inverter.rating_va + charger_va, _MOST_INPUT_TIMES_RATING * inverter.rating_va)
        run = self._on_mains("ac_input", "Grid or generator to inverter", count, input_va)
        changeover = self._device("changeover", count * run.design_a, run.voltage_v)
        return Wired(
            (run,) if is_fed and inverter.charger_a else (), (Item("changeover", changeover, changeovers),)
        )

    def job(self, system_va: float, modules: int) -> list[Item]:
        """What is priced for the whole job: earthing, AC surge protection, mounting, labour and so on."""
        items = []
        for role, offered in self._job_offers(system_va).items():
            if offered and (modules or role != "mounting"):
                each = (job_item(accessory, system_va / 1000, modules) for accessory in offered)
                items.append(min(each, key=lambda item: item.price))
        return items

    def job_prices(self, system_va: float, most_modules: int) -> Floats:
        """The price of `job` for every number of modules from none up."""
        modules = np.arange(most_modules + 1.0)
        total = np.zeros_like(modules)
        quantities = {
            "each": modules**0,
            "per_module": modules,
            "per_kva": modules**0 * round(system_va / 1000, 3),
        }
        for role, offered in self._job_offers(system_va).items():
            if offered:
                each = [
                    np.maximum(quantities[a.basis] * a.price, a.minimum_price) * (1 + a.tax_rate)
                    for a in offered
                ]
                total += np.min(each, axis=0) * (modules > 0 if role == "mounting" else 1)
        return total

    def _job_offers(self, system_va: float) -> dict[str, list[Accessory]]:
        offers = {
            role: [a for a in self._accessories[role] if system_va <= (a.max_system_va or math.inf)]
            for role in ("ac_surge", "earthing", *PRICED_BY_JOB)
        }
        offers["ac_surge"] = [a for a in offers["ac_surge"] if _bears(a, 0, self._mains_v)]
        for role, offered in offers.items():
            if not offered and role not in PRICED_BY_JOB:
                raise Unwirable(
                    f"The catalog has no {ROLE_WORDS[role]} for a {system_va / 1000:g} kVA system."
                )
        return offers

    @property
    def _mains_v(self) -> float:
        # 230 V between live and neutral is called 400 V between phases.
        volts = self._rules.mains_v
        return volts if self._phases == 1 else round(volts * math.sqrt(3) / 5) * 5

    def _on_mains(self, kind: str, name: str, count: int, va: float) -> _Run:
        rules, volts, three = self._rules, self._mains_v, self._phases == 3
        amps = va / volts / (math.sqrt(3) if three else 1)
        use = "ac_three_phase" if three else "ac"
        return self._run(
            kind, name, count, "ac_breaker", use, amps, volts, volts, amps, rules.ac_cable_m, rules.ac_drop
        )

    def _on_bank(self, kind: str, name: str, count: int, amps: float, bank_v: float, length_m: float) -> _Run:
        most_v, drop = matching.HIGHEST_VOLTAGE * bank_v, self._rules.battery_drop
        key = (name, count, amps, bank_v)
        if key not in self._bank_runs:
            self._bank_runs[key] = self._run(
                kind, name, count, "battery_fuse", "battery", amps, most_v, bank_v, amps, length_m, drop
            )
        return self._bank_runs[key]

    def _run(
        self, kind: str, name: str, count: int, role: str, use: str, design_a: float, most_v: float,
        working_v: float, working_a: float, length_m: float, most_drop: float,
    ) -> _Run:  # fmt: skip
        """The cheapest pair of device and cable: a larger device needs a thicker cable behind it."""
        phases = 3 if use == "ac_three_phase" else 1
        drop_on_one_mm2 = cables.voltage_drop_v(working_a, length_m, 1.0, phases) / working_v
        least_mm2 = drop_on_one_mm2 / most_drop
        best: tuple[float, Accessory, _Conductor] | None = None
        smallest_a = math.inf
        for device in self._accessories[role]:
            rating_a = device.rating_a or 0
            if design_a <= rating_a < smallest_a and _bears(device, design_a, most_v):
                smallest_a = rating_a
                for conductor in self._conductors[use]:
                    if conductor.rating_a >= rating_a and conductor.area_mm2 >= least_mm2:
                        price = with_tax(device) + conductor.price_per_m * length_m
                        if best is None or price < best[0]:
                            best = (price, device, conductor)
                        break
        if best is None:
            self._device(role, design_a, most_v)
            raise Unwirable(
                f"The catalog has no {_USE_WORDS[use]} cable that carries {smallest_a:g} A and loses under "
                f"{100 * most_drop:g} % over {length_m:g} m."
            )
        _, device, conductor = best
        drop = drop_on_one_mm2 / conductor.area_mm2
        return _Run(kind, name, count, working_v, design_a, length_m, drop, device, conductor)

    def _device(self, role: str, amps: float, volts: float, most_a: float = math.inf) -> Accessory:
        for device in self._accessories[role]:
            if _bears(device, amps, volts) and (device.rating_a or 0) <= most_a:
                return device
        current = f"{amps:,.0f} A at " if amps else ""
        raise Unwirable(f"The catalog has no {ROLE_WORDS[role]} for {current}{volts:,.0f} V.")


def _bears(device: Accessory, amps: float, volts: float) -> bool:
    """Mains gear marked 230 V or 400 V serves 240 V and 415 V too."""
    tolerance = _MAINS_TOLERANCE if device.role in _MAINS_ROLES else 1.0
    return amps <= (device.rating_a or math.inf) and volts <= tolerance * (device.rating_v or math.inf)
