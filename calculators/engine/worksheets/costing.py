"""A kit's life on the ledger, and the working read back from it."""

from calculators.engine.economics import discounting
from calculators.engine.economics.ledger import Entry, Kind, Ledger
from calculators.engine.schema import Result
from calculators.engine.working import Working, figure, terms
from calculators.engine.worksheets.inputs import KitInput, LifeCycleInput
from calculators.engine.worksheets.kit import Kit

_MOST_YEARS_LISTED = 6


class ComponentCost(Result):
    """`replacements`, `running` and `salvage` are present worths. With `initial` they make the whole."""

    component: str
    initial: float
    replacement_count: int
    replacements: float
    running: float
    salvage: float
    life_cycle_cost: float


class LifeCycle(Result):
    initial_cost: float
    life_cycle_cost: float
    annualised_cost: float
    unit_cost_per_kwh: float  # over the undiscounted kWh
    levelised_cost_per_kwh: float  # in today's money
    components: tuple[ComponentCost, ...]
    ledger: Ledger


def labour(inputs: KitInput, parts_price: float) -> float:
    return inputs.labour_share * parts_price if inputs.labour is None else inputs.labour


def empty_ledger(inputs: LifeCycleInput) -> Ledger:
    return Ledger(
        discount_rate=inputs.discount_rate, horizon_years=inputs.horizon_years, timing=inputs.timing
    )


def buy(
    ledger: Ledger,
    inputs: LifeCycleInput,
    name: str,
    price: float,
    life_years: float,
    again: float | None = None,
) -> Ledger:
    """Record a purchase, its replacements (at the price `again`, if that differs) and its salvage."""
    share = {"none": 0.0, "life_left": None, "share_of_capital": inputs.salvage_share}[inputs.salvage]
    return ledger.part(
        name, price, life_years, replacement_cost=again, escalation=inputs.inflation, salvage_share=share
    )


def kit_ledger(inputs: LifeCycleInput, kit: Kit, *, whole_parts: bool = True) -> Ledger:
    """Without `whole_parts`, it buys the fractions that the method asks for."""
    ledger, prices = empty_ledger(inputs), {}
    for name, line in kit.lines.items():
        prices[name] = line.price if whole_parts else line.unrounded * line.part.price_with_tax
        ledger = buy(ledger, inputs, name, prices[name], line.life_years)
    balance = inputs.balance_of_system_share * prices["Modules"]
    ledger = buy(ledger, inputs, "Balance of system", balance, kit.modules.life_years)
    parts_price = sum(prices.values())
    upkeep = inputs.upkeep_share * parts_price if inputs.upkeep_per_year is None else inputs.upkeep_per_year
    ledger = ledger.once("Labour", Kind.CAPITAL, labour(inputs, parts_price))
    return ledger.yearly("Upkeep", Kind.UPKEEP, upkeep, inputs.inflation)


def _component(ledger: Ledger, name: str) -> ComponentCost:
    entries = [entry for entry in ledger.entries if entry.component == name]

    def worth(*kinds: Kind) -> float:
        return sum(ledger.worth_of(entry) for entry in entries if entry.kind in kinds)

    return ComponentCost(
        component=name,
        initial=worth(Kind.CAPITAL),
        replacement_count=sum(len(entry.years) for entry in entries if entry.kind == Kind.REPLACEMENT),
        replacements=worth(Kind.REPLACEMENT),
        running=worth(Kind.UPKEEP, Kind.FUEL),
        salvage=worth(Kind.SALVAGE),
        life_cycle_cost=worth(*Kind),
    )


def life_cycle(ledger: Ledger, yearly_kwh: float, inflation: float) -> LifeCycle:
    cost = ledger.present_worth()
    return LifeCycle(
        initial_cost=ledger.present_worth(kind=Kind.CAPITAL),
        life_cycle_cost=cost,
        annualised_cost=ledger.annualised_cost(),
        unit_cost_per_kwh=cost / (yearly_kwh * ledger.horizon_years),
        levelised_cost_per_kwh=ledger.levelised_cost(yearly_kwh, inflation) or 0.0,
        components=tuple(_component(ledger, name) for name in ledger.by_component()),
        ledger=ledger,
    )


def _show_entry(work: Working, ledger: Ledger, entry: Entry, escalation: float) -> None:
    worth, years = ledger.worth_of(entry), entry.years
    if entry.kind == Kind.SALVAGE:
        work.step(
            f"{entry.component}: salvage",
            "worth at the end ÷ (1 + discount rate)^years",
            "{} ÷ {}^{}",
            *(-entry.amounts[0], 1 + ledger.discount_rate, years[0]),
            value=-worth,
            unit="money",
        )
    elif entry.kind == Kind.REPLACEMENT:
        listed = [f"{year:.4g}" for year in years]
        if len(listed) > _MOST_YEARS_LISTED:
            listed[3:-1] = ["…"]
        today = entry.amounts[0] / float(discounting.escalation_factor(escalation, years[0]))
        work.step(
            f"{entry.component}: {len(years):,} more {'time' if len(years) == 1 else 'times'}",
            "price × ((1 + price rise) ÷ (1 + discount rate))^n, summed over the years n when it is paid",
            "{} × ({} ÷ {})^n, n = " + ", ".join(listed),
            *(today, 1 + escalation, 1 + ledger.discount_rate),
            value=worth,
            unit="money",
        )
    else:
        rate, horizon = ledger.discount_rate, ledger.horizon_years
        factor = float(discounting.yearly_factor(rate, horizon, escalation, ledger.timing))
        work.step(
            entry.component,
            "cost a year × present-worth factor",
            "{} × {}",
            *(worth / factor, factor),
            value=worth,
            unit="money",
            note=f"The factor is for {horizon} years, discounted at {figure(100 * rate)} % "
            f"with prices rising {figure(100 * escalation)} %.",
        )


def show_net_present_value(work: Working, cost: LifeCycle, generator_cost: LifeCycle) -> None:
    work.step(
        "Net present value",
        "life-cycle cost of the generator alone − this life-cycle cost",
        "{} − {}",
        *(generator_cost.life_cycle_cost, cost.life_cycle_cost),
        value=generator_cost.life_cycle_cost - cost.life_cycle_cost,
        unit="money",
        note="The internal rate of return is the discount rate at which this is zero.",
    )


def show_life_cycle(
    work: Working, inputs: LifeCycleInput, cost: LifeCycle, yearly_kwh: float, fuel_escalation: float = 0.0
) -> None:
    ledger = cost.ledger
    bought = [entry for entry in ledger.entries if entry.kind == Kind.CAPITAL]
    work.step(
        "Initial cost",
        " + ".join(entry.component.lower() for entry in bought) or "nothing is paid at the start",
        terms(entry.amounts[0] for entry in bought),
        value=cost.initial_cost,
        unit="money",
    )
    for entry in ledger.entries:
        if entry.kind != Kind.CAPITAL:
            _show_entry(work, ledger, entry, fuel_escalation if entry.kind == Kind.FUEL else inputs.inflation)
    kinds = (Kind.CAPITAL, Kind.UPKEEP, Kind.FUEL, Kind.REPLACEMENT, Kind.SALVAGE)
    work.step(
        "Life-cycle cost",
        "initial cost + upkeep + fuel + replacements − salvage, each at present worth",
        "{} + {} + {} + {} − {}",
        *(abs(ledger.present_worth(kind=kind)) for kind in kinds),
        value=cost.life_cycle_cost,
        unit="money",
    )
    work.step(
        "Unit energy cost",
        "life-cycle cost ÷ (kWh a year × years)",
        "{} ÷ ({} × {})",
        *(cost.life_cycle_cost, yearly_kwh, inputs.horizon_years),
        value=cost.unit_cost_per_kwh,
        unit="money/kWh",
    )
    work.step(
        "Levelised cost",
        "life-cycle cost ÷ (kWh a year × present-worth factor)",
        "{} ÷ ({} × {})",
        cost.life_cycle_cost,
        yearly_kwh,
        float(discounting.yearly_factor(inputs.discount_rate, inputs.horizon_years, inputs.inflation)),
        value=cost.levelised_cost_per_kwh,
        unit="money/kWh",
        note="This is the figure to set against a tariff: it discounts the energy as it does the money.",
    )
