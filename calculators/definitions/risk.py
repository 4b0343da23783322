"""The blocks of "How sure is this?", for any calculator that assesses its risk."""

from collections.abc import Sequence

from calculators.engine.economics.risk import BreakEven, Factor, Risk, Spread
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, number, percent

TITLE = "How sure is this?"
_NEVER = "Never"


def _in_100(chance: float) -> str:
    """Only a chance of exactly none or all is rounded to it."""
    if chance in (0, 1):
        return "every case tried" if chance else "none of the cases tried"
    count = min(max(round(100 * chance), 1), 99)
    return f"{count} case{'s' * (count > 1)} out of 100"


def _is_timed(risk: Risk) -> bool:
    """Whether payback says anything: it does not if all is settled on the first day."""
    return len(risk.paid_back_by_year) > 1


def _payback_sentence(risk: Risk, subject: str) -> str:
    quick, slow = risk.payback_years.p10, risk.payback_years.p90
    if quick is None:
        return f"{subject} pays back in only {_in_100(1 - risk.chance_of_no_payback)}."
    if slow is None:
        never = _in_100(risk.chance_of_no_payback)
        return (
            f"{subject} may pay back in as little as {number(quick, 1)} years, but in {never} it never does."
        )
    years = " to ".join(dict.fromkeys((number(quick, 1), number(slow, 1))))
    return f"{subject} pays back in {years} years in 8 cases out of 10."


def _npv_sentence(risk: Risk, subject: str, formats: Formats) -> str:
    low, high = risk.npv.p10 or 0.0, risk.npv.p90 or 0.0
    if low < 0 < high:
        outcome = f"ends between a loss of {formats.estimate(-low)} and a gain of {formats.estimate(high)}"
    else:
        amounts = dict.fromkeys(map(formats.estimate, sorted((abs(low), abs(high)))))
        outcome = f"{'loses' if low < 0 else 'gains'} {' to '.join(amounts)}"
    never = "never pays back, and " * (risk.chance_of_no_payback == 1)
    return f"{subject} {never}{outcome} in 8 cases out of 10."


def sentences(risk: Risk, currency: str, subject: str = "It", rival: str = "doing nothing") -> str:
    """The range, then the chance of a gain and what both rest on."""
    formats = Formats(currency)
    first = _payback_sentence(risk, subject) if _is_timed(risk) else _npv_sentence(risk, subject, formats)
    return (
        f"{first} It beats {rival} in {_in_100(risk.chance_of_gain)}; "
        "both figures rest on the assumed ranges listed below."
    )


def _level(factor: Factor, value: float, formats: Formats) -> str:
    if factor.unit:
        return formats.value(
            value, factor.unit, 0 if factor.unit.startswith("money") and value >= 100 else None
        )
    change = value / factor.base - 1
    return f"{percent(abs(change))} {'less' if change < 0 else 'more'}" if change else "no change"


def paid_back_chart(risk: Risk) -> b.Chart:
    years = range(1, len(risk.paid_back_by_year))
    return b.Chart(
        "The chance that it has paid for itself",
        [str(year) for year in years],
        [b.Series("Paid back", risk.paid_back_by_year[1:], "bar")],
        x_label="By the end of year",
        y_label="Share of cases",
        y_unit="%",
    )


def tornado(risk: Risk) -> b.Chart:
    swings = risk.sensitivity
    return b.Chart(
        "What moves the gain most",
        [swing.factor.label for swing in swings],
        [
            b.Series("If lower", [swing.npv_at_low - risk.base_npv for swing in swings], "stack"),
            b.Series("If higher", [swing.npv_at_high - risk.base_npv for swing in swings], "stack"),
        ],
        y_label="Change in the gain",
        y_unit="~money",
        horizontal=True,
        note="Each figure is moved to the ends of its range, with the others as expected.",
    )


def ranges_table(risk: Risk, currency: str) -> b.Table:
    formats = Formats(currency)
    return b.Table(
        "The assumed ranges",
        [b.Column("Figure"), b.Column("Range"), b.Column("Gain at each end")],
        [
            [
                swing.factor.label,
                " to ".join(
                    _level(swing.factor, end, formats) for end in (swing.factor.low, swing.factor.high)
                ),
                " to ".join(map(formats.estimate, (swing.npv_at_low, swing.npv_at_high))),
            ]
            for swing in risk.sensitivity
        ],
        note=f"The gain is the net present value: {formats.estimate(risk.base_npv)} with all as expected. "
        "The ranges are assumptions, not forecasts, and you can change them.",
    )


def break_even_sentence(risk: Risk, point: BreakEven, currency: str) -> str:
    formats, factor = Formats(currency), point.factor
    gains = risk.base_npv > 0
    if point.value is None:
        assert factor.break_even_within is not None
        least, most = (_level(factor, end, formats) for end in factor.break_even_within)
        verdict = "It gains" if gains else "It does not gain"
        return f"{factor.label}: the verdict never flips. {verdict} anywhere from {least} to {most}."
    side = "below" if point.value < factor.base else "above"
    level = _level(factor, point.value, formats)
    where = f"{side} {level} (now {_level(factor, factor.base, formats)})" if factor.unit else f"at {level}"
    return f"{factor.label}: it {'stops' if gains else 'starts'} gaining {where}."


def spread_row(
    label: str, spread: Spread, unit: str, formats: Formats, digits: int | None = None
) -> list[b.Cell]:
    values = (spread.p10, spread.p50, spread.p90)
    return [label, *(_NEVER if value is None else formats.value(value, unit, digits) for value in values)]


def spread_table(risk: Risk, currency: str, more_rows: Sequence[Sequence[b.Cell]] = ()) -> b.Table:
    formats = Formats(currency)
    rows = [spread_row("Gain, in today's money", risk.npv, "~money", formats)]
    note = (
        f"Of {risk.draws:,} cases, one in ten lies below Low and one in ten above High. Each figure is drawn "
        "on its own from its range, most often near what is expected."
    )
    if _is_timed(risk):
        rows.append(spread_row("Years to pay back", risk.payback_years, "", formats, 1))
        if risk.chance_of_no_payback:
            note += f" It never pays back in {_in_100(risk.chance_of_no_payback)}; those are counted."
    columns = [b.Column(label) for label in ("Result", "Low (P10)", "Middle (P50)", "High (P90)")]
    return b.Table("The likely range", columns, [*rows, *more_rows], note=note)


def risk_blocks(
    risk: Risk,
    currency: str,
    subject: str = "It",
    rival: str = "doing nothing",
    more_rows: Sequence[Sequence[b.Cell]] = (),
) -> list[b.Block]:
    """Two sentences and one chart, with the rest folded away."""
    charts = [paid_back_chart(risk)] * _is_timed(risk) + [tornado(risk)] * bool(risk.sensitivity)
    blocks: list[b.Block] = [b.Text(sentences(risk, currency, subject, rival)), *charts[:1]]
    if risk.sensitivity:
        blocks.append(
            b.Section("The ranges, and which matter", [*charts[1:], ranges_table(risk, currency)], True)
        )
    if risk.break_even:
        points = [break_even_sentence(risk, point, currency) for point in risk.break_even]
        blocks.append(b.Section("What would change the verdict", [b.Bullets(points)], True))
    blocks.append(b.Section("Good and bad cases", [spread_table(risk, currency, more_rows)], True))
    return blocks
