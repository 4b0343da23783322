"""One random system, set up alike for Microgrids.py and for our engine."""

from dataclasses import dataclass

import microgrids
import numpy as np

from calculators.engine.power.costs import Asset, Economics, Plant
from calculators.engine.power.dispatch import Conditions, Designs
from calculators.engine.year import HOURS_PER_YEAR


@dataclass(frozen=True)
class Pair:
    theirs: microgrids.Microgrid
    year: Conditions
    design: Designs
    plant: Plant
    economics: Economics


def random_sun(random):
    height = np.maximum(np.sin((np.arange(HOURS_PER_YEAR) % 24 - 5.5) * np.pi / 12), 0)
    return height * np.repeat(random.uniform(0.15, 1, 365), 24) * random.uniform(0.8, 1, HOURS_PER_YEAR)


def random_pair(seed):
    random = np.random.default_rng(seed)
    between = random.uniform
    size_kw = 10 ** between(-1, 2)
    sun = random_sun(random)
    load_kw = size_kw * np.tile(between(0.1, 1, 24), 365) * between(0.5, 1.5, HOURS_PER_YEAR)
    # Their battery starts empty, ours as the year leaves it. A heavy last night makes the two the same.
    load_kw[-6:] = 100 * size_kw
    upkeep = between(0, 0.03)
    pv_price, battery_price, floor = between(500, 1500), between(150, 600), between(0, 0.5)
    pv = microgrids.Photovoltaic(
        size_kw * between(0.5, 6), sun, pv_price, upkeep * pv_price, between(12, 30), between(0.7, 1)
    )
    battery = microgrids.Battery(
        *(size_kw * between(0.5, 15), battery_price, upkeep * battery_price),
        lifetime_calendar=between(4, 15),
        lifetime_cycles=between(500, 5000),
        charge_rate=between(0.1, 1),
        discharge_rate=between(0.2, 1),
        loss_factor=between(0, 0.1),
        SoC_min=floor,
        SoC_ini=floor,
    )
    generator = microgrids.DispatchableGenerator(
        power_rated=size_kw * between(0.3, 1.6),
        fuel_intercept=between(0, 0.1),
        fuel_slope=between(0.2, 0.4),
        fuel_price=between(0.5, 2),
        investment_price=between(200, 600),
        om_price_hours=between(0, 0.05),
        lifetime_hours=between(3000, 30_000),
    )
    project = microgrids.Project(lifetime=int(random.integers(5, 31)), discount_rate=between(0, 0.2))
    kwh, kw = battery.energy_rated, generator.power_rated
    return Pair(
        theirs=microgrids.Microgrid(project, load_kw, generator, battery, {"pv": pv}),
        year=Conditions(
            sun * pv.derating_factor, load_kw, 0 * load_kw, np.ones(sun.size), np.ones(sun.size, dtype=bool)
        ),
        design=Designs(
            pv_kwp=pv.power_rated,
            battery_kwh=kwh * (1 - floor),
            charge_kw=kwh * battery.charge_rate,
            discharge_kw=kwh * battery.discharge_rate,
            charge_efficiency=1 - battery.loss_factor,
            discharge_efficiency=1 / (1 + battery.loss_factor),
            generator_kw=kw,
            fuel_idle_l_per_h=kw * generator.fuel_intercept,
            fuel_l_per_kwh=generator.fuel_slope,
        ),
        plant=Plant(
            assets=(Asset("Modules", pv.power_rated * pv_price, pv.lifetime),),
            battery_price=kwh * battery_price,
            battery_life_years=battery.lifetime_calendar,
            battery_lifetime_kwh=kwh * battery.lifetime_cycles,
            generator_price=kw * generator.investment_price,
            generator_life_h=generator.lifetime_hours,
            generator_upkeep_per_h=kw * generator.om_price_hours,
            fuel_price_per_litre=generator.fuel_price,
        ),
        economics=Economics(
            horizon_years=project.lifetime, discount_rate=project.discount_rate, upkeep_fraction=upkeep
        ),
    )
