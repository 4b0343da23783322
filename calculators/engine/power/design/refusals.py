"""Why no system can be built: the first check that fails, at the input that can put it right."""

from collections.abc import Sequence

from calculators.engine.power.design import matching
from calculators.engine.power.design.arrays import MOST_PARALLEL, MOST_SERIES
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.matching import SolarInput, Strings, named
from calculators.engine.power.design.stacks import counts_to_try, inverter_fault
from calculators.engine.power.parts import PHASE_WORDS, Battery, Controller, Inverter, Module
from calculators.engine.schema import InputError

_Stacks = list[tuple[Inverter, int]]


def refusal(
    brief: Brief,
    inverters: Sequence[Inverter],
    batteries: Sequence[Battery],
    modules: Sequence[Module],
    controllers: Sequence[Controller],
    unwirable: str | None,
) -> InputError:
    for parts, path, words in ((inverters, "inverter", "inverters"), (batteries, "battery", "batteries")):
        if not parts:
            return InputError(f"parts.{path}", f"The catalog has no {words} in stock.")
    able = [(i, n) for i in inverters for n in counts_to_try(i, brief) if not inverter_fault(i, n, brief)]
    if not able:
        return _no_inverter(brief, inverters)
    able.sort(key=lambda stack: stack[1] * stack[0].continuous_w)
    faults = {stack: [_bank_fault(brief, battery, *stack) for battery in batteries] for stack in able[:100]}
    banked = [stack for stack, each in faults.items() if not all(each)]
    if not banked:
        return _no_bank(brief, able[0][0], [fault for each in faults.values() for fault in each if fault])
    if brief.inputs.parts.module_count != 0 and (fault := _no_array(brief, banked, modules, controllers)):
        return fault
    if unwirable:
        return InputError(
            "electrical", f"{unwirable} Check the cable lengths, or ask the installer to add it."
        )
    return InputError(
        "parts", "No system can be built from these parts. Leave some of them for us to choose."
    )


def _no_inverter(brief: Brief, inverters: Sequence[Inverter]) -> InputError:
    inputs, demand = brief.inputs, brief.demand
    pins = inputs.parts
    if pins.inverter:
        count = pins.inverter_count or pins.inverter.max_parallel
        path = "parts.inverter_count" if count > pins.inverter.max_parallel else "parts.inverter"
        return InputError(path, str(inverter_fault(pins.inverter, count, brief)))
    phases = PHASE_WORDS[brief.phases].lower()
    suited = [inverter for inverter in inverters if inverter.phases == brief.phases]
    if not suited:
        return InputError(
            "electrical.phases", f"The catalog has no {phases} inverter. Choose the other wiring."
        )
    if pins.inverter_count:
        suited = [inverter for inverter in suited if inverter.max_parallel >= pins.inverter_count]
        if not suited:
            return InputError(
                "parts.inverter_count", f"No {phases} inverter allows {pins.inverter_count} in parallel."
            )
    largest = max(
        suited, key=lambda inverter: (pins.inverter_count or inverter.max_parallel) * inverter.continuous_w
    )
    fault = inverter_fault(largest, pins.inverter_count or largest.max_parallel, brief)
    if pins.inverter_count:
        return InputError("parts.inverter_count", f"That is too few, even of the largest. {fault}")
    return InputError(
        "loads" if inputs.loads else "profile",
        f"A peak of {demand.ac_peak_w / 1000:,.1f} kW is beyond the catalog's {phases} inverters. "
        f"At most, {fault} Split the load between several systems, or ask the installer.",
    )


def _bank_fault(
    brief: Brief, battery: Battery, inverter: Inverter, count: int
) -> tuple[int, str, str] | None:
    """(how far the checks got, the input at fault, the words) for the bank that comes nearest to working."""
    pinned = brief.inputs.parts.battery_count
    faults = [(0, "parts.battery", matching.voltage_fault(battery, inverter))]
    for series in matching.series_counts(battery, inverter, with_controller=brief.needs_controller(inverter)):
        bank_v, parallel = series * battery.nominal_v, pinned // series if pinned else battery.max_parallel
        peak_a, surge_a = matching.battery_currents_a(inverter, count, bank_v, brief.demand)
        if pinned and pinned % series:
            words = (
                f"A {bank_v:g} V bank takes {named(battery)} in strings of {series}, so {pinned} will not do."
            )
            faults.append((1, "parts.battery_count", words))
        elif parallel > battery.max_parallel:
            words = (
                f"{named(battery)} allows {battery.max_parallel} strings in parallel; this makes {parallel}."
            )
            faults.append((2, "parts.battery_count", words))
        elif fault := matching.battery_input_fault(inverter, count, bank_v, peak_a):
            faults.append((3, "parts.battery", fault))
        elif fault := matching.current_fault(battery, series, parallel, peak_a, surge_a):
            faults.append((4, "parts.battery_count" if pinned else "parts.battery", fault))
        else:
            return None
    return max(faults, key=lambda fault: fault[0])


def _no_bank(brief: Brief, smallest: Inverter, faults: list[tuple[int, str, str]]) -> InputError:
    pins = brief.inputs.parts
    reached, path, words = max(faults, key=lambda fault: fault[0])
    if pins.battery:
        lead = "" if pins.inverter or reached else "No inverter that carries this load suits this battery. "
        return InputError(path, lead + words)
    if pins.battery_count:
        return InputError(
            "parts.battery_count", f"No bank of {pins.battery_count} can be made. For example: {words}"
        )
    path = "parts.inverter" if pins.inverter else "loads" if brief.inputs.loads else "profile"
    return InputError(
        path, f"No battery in the catalog can run this load on {named(smallest)}. The nearest: {words}"
    )


def _no_array(
    brief: Brief, stacks: _Stacks, modules: Sequence[Module], controllers: Sequence[Controller]
) -> InputError | None:
    pins, margin = brief.inputs.parts, brief.inputs.electrical.current_margin
    if not modules:
        return InputError("parts.module", "The catalog has no solar panels in stock.")
    sources: list[tuple[SolarInput, int]] = []  # with the most inputs that there can be
    for inverter, count in stacks:
        if not brief.needs_controller(inverter):
            sources.append((SolarInput.of_hybrid(inverter), count))
        else:
            sources += [
                (
                    SolarInput.of_controller(c, inverter.battery_v, margin),
                    pins.controller_count or c.max_parallel,
                )
                for c in controllers
                if inverter.battery_v in c.battery_voltages_v
                and (pins.controller_count or 1) <= c.max_parallel
            ]
    if not sources:
        return _no_controller(brief, stacks[0][0])
    faults = [_array_fault(brief, module, *source) for source in sources[:20] for module in modules[:20]]
    if not all(faults):
        return None
    alone = len(modules) == 1 and (
        pins.controller or (pins.inverter and not brief.needs_controller(pins.inverter))
    )
    lead = "" if alone else "No inverter or controller that suits the rest takes these panels. For example: "
    path = "parts.module_count" if pins.module_count else "parts.module" if pins.module else "parts"
    return InputError(path, f"{lead}{faults[0]}")


def _no_controller(brief: Brief, inverter: Inverter) -> InputError:
    controller, count = brief.inputs.parts.controller, brief.inputs.parts.controller_count
    if controller and count and count > controller.max_parallel:
        words = f"{named(controller)} allows {controller.max_parallel} on one bank; {count} were asked for."
        return InputError("parts.controller_count", words)
    needs = f"{named(inverter)} needs a {inverter.battery_v:g} V bank"
    if controller:
        volts = ", ".join(f"{volts:g}" for volts in controller.battery_voltages_v)
        return InputError("parts.controller", f"{named(controller)} charges banks of {volts} V, but {needs}.")
    several = f" that allows {count} on one bank" if count else ""
    path = "parts.controller_count" if count else "parts.controller"
    return InputError(path, f"{needs}, and the catalog has no charge controller for that{several}.")


def _array_fault(brief: Brief, module: Module, source: SolarInput, parts: int) -> str | None:
    """None if some array of the module, of the number asked for, suits this input."""
    wanted, part = brief.inputs.parts.module_count, named(source.part)

    def fault(series: int, parallel: int) -> str | None:
        return source.fault(Strings.of(module, series, parallel, brief.temperatures))

    lengths = [series for series in range(1, MOST_SERIES + 1) if not fault(series, 1)]
    if not lengths:
        single = Strings.of(module, 1, 1, brief.temperatures)
        least = max(source.least_vmp_v / single.hot_vmp_v, source.untracked_v / single.nominal_v)
        series = max(int(-(-least // 1)), 1)
        return f"{named(module)} does not suit {part}: with {series} in series, {fault(series, 1)}."
    if not wanted:
        return None
    if wanted * module.power_w > parts * source.most_w:
        return (
            f"{named(module, wanted)} make {wanted * module.power_w:,.0f} W, "
            f"over the {parts * source.most_w:,.0f} W that {named(source.part, parts)} can take."
        )
    inputs = parts * source.inputs
    exactly = brief.inputs.parts.controller_count
    tried = []
    for parallel in (p for p in range(1, MOST_PARALLEL + 1) if wanted % p == 0):
        for used in range(exactly or 1, min(inputs, wanted // parallel) + 1):
            short, long = wanted // parallel // used, -(-wanted // parallel // used)
            words = fault(long, parallel) or fault(short, parallel)
            if not words:
                return None
            length = long if fault(long, parallel) else short
            strings = f"{length} in series" if parallel == 1 else f"{parallel} strings of {length}"
            tried.append(
                (
                    parallel,
                    abs(length - min(lengths, key=lambda n: abs(n - length))),
                    f"as {strings}, {words}",
                )
            )
    nearest = {parallel: words for parallel, _, words in sorted(tried, reverse=True)}
    reasons = (
        "; ".join(nearest[parallel] for parallel in sorted(nearest)[:2]) or "there are too few to go round"
    )
    span = f"{lengths[0]} to {lengths[-1]}" if len(lengths) > 1 else f"{lengths[0]}"
    return f"{named(module, wanted)} cannot be wired to {part}: {reasons}. It takes strings of {span}."
