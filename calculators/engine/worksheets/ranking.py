"""One load in many towns, by the amp-hour method, from the cheapest energy to the dearest."""

from collections.abc import Sequence

from calculators.engine.climate.site import Site
from calculators.engine.power.demand import demand_year
from calculators.engine.schema import MAX_TEXT_LENGTH, InputError, Result, Step, field
from calculators.engine.working import Working
from calculators.engine.worksheets import amp_hour, check, costing
from calculators.engine.worksheets.amp_hour import AmpHourSizing
from calculators.engine.worksheets.inputs import Counts
from calculators.engine.worksheets.parts import Shelf
from calculators.engine.worksheets.standalone import SeasonalInput
from calculators.engine.worksheets.sun import SUN_PLANE_WORDS, Sun, SunPlane, off_grid_array

MAX_CHOSEN_TOWNS = 100
MAX_TOWNS = 1000
# Each needs a year of hourly weather.
MAX_TILTED_TOWNS = 200


class RankInput(SeasonalInput):
    country: str | None = field(
        "Country", None, max_length=MAX_TEXT_LENGTH, help="Every town that the catalog has in it is ranked."
    )
    towns: tuple[Site, ...] = field(
        "Chosen towns", (), max_length=MAX_CHOSEN_TOWNS, help="With a country, these are added to its towns."
    )
    sun_plane: SunPlane = field("Count the sun that falls on", "horizontal", choices=SUN_PLANE_WORDS)


class RankedTown(Result):
    rank: int
    town: str
    sun_hours: float
    month: int | None
    modules: int
    batteries: int
    initial_cost: float
    life_cycle_cost: float
    unit_cost_per_kwh: float
    levelised_cost_per_kwh: float
    unrounded_unit_cost_per_kwh: float  # with fractions of parts; it breaks ties


class RankResult(Result):
    towns: tuple[RankedTown, ...]
    left_out: tuple[str, ...]  # too little sun for the method
    # The rest is for the cheapest town.
    location: Site
    sizing: AmpHourSizing
    cost: costing.LifeCycle
    steps: tuple[Step, ...]
    check: check.Check


def _with_sun(inputs: RankInput, sites: Sequence[Site]) -> tuple[list[tuple[Site, Sun]], list[str]]:
    path = "country" if inputs.country else "towns"
    if not sites:
        raise InputError("country", "Give a country, or choose some towns.")
    most = MAX_TOWNS if inputs.sun_plane == "horizontal" else MAX_TILTED_TOWNS
    if len(sites) > most:
        raise InputError(
            path, f"That makes {len(sites):,} towns, and at most {most:,} can be ranked this way."
        )
    sunny, dark = [], []
    for site in sites:
        try:
            sunny.append((site, amp_hour.least_sun(inputs, site, inputs.months)))
        except InputError:
            dark.append(site.name)
    if not sunny:
        raise InputError(
            path, "No town has the one peak sun hour a day that the method needs in these months."
        )
    return sunny, dark


def rank_towns(inputs: RankInput, shelf: Shelf, country_towns: Sequence[Site] = ()) -> RankResult:
    all_year = demand_year(inputs.loads)
    demand, yearly_kwh = inputs.in_season(all_year), all_year.daily_kwh * inputs.days_of_use
    sunny, dark = _with_sun(inputs, list(dict.fromkeys([*country_towns, *inputs.towns])))
    # The parts that suit the middle town serve in all, so that only the sun differs.
    middle = sorted((sun for _, sun in sunny), key=lambda sun: sun.hours)[len(sunny) // 2]
    fixed = inputs.model_copy(update=amp_hour.fit(inputs, shelf, demand, middle, Counts()).fixed_in())
    entries = []
    for site, sun in sunny:
        kit = amp_hour.fit(fixed, shelf, demand, sun, Counts(), refuse_oversized=False)
        cost = costing.life_cycle(costing.kit_ledger(inputs, kit), yearly_kwh, inputs.inflation)
        unrounded = costing.kit_ledger(inputs, kit, whole_parts=False).present_worth()
        entries.append((site, sun, kit, cost, unrounded))
    entries.sort(key=lambda entry: (entry[3].life_cycle_cost, entry[4], entry[0].name))
    towns = tuple(
        RankedTown(
            rank=rank,
            town=site.name,
            sun_hours=sun.hours,
            month=sun.month,
            modules=kit.modules.count,
            batteries=kit.batteries.count,
            initial_cost=cost.initial_cost,
            life_cycle_cost=cost.life_cycle_cost,
            unit_cost_per_kwh=cost.unit_cost_per_kwh,
            levelised_cost_per_kwh=cost.levelised_cost_per_kwh,
            unrounded_unit_cost_per_kwh=unrounded / (yearly_kwh * inputs.horizon_years),
        )
        for rank, (site, sun, kit, cost, unrounded) in enumerate(entries, 1)
    )
    site, sun, kit, cost, _ = entries[0]
    work = Working()
    costing.show_life_cycle(work, inputs, cost, yearly_kwh)
    return RankResult(
        towns=towns,
        left_out=tuple(dark),
        location=site,
        sizing=amp_hour.explain(inputs, kit, sun, Counts()),
        cost=cost,
        steps=work.steps,
        check=check.simulate(kit, demand, off_grid_array(site, inputs.array)),
    )
