"""How sure a power system's saving is, and paying for it by instalments: for page and quotation."""

from itertools import zip_longest

from calculators.definitions import risk as shared
from calculators.engine.power.financing import Financing
from calculators.engine.power.risk_models import Growth, SystemRisk
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import SystemResult
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted, percent

_RIVAL_WORDS = {"today": "today's supply", "generator": "the generator"}
_METHOD_WORDS = {"reducing": "on what is still owed", "flat": "flat, on all that was borrowed"}


def range_sentences(risk: SystemRisk, currency: str) -> str:
    if risk.against == "nothing":
        costs = (Formats(currency).estimate(-(npv or 0.0)) for npv in (risk.npv.p90, risk.npv.p10))
        return (
            "You spend nothing on power today, so there is no saving to pay the system back. "
            f"Over its life it costs {' to '.join(dict.fromkeys(costs))} in 8 cases out of 10, "
            "on the assumed ranges listed below."
        )
    subject = "It" if risk.against == "today" else "Against a generator run whenever power is wanted, it"
    return shared.sentences(risk, currency, subject, _RIVAL_WORDS[risk.against])


def _growth_blocks(growth: Growth, currency: str) -> list[b.Block]:
    formats = Formats(currency)
    runs = f"meets {percent(growth.served_fraction)} of your use"
    if growth.extra_monthly_cost > 0:
        runs += f" and costs {formats.estimate(growth.extra_monthly_cost)} more a month to run"
    if not growth.problems:
        return [b.Text(f"The system copes as it is: it {runs}.")]
    blocks: list[b.Block] = [
        b.Text(f"As it is, the system {runs}."),
        b.Bullets(growth.problems),
    ]
    if growth.upgrade is None:
        return [*blocks, b.Text("No addition from the parts in stock would cope. Ask for a new design.")]
    upgrade = growth.upgrade
    sentence = (
        f"The cheapest upgrade costs about {formats.estimate(upgrade.extra_price)}, fitted, "
        f"and meets {percent(upgrade.served_fraction)} of your use:"
    )
    return [*blocks, b.Text(sentence), b.Bullets(upgrade.changes)]


def risk_section_blocks(inputs: SystemInput, result: SystemResult) -> list[b.Block]:
    """Two sentences and one chart, with the rest folded away. Nothing until the risk has been asked for."""
    risk, currency, formats = result.risk, inputs.currency, Formats(inputs.currency)
    if risk is None:
        return []
    rows = [
        shared.spread_row("Saved a month", risk.monthly_saving, "~money", formats),
        shared.spread_row("Use not met, a year", risk.unserved_kwh, "kWh", formats),
    ]
    _, *blocks = shared.risk_blocks(risk, currency, more_rows=rows)
    if result.verdict == "more_power":
        blocks.insert(0, b.Notice("This counts money alone, not the extra hours of power you get.", "info"))
    if risk.growth:
        title = f"If you use {percent(risk.growth.load_increase)} more"
        blocks.append(b.Section(title, _growth_blocks(risk.growth, currency), folded=True))
    return [b.Text(range_sentences(risk, currency)), *blocks]


def financing_sentence(financing: Financing, currency: str) -> str:
    formats, loan = Formats(currency), financing.loan
    payments = f"{formats.money(loan.monthly_payment)} a month for {counted(loan.plan.term_months, 'month')}"
    at_start = loan.deposit + loan.fees
    pay = f"You pay {formats.money(at_start)} now, then {payments}" if at_start else f"You pay {payments}"
    if not financing.monthly_cost_today:
        return f"{pay}."
    month = financing.ahead_from_month
    ahead = "you are never ahead" if month is None else f"you are ahead from month {month}"
    return (
        f"{pay}. Today you spend about {formats.estimate(financing.monthly_fuel_and_grid_today)} a month on "
        f"fuel and grid; counting all you pay and save, {ahead}."
    )


def financing_facts(financing: Financing) -> b.Facts:
    loan, plan = financing.loan, financing.loan.plan
    true_rate = "Too high to state" if loan.true_yearly_rate is None else loan.true_yearly_rate
    return b.Facts(
        plan.name,
        [
            b.Figure("Deposit", loan.deposit, "money"),
            *([b.Figure("Fees, paid with the deposit", loan.fees, "money")] if loan.fees else []),
            b.Figure("Borrowed", loan.borrowed, "money"),
            b.Figure(f"Each month, for {counted(plan.term_months, 'month')}", loan.monthly_payment, "money"),
            b.Figure("Paid in all", loan.total_paid, "money"),
            b.Figure("Stated interest a year", plan.yearly_rate, "%", note=_METHOD_WORDS[plan.method]),
            b.Figure("True yearly rate", true_rate, "%", 1, "with fees, compounded; compare lenders by this"),
        ],
    )


def _schedule(financing: Financing) -> b.Table:
    loan = financing.loan
    columns = [b.Column(label, "money", 0) for label in ("Payment", "Of which interest", "Still owed")]
    months = zip(loan.interest_by_month, loan.balance_by_month, strict=True)
    rows: list[list[b.Cell]] = [["Start", loan.deposit + loan.fees, 0, loan.borrowed]]
    rows += [[str(month), loan.monthly_payment, *row] for month, row in enumerate(months, 1)]
    if financing.monthly_cost_today:
        columns.append(b.Column("Ahead by", "~money"))
        rows = [[*row, ahead] for row, ahead in zip_longest(rows, financing.ahead_by_month)]
    return b.Table("The payments", [b.Column("Month"), *columns], rows)


def month_by_month(financing: Financing) -> b.Table:
    today, running = financing.monthly_cost_today, financing.monthly_running_cost
    rows: list[list[b.Cell]] = [
        ["While you pay: instalment and running costs", financing.loan.monthly_payment + running],
        ["Afterwards: running costs", running],
    ]
    note = "At today's prices."
    if today:
        serviced = today > financing.monthly_fuel_and_grid_today * 1.001
        rows.insert(0, [f"Today: fuel{', grid and servicing' if serviced else ' and grid'}", today])
        note += (
            " The month when you are ahead also counts worn parts replaced, and inflation of "
            f"{percent(financing.inflation)} a year while the instalment stays fixed."
        )
    return b.Table("What you pay a month", [b.Column("When"), b.Column("A month", "~money")], rows, note=note)


def financing_blocks(financing: Financing, currency: str) -> list[b.Block]:
    return [
        b.Text(financing_sentence(financing, currency)),
        month_by_month(financing),
        b.Section(
            "The plan and its schedule", [financing_facts(financing), _schedule(financing)], folded=True
        ),
    ]
