"""The blocks and form sections that the sizing worksheets share."""

from collections.abc import Iterator, Mapping
from typing import Any

from calculators.engine.climate import weather
from calculators.engine.climate.site import Site
from calculators.engine.economics.discounting import TIMING_WORDS
from calculators.engine.economics.measures import Appraisal
from calculators.engine.worksheets.amp_hour import AmpHourSizing
from calculators.engine.worksheets.check import Check
from calculators.engine.worksheets.costing import LifeCycle
from calculators.engine.worksheets.generator import GeneratorInput
from calculators.engine.worksheets.inputs import KitInput, LifeCycleInput
from calculators.engine.worksheets.kit import Fitted, Kit
from calculators.engine.worksheets.parts import SimplePart
from calculators.engine.worksheets.sun import Sun
from calculators.engine.year import MONTH_ABBREVIATIONS, MONTH_NAMES
from calculators.registry import FormSection
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted, day, number, percent

# Below this, a household would notice the dark evenings.
_ENOUGH_SERVED = 0.99
_SUN_TOLERANCE = 1.1

TOWN_AND_LOAD = FormSection("Where, and what must it run?", ("location", "loads"))
PARTS = FormSection(
    "The parts",
    ("system_v", "module", "battery", "controller", "inverter"),
    folded=True,
    intro="Pick a part from the catalog and change any figure, or type your own.",
)
COUNTS = FormSection(
    "Your own numbers of parts", ("counts",), folded=True, intro="Left blank, the method's are used."
)
ARRAY = FormSection(
    "The array",
    ("array",),
    folded=True,
    intro="Tilt and facing set the peak sun hours. Heat, dust and shade count in the hourly check.",
)
MONEY = FormSection(
    "Money",
    (
        *("horizon_years", "discount_rate", "inflation", "timing", "balance_of_system_share"),
        *(
            "labour",
            "labour_share",
            "upkeep_per_year",
            "upkeep_share",
            "salvage",
            "salvage_share",
            "currency",
        ),
    ),
    folded=True,
)
INITIAL: dict[str, Any] = {"loads": [{}]}


def short_name(town: str) -> str:
    return town.partition(",")[0]


def kit_words(kit: Kit) -> str:
    """As in "23 modules of 200 W and 26 batteries of 200 Ah at 12 V"."""
    modules, batteries = kit.modules, kit.batteries
    return (
        f"{counted(modules.count, 'module')} of {number(modules.part.power_w)}\u00a0W and "
        f"{counted(batteries.count, 'battery', 'batteries')} of {number(batteries.part.capacity_ah)}\u00a0Ah "
        f"at {number(batteries.part.nominal_v)}\u00a0V"
    )


def served_share(fraction: float) -> str:
    """Rounded down near the top, so that "100 %" is never said of a system that fails."""
    return percent(fraction, 0) if fraction < 0.985 else percent(min(int(1000 * fraction) / 1000, 0.999), 1)


def check_words(check: Check, subject: str = "this system") -> str:
    if check.weakest_month is None:
        return f"Run hour by hour through a year, {subject} serves the whole load."
    weakest = check.monthly_served_fraction[check.weakest_month - 1] or 0.0
    return (
        f"Run hour by hour through a year, {subject} serves {served_share(check.served_fraction)} of "
        f"the load; {MONTH_NAMES[check.weakest_month - 1]} is the weak month, at {served_share(weakest)}."
    )


def check_notice(check: Check, subject: str = "this system") -> b.Notice:
    return b.Notice(
        check_words(check, subject), "warning" if check.served_fraction < _ENOUGH_SERVED else "info"
    )


def typed_sun(sun: Sun, check: Check) -> Iterator[b.Notice]:
    """Hours of sunshine taken for peak sun hours are the commonest cause of too small an array."""
    if sun.month is None and sun.hours > _SUN_TOLERANCE * check.least_sun_hours:
        yield b.Notice(
            f"The array is sized for the {number(sun.hours)} peak sun hours typed in, but the town's dullest "
            f"month has {number(check.least_sun_hours, 1)}. Clear that figure to size it for the town."
        )


def unequal_service(check: Check) -> Iterator[b.Notice]:
    if check.served_fraction < _ENOUGH_SERVED:
        yield b.Notice("The generator is costed for the whole load, so the comparison flatters solar.")


def open_in_system(inputs: KitInput, site: Site) -> b.OpenIn:
    request: dict[str, Any] = {
        "location": site.model_dump(mode="json", exclude_defaults=True),
        **inputs.model_dump(mode="json", include={"loads", "array"}, exclude_defaults=True),
    }
    if isinstance(inputs, GeneratorInput):
        request["supply"] = {"has_generator": True}
        if inputs.fuel_price_per_litre:
            request["supply"]["fuel_price_per_litre"] = inputs.fuel_price_per_litre
            request["currency"] = inputs.currency
    return b.OpenIn("Design a system for this load, hour by hour", "system", request)


def check_section(inputs: KitInput, site: Site, checks: Mapping[str, Check], *more: b.Block) -> b.Section:
    """`checks` is by the name of the system checked."""
    blocks: list[b.Block] = [
        b.Text(
            f"A hand method works on one average day. The check runs the same parts through all 8,760 hours "
            f"of a year in {short_name(site.name)}, with its dull spells, heat and dust, the battery's "
            "limits and the inverter's losses."
        ),
        *map(b.Text, weather.assumptions(site)),
        *more,
    ]
    if any(check.weakest_month for check in checks.values()):
        series = [b.Series(name, check.monthly_served_fraction, "bar") for name, check in checks.items()]
        blocks.append(b.Chart("Share of the load served", MONTH_ABBREVIATIONS, series, y_unit="%"))
        blocks.append(
            b.Table(
                "What goes unserved in a year",
                [b.Column("System"), b.Column("Energy", "kWh", 0), b.Column("Hours", digits=0)],
                [[name, check.unserved_kwh, check.unserved_hours] for name, check in checks.items()],
            )
        )
    else:
        blocks.append(b.Text("No month falls short."))
    return b.Section("Checked by simulation", [*blocks, open_in_system(inputs, site)])


def warnings(kit: Kit) -> Iterator[b.Notice]:
    return map(b.Notice, kit.warnings)


def _arrangement(line: Fitted) -> str:
    if line.series > 1:
        return f": {line.series} in series × {counted(line.strings, 'string')}"
    return ": in parallel" if line.count > 1 else ""


def _price_note(kit: Kit) -> str:
    parts = [line.part for line in kit.lines.values()]
    dates = [part.price_date for part in parts if part.price_date]
    notes = ["Prices include tax."] if any(part.tax_rate for part in parts) else []
    if dates:
        notes.append(f"The catalog's prices date from {day(min(dates))} or later.")
    if any(part.price_is_sample for part in parts):
        notes.append("They are samples, not an offer.")
    return " ".join(notes)


def _part_row(role: str, line: Fitted) -> list[b.Cell]:
    unnamed = line.part.name == SimplePart.model_fields["name"].default
    return [(role if unnamed else line.part.name) + _arrangement(line), line.count, line.price]


def parts_table(
    kit: Kit, *totals: tuple[str, float], title: str = "The parts", generator: SimplePart | None = None
) -> b.Table:
    rows = [_part_row(role, line) for role, line in kit.lines.items()]
    if generator is not None:
        rows.append([generator.name, 1, generator.price_with_tax])
    return b.Table(
        f"{title}, at {kit.system_v:g} V",
        [b.Column("Part"), b.Column("No.", digits=0), b.Column("Price", "money")],
        rows,
        totals=[[label, "", amount] for label, amount in totals or [("All parts", kit.price)]],
        note=_price_note(kit),
    )


def sizing_facts(sizing: AmpHourSizing) -> b.Facts:
    sun = sizing.sun
    fuses = "Array fuse" if sizing.fuse_count == 1 else f"Array fuse ({sizing.fuse_count:,} needed)"
    return b.Facts(
        "The sizing",
        [
            b.Figure("Energy a day", sizing.ac_daily_wh + sizing.dc_daily_wh, "Wh"),
            b.Figure("Charge a day", sizing.daily_ah, "Ah"),
            b.Figure(
                f"Peak sun hours in {MONTH_NAMES[sun.month - 1]}" if sun.month else "Peak sun hours",
                sun.hours,
            ),
            b.Figure("Days of autonomy", sizing.autonomy_days),
            b.Figure("Battery bank needed", sizing.bank_ah, "Ah"),
            b.Figure("Array current needed", sizing.design_current_a, "A"),
            b.Figure(fuses, sizing.fuse_a, "A"),
        ],
    )


def basis(inputs: LifeCycleInput) -> str:
    timing = TIMING_WORDS[inputs.timing]
    return (
        f"Present worths over {counted(inputs.horizon_years, 'year')}, discounted at "
        f"{percent(inputs.discount_rate)} with inflation of {percent(inputs.inflation)}. "
        f"Yearly costs are {timing[0].lower()}{timing[1:]}."
    )


def cost_table(inputs: LifeCycleInput, cost: LifeCycle, title: str = "Cost by component") -> b.Table:
    parts = cost.components
    money = [
        ("Life-cycle cost", [each.life_cycle_cost for each in parts]),
        ("Initial", [each.initial for each in parts]),
        ("Replacing", [each.replacements for each in parts]),
        ("Running", [each.running for each in parts]),
        ("Salvage", [each.salvage for each in parts]),
    ]
    money = money[:2] + [column for column in money[2:] if any(column[1])]
    digits = 0 if cost.life_cycle_cost >= 100_000 else 2
    return b.Table(
        title,
        [
            b.Column("Component"),
            *(b.Column(label, "money", digits) for label, _ in money),
            b.Column("Times replaced", digits=0),
        ],
        [
            [each.component, *(values[row] or None for _, values in money), each.replacement_count or None]
            for row, each in enumerate(parts)
        ],
        totals=[["Total", *(sum(values) for _, values in money), ""]],
        note=basis(inputs),
    )


def return_figures(appraisal: Appraisal) -> list[b.Cell]:
    """Net present value, internal rate of return and payback, in words where there is no one number."""
    rates = ", ".join(percent(rate) for rate in appraisal.irr_roots)
    irr: b.Cell = appraisal.irr
    if irr is None:
        irr = f"More than one: {rates}" if rates else "None"
    return [appraisal.npv, irr, "Never" if appraisal.payback_years is None else appraisal.payback_years]


def decision_button(other: str) -> b.Custom:
    """`other` is the kind of study that the decision page also needs."""
    return b.Custom("decision/button.html", {"other": other})


def kwh_digits(cost_per_kwh: float) -> int:
    """Decimal places that show three figures, as in ₦412 and $0.337."""
    return 0 if cost_per_kwh >= 100 else 2 if cost_per_kwh >= 1 else 3


def per_kwh(cost_per_kwh: float, currency: str) -> str:
    return Formats(currency).money(cost_per_kwh, kwh_digits(cost_per_kwh))
