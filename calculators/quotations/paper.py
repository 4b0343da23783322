"""The quotation as an A4 PDF."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from calculators.definitions import system_risk
from calculators.definitions.system import blocks, comparison
from calculators.engine.power.system import carried
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import SystemResult
from calculators.quotations import diagram, first_page, tables
from calculators.quotations.document import Document, Seller
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, compass, counted, number
from calculators.reports.html import render_blocks
from calculators.reports.pdf import render_pdf


def _running(inputs: SystemInput, result: SystemResult) -> list[b.Block]:
    system = result.recommended
    first = blocks.monthly_output_chart(system) if system.array else blocks.supply_mix_chart(system)
    loads = blocks.load_table(carried(inputs, result), result)
    return [replace(loads, title=""), first, blocks.worst_week_chart(system)]


def _money(total: Decimal, inputs: SystemInput, result: SystemResult) -> list[b.Block]:
    if result.baseline:
        return comparison.against_today(inputs, result)
    options = [result.recommended, *(option for option in result.options if option.kind == "generator")]
    rows: list[list[b.Cell]] = [
        ["Price", float(total), *(float(option.total_price) for option in options[1:])],
        ["To run, a month", *(option.monthly_running_cost for option in options)],
        ["Over its life, as worth today", *(option.life_cycle_cost for option in options)],
    ]
    columns = [b.Column(""), *(b.Column(option.title, "~money") for option in options)]
    # With no supply today, the range is told against a generator, so the chart shows one too.
    rival = options[1] if len(options) > 1 else None
    chart = comparison.cumulative_cost_chart(inputs, result.model_copy(update={"baseline": rival}))
    if rival:
        chart = replace(chart, series=[chart.series[0], replace(chart.series[1], label=rival.title)])
    return [chart, b.Table("The cost of power", columns, rows)]


def _instalments(result: SystemResult) -> list[b.Block]:
    if result.financing is None:
        return []
    return [system_risk.financing_facts(result.financing), system_risk.month_by_month(result.financing)]


def _technical(inputs: SystemInput, result: SystemResult) -> list[b.Block]:
    system, site = result.recommended, inputs.location
    facts = [
        b.Figure("Site", f"{site.name} ({site.latitude:.2f}°, {site.longitude:.2f}°)"),
        b.Figure(
            "Peak load; with a motor starting",
            f"{number(result.load.peak_w, 0)} W; {number(result.load.surge_w, 0)} W",
        ),
        b.Figure("Inverter", f"{system.inverter_count} × {system.inverter.name}"),
        b.Figure("Battery", f"{system.bank.count} × {system.bank.battery.name}"),
        b.Figure(
            "Usable storage; expected life",
            f"{number(system.bank.usable_kwh)} kWh; {counted(round(system.bank.life_years, 1), 'year')}",
        ),
    ]
    if array := system.array:
        facing = f"{compass(result.sun.azimuth_deg)} ({number(result.sun.azimuth_deg, 0)}°)"
        facts += [
            b.Figure("Panels", f"{array.count} × {array.module.name}"),
            b.Figure("Tilt; facing", f"{number(result.sun.tilt_deg, 0)}°; {facing}"),
        ]
        if array.controller:
            facts.append(b.Figure("Charge controller", f"{array.controller_count} × {array.controller.name}"))
    # The sheet opens with what the table's note would repeat.
    wiring = [
        replace(block, note="") if isinstance(block, b.Table) else block for block in blocks.wiring(system)
    ]
    return [b.Facts("", facts), *wiring]


def _warranties(document: Document) -> list[tuple[str, str]]:
    """Equipment by name; the many small parts by the length of their warranty."""
    rows: list[tuple[str, float]] = []
    others: dict[float, list[str]] = defaultdict(list)
    for item in document.items:
        if item.group == "equipment":
            rows.append((item.name, item.warranty_years))
        elif item.group == "materials":
            others[item.warranty_years].append(item.name)
    commonest = max(others, key=lambda years: len(others[years]), default=0)
    for years, names in sorted(others.items(), key=lambda pair: pair[0] == commonest):
        rows.append(("Other materials" if years == commonest else "; ".join(names), years))
    rows.append(("Our workmanship", document.seller.workmanship_warranty_months / 12))
    return [(name, _span(years)) for name, years in rows]


def _span(years: float) -> str:
    if not years:
        return "None"
    return counted(years, "year") if years == int(years) else counted(round(12 * years), "month")


def _contacts(seller: Seller) -> list[str]:
    whatsapp = f"WhatsApp {seller.whatsapp}" if seller.whatsapp not in ("", seller.phone) else ""
    contacts = [
        seller.address.splitlines(),
        [seller.phone, whatsapp],
        [seller.email, seller.website],
        [seller.registration_number, seller.tax_number and f"{seller.tax_name} no. {seller.tax_number}"],
    ]
    return [text for line in contacts if (text := " · ".join(filter(None, line)))]


def _marks(document: Document) -> dict[str, bool]:
    """A mark is put on lines only where it tells one from another; otherwise the note alone says it."""
    samples = [item.price_is_sample for item in document.items if item.group != "discount"]
    typical = [item.ratings_are_typical for item in document.items if item.group == "equipment"]
    return {
        "marks_samples": not all(samples),
        "has_typical_ratings": any(typical),
        "marks_typical": not all(typical),
    }


def render(document: Document, inputs: SystemInput, result: SystemResult, logo: str, link: str) -> bytes:
    system, contacts = result.recommended, _contacts(document.seller)
    quoted = {(item.role, item.name) for item in document.items}
    parts = {
        "running": _running(inputs, result),
        "money": _money(document.total, inputs, result),
        "instalments": _instalments(result),
        "technical": _technical(inputs, result),
    }
    return render_pdf(
        "quotations/paper.html",
        {
            **tables.context(document),
            **{name: render_blocks(part, document.currency, paper=True) for name, part in parts.items()},
            "logo": logo,
            "link": link,
            "saves": result.baseline is not None,
            "contacts": contacts,
            "first_page": first_page.fitted(document, contacts),
            "bill": tables.price_table(document.items, document.currency, signed=False),
            "sign": Formats(document.currency).sign,
            "diagram": diagram.single_line(system, result.load.peak_w),
            "left_out": [line.name for line in system.lines if (line.role, line.name) not in quoted],
            **_marks(document),
            "warranties": _warranties(document),
            "warnings": result.warnings,
            "assumptions": result.assumptions,
        },
    )
