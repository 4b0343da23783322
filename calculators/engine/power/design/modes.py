"""The ways in which a system can be connected and run."""

from dataclasses import dataclass, replace

from calculators.engine.power.costs import Plant
from calculators.engine.power.design import matching
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.dispatch import Designs
from calculators.engine.power.parts import Generator, Inverter
from calculators.engine.power.system_inputs import Strategy, SystemKind

_GRID_RESERVES = (1.0, 0.5, 0.2)
_STRATEGIES: tuple[Strategy, ...] = ("load_following", "cycle_charging")


@dataclass(frozen=True)
class Genset:
    """A generator at the site, owned or to be bought."""

    generator: Generator
    owned: bool
    fuel_price: float

    def in_design(self, design: Designs, brief: Brief) -> Designs:
        # The client's own set is known to run their load as it is, whatever the heat.
        return design.with_generator(self.generator, 1.0 if self.owned else brief.generator_derate)

    def in_plant(self, plant: Plant, brief: Brief) -> Plant:
        life_left = brief.inputs.supply.generator_life_left if self.owned else 0.0
        return plant.with_generator(self.generator, self.fuel_price, life_left)


@dataclass(frozen=True)
class Mode:
    kind: SystemKind
    grid_reserve: float | None = None  # None: not connected to the grid
    genset: Genset | None = None
    strategy: Strategy = "load_following"

    @property
    def is_fed(self) -> bool:
        return self.grid_reserve is not None or self.genset is not None

    def changeovers(self, brief: Brief) -> int:
        """One for each supply at the site, used or not: any of them could be fed back into."""
        supply = brief.inputs.supply
        return (supply.grid_hours > 0) + (supply.has_generator or self.genset is not None)

    def suits(self, inverter: Inverter, brief: Brief) -> bool:
        """With no charger, only the sun fills the battery, and the inverter has no levels to be set."""
        control = brief.inputs.control
        return bool(inverter.charger_a) or (
            self.kind != "backup"
            and self.grid_reserve in (None, 1.0, control.grid_reserve)
            and self.strategy in ("load_following", control.strategy)
        )

    def design(self, brief: Brief) -> Designs:
        design, control = Designs(), brief.inputs.control
        if self.grid_reserve is not None:
            design = Designs(
                grid_hours_per_day=brief.inputs.supply.grid_hours, grid_reserve=self.grid_reserve
            )
        if self.strategy == "cycle_charging":
            design = replace(design, cycle_start=control.cycle_start, cycle_stop=control.cycle_stop)
        return self.genset.in_design(design, brief) if self.genset else design

    def plant(self, brief: Brief) -> Plant:
        plant = Plant(grid_price_per_kwh=brief.inputs.supply.tariff_per_kwh)
        return self.genset.in_plant(plant, brief) if self.genset else plant


def generator_fault(generator: Generator, brief: Brief, margin: float) -> str | None:
    factor, derate = brief.inputs.electrical.power_factor, brief.generator_derate
    return matching.phase_fault(generator, brief.phases) or matching.power_fault(
        generator, 1, brief.demand.peak_w, factor, margin, derate
    )


def modes_for(brief: Brief, gensets: list[Genset]) -> tuple[Mode, ...]:
    """A system with a generator uses any grid too. With no panels, the grid keeps the battery full."""
    inputs = brief.inputs
    control, has_grid = inputs.control, inputs.supply.grid_hours > 0
    reserves = _GRID_RESERVES if control.grid_reserve is None else (control.grid_reserve,)
    strategies = (control.strategy,) if control.strategy else _STRATEGIES
    beside = reserves if has_grid else (None,)
    modes = []
    if inputs.parts.module_count != 0:
        modes.append(Mode("solar"))
        modes += [Mode("solar_grid", reserve) for reserve in reserves if has_grid]
        modes += [
            Mode("solar_generator", r, genset, s) for genset in gensets for r in beside for s in strategies
        ]
    if not inputs.parts.wants_panels:
        modes += [Mode("backup", reserves[0])] if has_grid else []
        modes += [
            Mode("backup", beside[0], genset, strategy) for genset in gensets for strategy in strategies
        ]
    return tuple(modes)
