"""Run a batch of designs through a year, hour by hour, or record the hours of one."""

from dataclasses import dataclass, fields, replace
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import GetPydanticSchema

from calculators.engine.power.demand import Demand
from calculators.engine.power.grid import grid_thresholds
from calculators.engine.power.parts import Generator
from calculators.engine.power.supply import Supply, hours_of_day
from calculators.engine.year import DAYS_PER_YEAR, Floats

# One value for a whole batch, or one for each design. A stored result holds single values.
Values = Annotated[float | Floats, GetPydanticSchema(lambda _, handler: handler(float))]

# The two sides of the energy balance, without the load and the converters' loss.
_COMES, _GOES = ("pv", "grid", "generator", "discharge", "unserved"), ("charge", "spilled", "dumped")
# Finite, because JSON has no infinity.
NO_LIMIT_KW = 1e12


@dataclass(frozen=True)
class Conditions:
    """The hours that every design in a batch lives through."""

    sun_kw_per_kwp: Floats
    ac_kw: Floats
    dc_kw: Floats
    grid_thresholds: Floats  # an hour has grid power if its threshold is under the design's hours a day
    generator_may_run: NDArray[np.bool_]


@dataclass(frozen=True, kw_only=True)
class Designs:
    """The ratings that decide how systems run. Left out, a part is absent and a converter is perfect."""

    pv_kwp: Values = 0.0
    controller_kw: Values = NO_LIMIT_KW  # at its output
    controller_efficiency: Values = 1.0
    battery_kwh: Values = 0.0  # usable
    charge_kw: Values = NO_LIMIT_KW
    discharge_kw: Values = NO_LIMIT_KW
    charge_efficiency: Values = 1.0
    discharge_efficiency: Values = 1.0
    inverter_kw: Values = NO_LIMIT_KW
    inverter_efficiency: Values = 1.0
    idle_kw: Values = 0.0
    charger_kw: Values = 0.0  # at its DC output
    charger_efficiency: Values = 1.0
    grid_hours_per_day: Values = 0.0
    # The grid charges the battery up to this share; above it, the battery serves the load before the grid.
    grid_reserve: Values = 1.0
    generator_kw: Values = 0.0
    generator_min_load: Values = 0.0
    fuel_idle_l_per_h: Values = 0.0
    fuel_l_per_kwh: Values = 0.0
    # Cycle charging runs the generator between these shares of usable charge. Both zero: load following.
    cycle_start: Values = 0.0
    cycle_stop: Values = 0.0
    load_scale: Values = 1.0

    def with_generator(self, generator: Generator, derate: float = 1.0) -> Self:
        """`derate` is the share of its power that heat and height leave. It idles as thirstily as ever."""
        rated_kw = generator.continuous_w / 1000
        return replace(
            self,
            generator_kw=rated_kw * derate,
            generator_min_load=generator.min_load_fraction,
            fuel_idle_l_per_h=generator.idle_l_per_h_per_kw * rated_kw,
            fuel_l_per_kwh=generator.slope_l_per_kwh,
        )


@dataclass(frozen=True)
class Operation:
    """A year's totals for each design, or each hour's for one.

    pv + grid + generator + discharge = served + charge + spilled + dumped + converter loss.
    """

    load_kwh: Floats
    unserved_kwh: Floats
    unserved_hours: Floats
    pv_kwh: Floats  # all that the controller could deliver
    spilled_kwh: Floats  # the part of that with nowhere to go
    grid_kwh: Floats
    generator_kwh: Floats
    dumped_kwh: Floats  # the part of that made only to hold the generator's least load
    generator_hours: Floats
    fuel_litres: Floats
    charge_kwh: Floats  # at the battery's terminals
    discharge_kwh: Floats
    converter_loss_kwh: Floats  # in inverter and charger, with the idle draw
    stored_kwh: Floats  # usable charge at the end

    @property
    def served_kwh(self) -> Floats:
        return np.maximum(self.load_kwh - self.unserved_kwh, 0.0)

    @property
    def served_fraction(self) -> Floats:
        return 1 - _share(self.unserved_kwh, self.load_kwh)

    @property
    def throughput_kwh(self) -> Floats:
        return (self.charge_kwh + self.discharge_kwh) / 2

    @property
    def solar_share(self) -> Floats:
        """The sun's part of all the energy put to use."""
        solar = self.pv_kwh - self.spilled_kwh
        return _share(solar, solar + self.grid_kwh + self.generator_kwh - self.dumped_kwh)


def _share(part: Floats, whole: Floats) -> Floats:
    return np.clip(np.divide(part, whole, out=np.zeros_like(part), where=whole > 0), 0.0, 1.0)


def conditions(demand: Demand, sun_kw_per_kwp: Floats, supply: Supply) -> Conditions:
    quiet = hours_of_day(supply.quiet_hours)
    may_run = np.tile([hour not in quiet for hour in range(24)], DAYS_PER_YEAR)
    return Conditions(sun_kw_per_kwp, demand.ac_kw, demand.dc_kw, grid_thresholds(supply), may_run)


def direct_supply(grid_hours_per_day: Values = 0.0) -> Designs:
    """Loads fed straight from grid or generator, with no inverter. DC appliances use their own adapters."""
    return Designs(inverter_kw=0.0, charger_kw=NO_LIMIT_KW, grid_hours_per_day=grid_hours_per_day)


def simulate(year: Conditions, designs: Designs) -> Operation:
    """The year's totals, one for each design."""
    return _operate(year, designs, hourly=False)


def record(year: Conditions, design: Designs) -> Operation:
    """Each hour of one design."""
    return _operate(year, design, hourly=True)


def warm_up() -> None:
    """Compile the kernel, or load it from disk, so that no client waits for that."""
    hour = np.zeros(1)
    simulate(Conditions(hour, hour, hour, hour, np.zeros(1, dtype=bool)), Designs())


def _operate(year: Conditions, designs: Designs, hourly: bool) -> Operation:
    from calculators.engine.power import dispatch_kernel as kernel

    given = {item.name: getattr(designs, item.name) for item in fields(designs)}
    # A generator that cannot charge the battery would wait for ever for it to fill.
    can_charge = np.minimum(designs.charger_kw, designs.charge_kw) > 0
    given["cycle_stop"] = designs.cycle_stop * can_charge
    given["cycle_start"] = np.minimum(designs.cycle_start, given["cycle_stop"])
    (count,) = np.broadcast_shapes((1,), *{np.shape(value) for value in given.values()})
    if hourly and count != 1:
        raise ValueError("Hours are recorded for one design at a time.")
    ratings = np.empty((len(kernel.RATINGS), count))
    for row, name in zip(ratings, kernel.RATINGS, strict=True):
        row[:] = given[name]

    # Copies have one type whatever the originals', so the kernel is compiled once.
    sun, ac_kw, dc_kw, thresholds = np.array(
        [year.sun_kw_per_kwp, year.ac_kw, year.dc_kw, year.grid_thresholds], dtype=float
    )
    may_run = np.array(year.generator_may_run, dtype=bool)
    if may_run.shape != sun.shape:
        raise ValueError("Every series in a year has the same number of hours.")
    columns = np.empty((len(kernel.TOTALS), sun.size if hourly else count))
    kernel.run(sun, ac_kw, dc_kw, thresholds, may_run, ratings, columns, hourly)

    totals = dict(zip(kernel.TOTALS, np.maximum(columns, 0.0), strict=True))
    load_kw = ac_kw + dc_kw
    load_kwh = designs.load_scale * (load_kw if hourly else np.full(count, load_kw.sum()))
    if not hourly:
        came, went = (sum(totals[f"{name}_kwh"] for name in names) for names in (_COMES, _GOES))
        totals["converter_loss_kwh"] = np.maximum(came - went - load_kwh, 0.0)
    return Operation(
        load_kwh=load_kwh,
        fuel_litres=designs.fuel_idle_l_per_h * totals["generator_hours"]
        + designs.fuel_l_per_kwh * totals["generator_kwh"],
        **totals,
    )
