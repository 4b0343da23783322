"""A system in a client's words: what it is, what it runs, for how long, and what it saves."""

import re
from collections.abc import Iterator

from django.utils.text import Truncator

from calculators.definitions import risk, system_risk
from calculators.definitions.system import words
from calculators.engine.power.loads import Load
from calculators.engine.power.system import carried
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import System, SystemResult
from calculators.engine.schema import Input
from calculators.engine.year import DAYS_PER_YEAR
from calculators.fields import specs
from calculators.forms.values import as_text
from calculators.quotations.document import Highlight, Summary
from calculators.registry import Json
from calculators.reports.formats import Formats, counted, number, percent
from calculators.sources.system import defaults

_MAX_NAMED_LOADS = 14
_MAX_NAME_LENGTH = 40
# A client may edit these, and they move the safety margins or the savings that the installer signs for.
_ASSUMED = ("electrical", "control", "ageing", "economics", "risk_ranges")


def system_sentence(system: System) -> str:
    parts = re.sub(r"(?<=\d) ", "\u00a0", words.parts(system))  # a count stays on the line of its noun
    return f"{system.title}: {parts}."


def promise(result: SystemResult) -> str:
    system = result.recommended
    met = " ".join(
        filter(
            None, [f"{percent(words.share_met(system.served_fraction))} of your use", words.helped_by(system)]
        )
    )
    return (
        f"Allowing for wear, it meets {met}. On its own, a full new battery lasts about "
        f"{words.duration(system.backup_hours)} at your average use, or "
        f"{words.duration(system.backup_hours_at_peak)} at your busiest."
    )


def cautions(inputs: SystemInput, result: SystemResult) -> tuple[str, ...]:
    """What a client must know before agreeing."""
    if result.shortfall is None:
        return ()
    return tuple(filter(None, [words.shortfall(inputs, result), not_carried(inputs, result)]))


def not_carried(inputs: SystemInput, result: SystemResult) -> str:
    names = [inputs.loads[row].name for row in result.shortfall.left_out] if result.shortfall else []
    return f"This system cannot run: {words.listed(names)}." if names else ""


def _use(load: Load) -> str:
    days = f", {counted(load.days_per_week, 'day')} a week" if load.days_per_week < 7 else ""
    time = "all day" if load.hours_on == 24 else f"{words.duration(load.hours_on)} a day"
    return f"{load.quantity:,} × {Truncator(load.name).chars(_MAX_NAME_LENGTH)}, {time}{days}"


def _runs(inputs: SystemInput) -> tuple[str, ...]:
    loads = [load for load in inputs.loads if load.daily_wh]
    named = loads
    if len(loads) > _MAX_NAMED_LOADS:
        named = sorted(loads, key=lambda load: -load.daily_wh)[: _MAX_NAMED_LOADS - 1]
    runs = ["Your metered load"] * bool(inputs.profile) + [_use(load) for load in named]
    return (*runs, *[f"and {len(loads) - len(named)} smaller appliances"] * (len(named) < len(loads)))


def _highlights(result: SystemResult, formats: Formats) -> Iterator[Highlight]:
    system, today = result.recommended, result.baseline
    yield Highlight(
        label="Battery alone lasts", value=words.duration(system.backup_hours), note="at your average use"
    )
    met = percent(words.share_met(system.served_fraction))
    yield Highlight(label="Your use met", value=met, note=f"of {number(result.load.daily_kwh)} kWh a day")
    saving = today.monthly_running_cost - system.monthly_running_cost if today else 0
    if today and saving > 0:
        note = f"if power costs you {formats.estimate(today.monthly_running_cost)} now"
        yield Highlight(label="Saved each month", value=formats.estimate(saving), note=note)
    else:
        cost = formats.estimate(system.monthly_running_cost)
        yield Highlight(label="To run, a month", value=cost, note="besides new batteries")
    if system.against_today and system.against_today.payback_years is not None:
        yield Highlight(label="Pays for itself in", value=words.payback(system), note="an estimate")
    else:
        yield Highlight(label="From the sun", value=percent(system.solar_share, 0), note="of your power")


def _savings(inputs: SystemInput, result: SystemResult, formats: Formats) -> str:
    system = result.recommended
    span = counted(inputs.economics.horizon_years, "year")
    opening = f"Over {span}, with upkeep and replacements, this system costs about"
    if system.against_today is None or result.baseline is None:
        return f"{opening} {formats.estimate(system.life_cycle_cost)}, as worth today."
    gain, today = system.against_today.npv, result.baseline
    hours = words.duration(today.generator_hours / DAYS_PER_YEAR)
    running = f", with your generator running {hours} a day" if today.generator_hours else ""
    now = f"We reckon that power costs you {formats.estimate(today.monthly_running_cost)} a month now"
    against = f"{now}{running}. {opening} {formats.estimate(abs(gain))} {'less' if gain > 0 else 'more'}."
    if gain > 0:
        paid = system.against_today.payback_years is not None
        return against + f" It pays for itself in about {words.payback(system)}." * paid
    more = system.served_fraction > today.served_fraction + 0.005
    return against + (
        " What you buy is more hours of power, not a saving." if more else " It is not a saving."
    )


def _departures(request: Json, inputs: SystemInput, formats: Formats) -> Iterator[str]:
    usual = defaults(request)
    for group in _ASSUMED:
        used: Input = getattr(inputs, group)
        for name, spec in specs(type(used)).items():
            value = getattr(used, name)
            if value != usual.get(group, {}).get(name, spec.default):
                text = spec.choices[as_text(spec, value)][1] if spec.choices and value is not None else value
                yield f"{spec.label}: {formats.value(text, spec.unit)}"


def summarise(request: Json, inputs: SystemInput, result: SystemResult) -> Summary:
    formats, sure = Formats(inputs.currency), result.risk
    ranges = risk.ranges_table(sure, inputs.currency).rows if sure else ()
    return Summary(
        system=system_sentence(result.recommended),
        place=inputs.location.name,
        promise=promise(result),
        runs=_runs(carried(inputs, result)),
        highlights=tuple(_highlights(result, formats)),
        savings=_savings(inputs, result, formats),
        range=system_risk.range_sentences(sure, inputs.currency) if sure else "",
        ranges=tuple(f"{label}: {span}" for label, span, *_ in ranges),
        plan=system_risk.financing_sentence(result.financing, inputs.currency) if result.financing else "",
        cautions=cautions(inputs, result),
        departures=tuple(_departures(request, inputs, formats)),
    )
