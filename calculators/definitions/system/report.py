"""The system page's answer, in the order a client wants it."""

from collections.abc import Iterator

from calculators.definitions import risk, system_risk
from calculators.definitions.system import blocks, comparison, words
from calculators.engine.power.system_inputs import CHOICE_WORDS, SystemInput
from calculators.engine.power.system_results import Offer, SystemResult
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted, percent


def _notices(inputs: SystemInput, result: SystemResult) -> Iterator[b.Notice]:
    if result.shortfall:
        yield b.Notice(words.shortfall(inputs, result))
    yield from map(b.Notice, result.warnings)
    if result.recommended.has_sample_prices:
        yield b.Notice(
            "This price is indicative: the installer has yet to confirm some of its parts.", "info"
        )


def _choices(inputs: SystemInput, result: SystemResult) -> Iterator[b.Block]:
    """Choices that come to the same system are shown as one."""
    formats = Formats(inputs.currency)
    alike: dict[tuple, list[Offer]] = {}
    for offer in result.choices:
        alike.setdefault((offer.total_price, offer.life_cycle_cost), []).append(offer)
    if len(alike) < 2:
        return
    cards = []
    rows: list[list[b.Cell]] = []
    for offers in alike.values():
        choices, offer = [offer.choice for offer in offers], offers[0]
        title = words.listed([CHOICE_WORDS[choice].lower() for choice in choices]).capitalize()
        cards.append(
            {
                "title": title + (" (recommended)" if "best_value" in choices else ""),
                "choice": "best_value" if "best_value" in choices else offer.choice,
                "shown": inputs.choice in choices,
                "price": formats.money(offer.total_price),
                "note": f"{percent(offer.solar_share, 0)} from the sun. "
                f"{formats.estimate(offer.life_cycle_cost)} in all over "
                f"{counted(inputs.economics.horizon_years, 'year')}.",
            }
        )
        rows.append(
            [title, offer.summary, float(offer.total_price), offer.life_cycle_cost, offer.solar_share]
        )
    columns = [
        *(b.Column("Choice"), b.Column("System"), b.Column("Price", "money")),
        *(b.Column("Over its life", "~money"), b.Column("From the sun", "%", 0)),
    ]
    yield b.Custom("system/choices.html", {"cards": cards}, [b.Table("Your choices", columns, rows)])


def _money(inputs: SystemInput, result: SystemResult) -> Iterator[b.Block]:
    if result.baseline:
        yield b.Section("Against what you have today", comparison.against_today(inputs, result))
    else:
        yield b.Custom("system/no_supply.html")
    if result.financing:
        yield b.Section(
            "Paying by instalments", system_risk.financing_blocks(result.financing, inputs.currency)
        )
    sure = system_risk.risk_section_blocks(inputs, result) if result.risk else []
    yield b.Section(risk.TITLE, sure, folded=True, asks="risk")


def _itemised(inputs: SystemInput, result: SystemResult) -> b.Custom:
    """Five columns of money do not fit a phone."""
    system, money = result.recommended, Formats(inputs.currency).money
    table = blocks.price_table(system)
    lines = [
        (
            line.name,
            f"{line.quantity.normalize():,f} {line.unit} × {money(line.unit_price)}"
            + (f" + {money(line.tax)} tax" if line.tax else ""),
            money(line.amount),
        )
        for line in system.lines
    ]
    context = {
        "lines": lines,
        "total": money(system.total_price),
        "tax": money(system.tax),
        "note": table.note,
    }
    return b.Custom("system/lines.html", context, [table])


def _details(inputs: SystemInput, result: SystemResult) -> Iterator[b.Section]:
    system, today = result.recommended, result.baseline
    flows: list[b.Block] = [b.CashFlow("With this system", system.ledger, today.ledger if today else None)]
    flows.append(
        b.CashFlow("As you are today", today.ledger)
        if today
        else comparison.cumulative_cost_chart(inputs, result)
    )
    folded: dict[str, list[b.Block]] = {
        "The price, item by item": [_itemised(inputs, result)],
        "Solar, generator, grid or a mix?": comparison.option_tables(inputs, result),
        "How much of the time?": [blocks.supply_mix_chart(system), comparison.reliability_chart(result)],
        "Wiring, for the installer": blocks.wiring(system),
        "Year by year": flows,
        "The working": [
            blocks.load_table(inputs, result),
            b.Steps(result.working, "Step by step"),
            b.Bullets(result.assumptions, "What we assumed"),
        ],
    }
    return (b.Section(title, inside, folded=True) for title, inside in folded.items())


def present(inputs: SystemInput, result: SystemResult) -> b.Report:
    system = result.recommended
    running = [blocks.monthly_output_chart(system)] if system.array else []
    return b.Report(
        answer=words.answer(inputs, result),
        brief=words.brief(inputs, result),
        currency=inputs.currency,
        blocks=[
            blocks.headline(inputs, result),
            *_notices(inputs, result),
            *_choices(inputs, result),
            b.Custom("system/quote.html", {"has_typed_parts": system.has_typed_parts}),
            b.Section(
                f"What it runs in {inputs.location.name.partition(',')[0]}",
                [
                    b.Text(words.what_it_runs(inputs, result)),
                    blocks.equipment(result),
                    *running,
                    blocks.worst_week_chart(system),
                ],
            ),
            *_money(inputs, result),
            *_details(inputs, result),
        ],
    )
