"""A design that the search found, written out: its parts, its bill and its year."""

from dataclasses import dataclass, fields, replace
from decimal import Decimal
from typing import Any

import numpy as np

from calculators.engine.economics import measures
from calculators.engine.economics.ledger import Ledger
from calculators.engine.power import costs, dispatch
from calculators.engine.power.costs import LASTS, Asset, Plant
from calculators.engine.power.design import bill
from calculators.engine.power.design.bill import Item
from calculators.engine.power.design.space import Pick
from calculators.engine.power.design.study import Study
from calculators.engine.power.dispatch import Designs, Operation
from calculators.engine.power.parts import Generator
from calculators.engine.power.system_inputs import KIND_WORDS
from calculators.engine.power.system_results import (
    Array,
    Bank,
    Circuit,
    GeneratorUse,
    Line,
    Monthly,
    Option,
    OptionKind,
    System,
    Week,
)
from calculators.engine.year import DAYS_PER_YEAR, monthly_sums

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Built:
    pick: Pick
    array: Array | None
    circuits: tuple[Circuit, ...]
    lines: tuple[Line, ...]
    design: Designs
    plant: Plant
    operation: Operation
    option: Option


def _total(lines: tuple[Line, ...], *roles: str) -> Decimal:
    return sum((line.amount for line in lines if not roles or line.role in roles), Decimal(0))


def _size(value: float, unit: str) -> str:
    """As "3.6 kW" or "550 W"."""
    return f"{float(f'{value:.3g}'):,g} k{unit}" if value >= 1 else f"{1000 * value:.0f} {unit}"


class Describer:
    def __init__(self, study: Study) -> None:
        self._study, self._brief, self._space = study, study.brief, study.space
        self._inputs = study.brief.inputs
        self._built: dict[tuple[Pick, float], Built] = {}
        self._todays_ledger: Ledger | None = None
        self.baseline = self._today() if self._inputs.has_power_today else None
        self._todays_ledger = self.baseline.ledger if self.baseline else None

    def _today(self) -> Option:
        today, hours = self._study.rivals.today, self._inputs.supply.grid_hours
        sources = [f"the grid for {hours:g} hours a day"] if hours else []
        if today.generator:
            running = float(today.operation.generator_hours[0]) / DAYS_PER_YEAR
            sources.append(f"your generator for {round(running, 1):g} hours a day")
        summary = " and ".join(sources)
        return self._option(
            "today", "Today's supply", summary, Decimal(0), today.plant, today.operation, today.generator
        )

    def generator_alone(self) -> Option | None:
        alone, has_grid = self._study.rivals.generator, self._inputs.supply.grid_hours > 0
        if alone is None or not alone.operation.generator_hours[0]:
            return None
        generator, owned = alone.genset.generator, alone.genset.owned
        price = Decimal(0) if owned else sum(bill.charge(1, generator.price, generator.tax_rate), Decimal(0))
        which = (
            "your generator"
            if owned
            else f"a new {generator.rating_va / 1000:g} kVA {generator.fuel} generator"
        )
        summary = f"{which}, run whenever {'the grid is off' if has_grid else 'power is wanted'}"
        title = "Grid and generator" if has_grid else "Generator alone"
        return self._option("generator", title, summary, price, alone.plant, alone.operation, generator)

    def _option(
        self,
        kind: OptionKind,
        title: str,
        summary: str,
        price: Decimal,
        plant: Plant,
        operation: Operation,
        generator: Generator | None,
        sizes: tuple[float, float] = (0.0, 0.0),
    ) -> Option:
        inputs, economics = self._inputs, self._inputs.economics
        ledger = costs.ledger(plant, operation, economics)
        names = (
            "served_fraction",
            "unserved_kwh",
            "unserved_hours",
            "grid_kwh",
            "fuel_litres",
            "generator_hours",
        )
        year = {name: float(getattr(operation, name)[0]) for name in (*names, "solar_share")}
        return Option(
            kind=kind,
            title=title,
            summary=summary,
            pv_kwp=sizes[0],
            battery_kwh=sizes[1],
            total_price=price,
            meets_target=year["unserved_kwh"] <= self._brief.allowed_kwh + 1e-6,
            within_budget=inputs.budget is None or float(price) <= inputs.budget + 1,
            monthly_running_cost=float(costs.monthly_running_costs(plant, operation, economics)[0]),
            life_cycle_cost=ledger.present_worth(),
            cost_per_kwh=costs.cost_per_kwh(ledger, float(operation.served_kwh[0]), economics),
            co2_kg=year["fuel_litres"] * inputs.supply.co2_kg_per_litre(generator.fuel) if generator else 0.0,
            ledger=ledger,
            against_today=measures.appraise(ledger, self._todays_ledger) if self._todays_ledger else None,
            **year,
        )

    def built(self, pick: Pick, price_change: float = 0.0) -> Built:
        if (pick, price_change) not in self._built:
            self._built[pick, price_change] = self._build(pick, price_change)
        return self._built[pick, price_change]

    def _build(self, pick: Pick, price_change: float) -> Built:
        space, stock, brief = self._space, self._study.stock, self._brief
        stack, bank, mode = (
            space.stacks[space.stack_of[pick.pair]],
            space.banks[pick.pair],
            space.modes[pick.mode],
        )
        inverter, count, wiring = stack.inverter, stack.count, stock.wiring
        wired = (
            wiring.battery(inverter, count, bank.voltage_v, bank.parallel, brief.demand.dc_peak_w)
            + wiring.ac_input(inverter, count, mode.changeovers(brief), mode.is_fed)
            + wiring.ac_output(inverter, count)
        )
        items, array = [Item("inverter", inverter, count), Item("battery", bank.battery, bank.units)], None
        if mode.kind != "backup":
            fitted = stock.arrays.fitted(space.layouts[pick.array])
            items, array, wired = [*items, *fitted.items], fitted.array, fitted.wired + wired
        if mode.genset and not mode.genset.owned:
            items.append(Item("generator", mode.genset.generator, 1))
        items += wiring.job(count * inverter.rating_va, array.count if array else 0) + wired.items
        lines = bill.lines_for(items, self._is_typed)

        ratings = space.designs(*pick)
        design = Designs(**{item.name: float(getattr(ratings, item.name)) for item in fields(ratings)})
        plant = self._plant(pick, array, lines, price_change)
        operation = dispatch.simulate(brief.year, design)
        sizes = (
            array.count * array.module.power_w / 1000 if array else 0.0,
            round(bank.units * bank.battery.energy_kwh, 6),
        )
        title = KIND_WORDS[mode.kind]
        if mode.kind == "solar_generator" and mode.grid_reserve is not None:
            title = "Solar with grid and generator"
        generator = mode.genset.generator if mode.genset else None
        option = self._option(
            mode.kind, title, self._summary(pick, *sizes), _total(lines), plant, operation, generator, sizes
        )
        return Built(pick, array, wired.circuits, lines, design, plant, operation, option)

    def _is_typed(self, item: Item) -> bool:
        catalog = self._study.stock.catalog
        listed = {
            "module": catalog.modules,
            "battery": catalog.batteries,
            "inverter": catalog.inverters,
            "controller": catalog.controllers,
            "generator": catalog.generators,
        }
        pinned = item.role in listed and getattr(self._inputs.parts, item.role) is not None
        return self._inputs.exchange_rate is not None or (pinned and item.part not in listed[item.role])

    def _summary(self, pick: Pick, pv_kwp: float, battery_kwh: float) -> str:
        stack, genset = (
            self._space.stacks[self._space.stack_of[pick.pair]],
            self._space.modes[pick.mode].genset,
        )
        each = _size(stack.inverter.rating_va / 1000, "VA")
        article = "an" if each[0] == "8" or each.split()[0] in ("11", "18") else "a"
        parts = [f"{_size(pv_kwp, 'W')} of panels"] if pv_kwp else []
        parts.append(f"{_size(battery_kwh, 'Wh')} of battery")
        parts.append(
            f"{article} {each} inverter" if stack.count == 1 else f"{stack.count} inverters of {each}"
        )
        words = f"{', '.join(parts[:-1])} and {parts[-1]}"
        if genset:
            new = f"a new {genset.generator.rating_va / 1000:g} kVA {genset.generator.fuel} generator"
            words += f", with {'your generator' if genset.owned else new}"
        return words

    def _plant(self, pick: Pick, array: Array | None, lines: tuple[Line, ...], price_change: float) -> Plant:
        space = self._space
        lives = {"inverter": ("Inverter", space.stacks[space.stack_of[pick.pair]].inverter.life_years)}
        if array:
            lives = {"module": ("Panels", array.module.life_years)} | lives
            if array.controller:
                lives["controller"] = ("Charge controller", array.controller.life_years)
        assets = [Asset(name, float(_total(lines, role)), years) for role, (name, years) in lives.items()]
        rest = float(sum(line.amount for line in lines if line.group != "equipment")) + price_change
        battery = space.battery_plant(pick.pair)
        return replace(
            space.modes[pick.mode].plant(self._brief),
            assets=(*assets, Asset("Wiring, mounting and labour", rest, LASTS)),
            battery_price=float(_total(lines, "battery")),
            battery_life_years=float(battery.battery_life_years),
            battery_lifetime_kwh=float(battery.battery_lifetime_kwh),
        )

    def system(self, built: Built) -> System:
        space, brief, design, lines = self._space, self._brief, built.design, built.lines
        pick = built.pick
        stack, bank, mode = (
            space.stacks[space.stack_of[pick.pair]],
            space.banks[pick.pair],
            space.modes[pick.mode],
        )
        hours = dispatch.record(brief.year, design)
        aged = brief.age_factor(built.array.module) if built.array else 1.0
        new = replace(design, pv_kwp=design.pv_kwp / aged, battery_kwh=bank.usable_kwh)
        demand, genset = brief.demand, mode.genset

        def backup_hours(total_kw: float, ac_kw: float) -> float:
            drawn_kw = total_kw + ac_kw * (1 / design.inverter_efficiency - 1) + design.idle_kw
            return float(bank.usable_kwh * design.discharge_efficiency / drawn_kw)

        return System(
            **dict(built.option),
            array=built.array,
            bank=Bank(
                battery=bank.battery,
                count=bank.units,
                series=bank.series,
                parallel=bank.parallel,
                voltage_v=round(bank.voltage_v, 6),
                usable_kwh=bank.usable_kwh,
                life_years=float(costs.battery_life_years(built.plant, built.operation)[0]),
            ),
            inverter=stack.inverter,
            inverter_count=stack.count,
            inverter_va=stack.count * stack.inverter.rating_va,
            inverter_w=stack.count * stack.inverter.continuous_w,
            inverter_surge_w=stack.count * stack.inverter.surge_w,
            generator=GeneratorUse(generator=genset.generator, owned=genset.owned, strategy=mode.strategy)
            if genset
            else None,
            grid_reserve=mode.grid_reserve,
            circuits=built.circuits,
            lines=lines,
            net_price=sum(line.net for line in lines),
            tax=sum(line.tax for line in lines),
            has_sample_prices=any(line.price_is_sample for line in lines),
            has_typed_parts=any(line.typed for line in lines),
            oldest_price_date=min((line.price_date for line in lines if line.price_date), default=None),
            served_fraction_new=float(dispatch.simulate(brief.year, new).served_fraction[0]),
            backup_hours=backup_hours(brief.daily_kwh / 24, demand.ac_daily_kwh / 24),
            backup_hours_at_peak=backup_hours(demand.peak_w / 1000, demand.ac_peak_w / 1000),
            monthly=_monthly(hours),
            worst_week=_worst_week(hours, float(design.battery_kwh)),
            design=design,
            plant=built.plant,
        )


def _rounded(values: Any) -> tuple[float, ...]:
    return tuple(np.round(values, 4).tolist())


def _monthly(hours: Operation) -> Monthly:
    """What is served is shared among the sources by what each put in, since the battery mixes them."""
    put_in = (hours.pv_kwh - hours.spilled_kwh, hours.grid_kwh, hours.generator_kwh - hours.dumped_kwh)
    sources = np.maximum([monthly_sums(hourly) for hourly in put_in], 0.0)
    sources += _ROUNDING * sources.mean(axis=1, keepdims=True)  # a month lived off the battery alone
    solar, grid, generator = (
        sources / np.maximum(sources.sum(axis=0), 1e-300) * monthly_sums(hours.served_kwh)
    )
    return Monthly(
        output_kwh=_rounded(monthly_sums(hours.pv_kwh)),
        load_kwh=_rounded(monthly_sums(hours.load_kwh)),
        solar_kwh=_rounded(solar),
        grid_kwh=_rounded(grid),
        generator_kwh=_rounded(generator),
        unserved_kwh=_rounded(monthly_sums(hours.unserved_kwh)),
    )


def _worst_week(hours: Operation, usable_kwh: float) -> Week:
    """The week with the most unserved; or else the most from the generator; or else the lowest charge."""

    def weekly(hourly: Any) -> Any:
        return np.convolve(hourly.reshape(-1, 24).sum(axis=1), np.ones(7), "valid").round(9)

    first = int(
        np.lexsort((weekly(hours.stored_kwh), -weekly(hours.generator_kwh), -weekly(hours.unserved_kwh)))[0]
    )
    week = slice(24 * first, 24 * (first + 7))
    return Week(
        first_day=first,
        charge_fraction=_rounded(np.minimum(hours.stored_kwh[week] / usable_kwh, 1.0)),
        load_kw=_rounded(hours.load_kwh[week]),
        pv_kw=_rounded(hours.pv_kwh[week]),
        unserved_kw=_rounded(hours.unserved_kwh[week]),
    )
