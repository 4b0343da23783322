"""A system, told in a client's words."""

import math

from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import Option, PriceInForce, System, SystemResult
from calculators.engine.year import MONTH_NAMES
from calculators.reports.formats import Formats, counted, day, number, percent
from catalog.readers import errors

_MOST_NAMED = 12
_DAYS_FROM_HOURS = 48


def listed(items: list[str]) -> str:
    """As in "a, b and c", however many."""
    return errors.listed(items, most=len(items))


def share_met(fraction: float) -> float:
    """Rounded down, so that 99.96 % is never promised as 100 %."""
    return math.floor(fraction * 1000 + 1e-6) / 1000


def duration(hours: float) -> str:
    if hours >= _DAYS_FROM_HOURS:
        return counted(round(hours / 24, 1), "day")
    if hours < 1:
        return counted(int(hours * 60), "minute")
    return counted(round(hours, 1 if hours < 10 else 0), "hour")


def payback(option: Option) -> str:
    years = option.against_today.payback_years if option.against_today else None
    if years is None:
        return "Never"
    return counted(max(1, round(12 * years)), "month") if years < 1 else counted(round(years, 1), "year")


def parts(system: System) -> str:
    """As in "6 solar panels (3.6 kW), 2 batteries (10.2 kWh) and 1 inverter (5 kVA)"."""
    named = [
        f"{counted(system.bank.count, 'battery', 'batteries')} ({number(system.battery_kwh)}\u00a0kWh)",
        f"{counted(system.inverter_count, 'inverter')} ({number(system.inverter_va / 1000)}\u00a0kVA)",
    ]
    if system.array:
        named.insert(0, f"{counted(system.array.count, 'solar panel')} ({number(system.pv_kwp)}\u00a0kW)")
    if system.generator and not system.generator.owned:
        named.append(f"a generator ({number(system.generator.generator.rating_va / 1000)}\u00a0kVA)")
    return listed(named)


def answer(inputs: SystemInput, result: SystemResult) -> str:
    system, formats = result.recommended, Formats(inputs.currency)
    offer = f"{parts(system)}, for {formats.money(system.total_price)} installed"
    met = f"meets {percent(share_met(system.served_fraction))} of your use"
    if not system.meets_target:
        met = met.replace("meets", "meets only")
    if result.baseline is None or system.against_today is None:
        return f"{offer}. It {met}."
    gain = formats.estimate(abs(system.against_today.npv))
    span = f"over {counted(inputs.economics.horizon_years, 'year')}"
    if result.verdict == "keep":
        return f"Keep what you have: it is {gain} cheaper {span}. If you still want a system: {offer}."
    if result.verdict == "more_power":
        today = percent(share_met(result.baseline.served_fraction))
        return f"{offer}. It {met}, against {today} today, and costs {gain} more {span}."
    if system.against_today.payback_years is None:
        return f"{offer}. It {met}, and is {gain} cheaper {span}, counting what its parts are then worth."
    return f"{offer}. It {met}, and pays for itself in {payback(system)}."


def brief(inputs: SystemInput, result: SystemResult) -> str:
    price = Formats(inputs.currency).money(result.recommended.total_price)
    return f"Keep what you have, or {price}" if result.verdict == "keep" else f"{price} installed"


def what_it_runs(inputs: SystemInput, result: SystemResult) -> str:
    used = [load for load in inputs.loads if load.daily_wh > 0]
    names = [load.name if load.quantity == 1 else f"{load.quantity:,} × {load.name}" for load in used]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    if inputs.profile:
        names.append(f"the metered load ({inputs.profile.name})")
    return (
        f"{listed(names)}. Together they use {number(result.load.daily_kwh)}\u00a0kWh a day. "
        "A kWh is one “unit” on a prepaid meter."
    )


def helped_by(system: System) -> str:
    """Which other supplies the promised share rests on; nothing if none."""
    helpers = ["the grid"] * (system.grid_kwh > 0)
    if system.generator and system.generator_hours > 0:
        whose = "your" if system.generator.owned else "the"
        helpers.append(f"{whose} generator for about {counted(round(system.generator_hours), 'hour')} a year")
    return f"with {listed(helpers)}" if helpers else ""


def shortfall(inputs: SystemInput, result: SystemResult) -> str:
    short, formats = result.shortfall, Formats(inputs.currency)
    if short is None:
        return ""
    cause = {
        "budget": "Your budget does not buy enough for everything.",
        "chosen_parts": "The parts you chose are too small for everything.",
        "catalog": "The largest system we can build is too small for everything.",
    }[short.cause]
    told = [
        cause,
        f"You would go without {number(short.unserved_kwh_per_day)}\u00a0kWh on an average day, "
        f"and most in {MONTH_NAMES[short.worst_month]}.",
    ]
    if short.leave_off:
        told.append(f"It is enough if you leave off: {listed(list(short.leave_off))}.")
    if short.price_to_meet_target is not None:
        told.append(f"A system that carries it all starts at {formats.estimate(short.price_to_meet_target)}.")
    return " ".join(told)


def price_note(system: System) -> str:
    note = "installed, with tax"
    if system.oldest_price_date:
        note += f"; prices from {day(system.oldest_price_date)}"
    return note


def _origin(price: PriceInForce) -> str:
    if price.price_date is None:
        return "as you typed it"
    return f"{'a sample price, ' if price.price_is_sample else ''}{day(price.price_date)}"


def energy_prices(inputs: SystemInput, result: SystemResult, *options: Option | None) -> str:
    """The prices that these options' costs rest on."""
    formats, shown = Formats(inputs.currency), [option for option in options if option]
    prices = [
        f"{price.kind} at {formats.money(price.price)} a {'kWh' if price.kind == 'grid' else 'litre'} "
        f"({_origin(price)})"
        for price in result.energy_prices
        if any(option.grid_kwh if price.kind == "grid" else option.fuel_litres for option in shown)
    ]
    return f"Reckoned with {listed(prices)}." if prices else ""
