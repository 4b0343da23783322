"""Towns ranked by the cost of a unit of solar energy."""

from collections.abc import Iterator

from calculators.definitions import worksheet
from calculators.engine.worksheets.ranking import RankInput, RankResult, rank_towns
from calculators.engine.worksheets.sun import SUN_PLANE_WORDS
from calculators.registry import Calculator, FormSection
from calculators.reports import blocks as b
from calculators.reports.formats import counted, number
from calculators.sources import worksheets as catalog

_MOST_BARS = 20
_MOST_NAMED = 12


def _names(result: RankResult) -> list[str]:
    """Without the country, where all share one."""
    names = [town.town for town in result.towns]
    one_country = len({name.rpartition(", ")[2] for name in names}) == 1
    return [name.rpartition(", ")[0] or name for name in names] if one_country else names


def _answer(inputs: RankInput, result: RankResult, names: list[str]) -> str:
    best, worst = (town.unit_cost_per_kwh for town in (result.towns[0], result.towns[-1]))
    cheapest, dearest = (worksheet.per_kwh(cost, inputs.currency) for cost in (best, worst))
    if len(names) == 1:
        return f"In {names[0]} this load costs {cheapest} a kWh. Add towns to compare it with."
    if cheapest == dearest:
        return f"This load costs {cheapest} a kWh in all {len(names):,} towns. {names[0]} has most sun."
    tied = sum(town.unit_cost_per_kwh == best for town in result.towns) - 1
    level = f" With whole parts, {counted(tied, 'other town')} can match it." if tied else ""
    return (
        f"Of {len(names):,} towns, {names[0]} is the cheapest for this load, at {cheapest} a kWh, "
        f"and {names[-1]} the dearest, at {dearest}.{level}"
    )


def _chart(result: RankResult, names: list[str]) -> b.Chart:
    count, half = len(names), _MOST_BARS // 2
    shown = range(count) if count <= _MOST_BARS else [*range(half), *range(count - half, count)]
    return b.Chart(
        "Unit energy cost" if count <= _MOST_BARS else f"Unit cost in the {half} cheapest and {half} dearest",
        [f"{row + 1}. {names[row]}" for row in shown],
        [
            b.Series("Whole parts", [result.towns[row].unit_cost_per_kwh for row in shown], "bar"),
            b.Series(
                "Fractions of parts", [result.towns[row].unrounded_unit_cost_per_kwh for row in shown], "bar"
            ),
        ],
        y_unit="money/kWh",
        horizontal=True,
    )


def _table(inputs: RankInput, result: RankResult, names: list[str]) -> b.Table:
    digits = worksheet.kwh_digits(result.towns[0].unit_cost_per_kwh)
    return b.Table(
        "The ranking",
        [
            *(b.Column("Town"), b.Column("Rank", digits=0), b.Column("Unit cost", "money/kWh", digits)),
            *(
                b.Column("Peak sun hours", digits=2),
                b.Column("Modules", digits=0),
                b.Column("Batteries", digits=0),
            ),
            *(b.Column("Life-cycle cost", "~money"), b.Column("Levelised cost", "money/kWh", digits)),
            b.Column("With fractions of parts", "money/kWh", digits),
        ],
        [
            [
                name,
                t.rank,
                t.unit_cost_per_kwh,
                t.sun_hours,
                t.modules,
                t.batteries,
                t.life_cycle_cost,
                t.levelised_cost_per_kwh,
                t.unrounded_unit_cost_per_kwh,
            ]
            for name, t in zip(names, result.towns, strict=True)
        ],
        highlight_row=0,
        sortable=True,
        note=f"The same parts in every town, counted for its worst month's sun on "
        f"{SUN_PLANE_WORDS[inputs.sun_plane].lower()}. Where whole parts make a tie, the cost with fractions "
        f"of parts breaks it. {worksheet.basis(inputs)}",
    )


def _left_out(result: RankResult) -> Iterator[b.Block]:
    if result.left_out:
        named = "; ".join(result.left_out[:_MOST_NAMED])
        more = len(result.left_out) - _MOST_NAMED
        rest = f"; and {number(more)} more" if more > 0 else ""
        yield b.Notice(f"Left out, with under one peak sun hour in a month of use: {named}{rest}.")


def present(inputs: RankInput, result: RankResult) -> b.Report:
    names, kit = _names(result), result.sizing.kit
    return b.Report(
        answer=_answer(inputs, result, names),
        brief=f"{names[0]}: {worksheet.per_kwh(result.towns[0].unit_cost_per_kwh, inputs.currency)} a kWh",
        currency=inputs.currency,
        blocks=[
            worksheet.check_notice(result.check, f"the system for {names[0]}"),
            *_left_out(result),
            *worksheet.warnings(kit),
            _chart(result, names),
            _table(inputs, result, names),
            worksheet.check_section(inputs, result.location, {f"The system for {names[0]}": result.check}),
            b.Section(
                f"The working, for {names[0]}",
                [
                    worksheet.parts_table(kit),
                    b.Steps(result.sizing.steps, "Sizing"),
                    b.Steps(result.steps, "Costs"),
                    b.CashFlow("Year by year", result.cost.ledger),
                ],
                folded=True,
            ),
        ],
    )


CALCULATOR = Calculator(
    name="rank",
    title="Towns ranked by solar cost",
    question="In which towns is solar power cheapest for the same load?",
    input_model=RankInput,
    result_model=RankResult,
    run=lambda inputs: rank_towns(inputs, catalog.shelf(inputs.currency), catalog.towns_of(inputs.country)),
    present=present,
    defaults=catalog.amp_hour_defaults,
    form=(
        FormSection("Which towns?", ("country", "towns"), intro="Give a country, choose towns, or do both."),
        FormSection("What must it run?", ("loads",)),
        FormSection("When is it used?", ("months", "critical"), folded=True),
        worksheet.PARTS,
        worksheet.MONEY,
        FormSection("Sun and constants", ("sun_plane", "power_factor", "constants"), folded=True),
        worksheet.ARRAY,
    ),
    initial={**worksheet.INITIAL, "towns": [{}]},
)
