"""Workbooks are read back, and their formulas are worked out afresh by LibreOffice."""

import io
import os
import shutil
import subprocess
from dataclasses import replace

import numpy_financial as npf
import pytest
from openpyxl import load_workbook

from calculators import examples, registry, service
from calculators.engine.economics.ledger import Kind, Ledger
from calculators.reports import blocks as b
from calculators.reports.workbook import workbook

pytestmark = pytest.mark.usefixtures("starter")

DRYER = {"crop": "Maize", "tonnes_per_month": 50, "months": [9, 10, 11], "location": "Kano", "fuel": "Diesel"}
FORMULAS = ("=1+1", "+1+1", "-1+1", "@SUM(1)", '=HYPERLINK("x")', "#N/A", "<f>1</f><v/>")


def opened(content, **options):
    return load_workbook(io.BytesIO(content), **options)


def calculate(name, request):
    return service.calculate(registry.get(name), request)


def showing(*blocks):
    """An outcome whose report is these blocks."""
    outcome = calculate("bcr", examples.load("bcr", "three-sizes"))
    calculator = replace(outcome.calculator, present=lambda *_: b.Report("The answer.", blocks, "NGN"))
    return replace(outcome, calculator=calculator)


def cells(book):
    return {(s.title, c.coordinate): c for s in book for row in s for c in row if c.value is not None}


def labelled(sheet):
    return {row[0]: row[1] for row in sheet.iter_rows(max_col=2, values_only=True)}


def cash_flows(book):
    return [sheet for sheet in book if sheet.title.startswith("Cash flow")]


@pytest.fixture(scope="module")
def recalculate(tmp_path_factory):
    """Saving through openpyxl drops the stored results, so LibreOffice cannot merely repeat them."""
    office = shutil.which("soffice")
    if office is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not installed")
    profile = tmp_path_factory.mktemp("office").as_uri()

    def run(*books):
        folder = tmp_path_factory.mktemp("books")
        names = [f"{number}.xlsx" for number in range(len(books))]
        for name, book in zip(names, books, strict=True):
            book.save(folder / name)
        options = [
            f"-env:UserInstallation={profile}",
            "--headless",
            "--convert-to",
            "xlsx",
            "--outdir",
            "out",
        ]
        subprocess.run([office, *options, *names], cwd=folder, check=True, capture_output=True, timeout=300)
        return [load_workbook(folder / "out" / name, data_only=True) for name in names]

    return run


def test_every_formula_recomputes_to_the_figure_stored_with_it(recalculate):
    requests = [(name, examples.load(name, examples.ids(name)[0])) for name in registry.NAMES]
    contents = [workbook(calculate(*request)) for request in [*requests, ("dryer", DRYER)]]
    for content, fresh in zip(contents, recalculate(*map(opened, contents)), strict=True):
        stored, worked_out = cells(opened(content, data_only=True)), cells(fresh)
        formulas = [place for place, cell in cells(opened(content)).items() if cell.data_type == "f"]
        assert len(formulas) >= 5 * len(cash_flows(fresh))
        assert {"Summary", "Inputs"} <= set(fresh.sheetnames)
        assert {place: worked_out[place].value for place in formulas} == pytest.approx(
            {place: stored[place].value for place in formulas}, rel=1e-7, abs=0.01
        )


def test_the_formulas_give_the_pages_figures_and_follow_an_edit(recalculate):
    outcome = calculate("dryer", DRYER)
    plain, edited = opened(workbook(outcome)), opened(workbook(outcome))
    sheet = cash_flows(edited)[0]
    sheet["B4"] = 0.1
    for heading in sheet[14]:
        if "Diesel" in heading.value:
            heading.offset(row=2).value = 0.2
    changes = {"finance": {"discount_rate": 0.1}, "fuel": {"catalog": "Diesel", "escalation": 0.2}}
    size = {"collector": {"module_count": outcome.result.collector.module_count}}
    results = outcome.result, calculate("dryer", DRYER | changes | size).result
    for book, result in zip(recalculate(plain, edited), results, strict=True):
        expected = {
            "Life-cycle cost": result.economics.life_cycle_cost,
            "Annualised cost": result.economics.annualised_cost,
            "Net present value": result.life_cycle_savings,
            "Internal rate of return": result.economics.irr,
            "Payback (years)": result.economics.payback_years,
        }
        found = labelled(cash_flows(book)[0])
        assert {label: found[label] for label in expected} == pytest.approx(expected, rel=1e-7)


def test_awkward_ledgers(recalculate):
    empty = Ledger(discount_rate=0.1, horizon_years=10)
    today = empty.yearly("Fuel", Kind.FUEL, 1e6)
    relapse = empty.once("Kit", Kind.CAPITAL, 3e6).once("Battery", Kind.REPLACEMENT, 1.5e6, 3)
    flows = [
        b.CashFlow("Battery", empty.part("Battery", 1e6, 4)),
        b.CashFlow("Relapse", relapse, today),
        b.CashFlow("Between years", empty.part("Battery", 2e6, 10 / 3), today),
        b.CashFlow("Never", empty.part("Kit", 2e7, 100), today),
        b.CashFlow("Nothing", empty.model_copy(update={"discount_rate": 0.0})),
    ]
    (book,) = recalculate(opened(workbook(showing(*flows))))
    battery, relapse, between, never, nothing = map(labelled, cash_flows(book))
    assert battery["Life-cycle cost"] == pytest.approx(1e6 + 1_149_521 - 192_772, abs=1)
    assert relapse["Payback (years)"] == pytest.approx(4.5)
    assert relapse["Internal rate of return"] == pytest.approx(npf.irr([-3, 1, 1, -0.5, *[1] * 7]))
    assert between["Life-cycle cost"] == pytest.approx(2e6 * (1 + 1.1 ** (-10 / 3) + 1.1 ** (-20 / 3)))
    rate = between["Internal rate of return"]
    outlay = 2e6 * (1 + (1 + rate) ** (-10 / 3) + (1 + rate) ** (-20 / 3))
    assert npf.pv(rate, 10, -1e6) == pytest.approx(outlay, rel=2e-4)
    assert never["Payback (years)"] == "Never"
    assert nothing["Annualised cost"] == 0


def test_users_text_stays_text():
    item = {"amount": 100, "year": 1}
    options = [
        {"name": text, "costs": [item | {"name": text}], "benefits": [item | {"name": "Sales"}]}
        for text in FORMULAS
    ]
    found = cells(opened(workbook(calculate("bcr", {"discount_rate": 0.1, "options": options})))).values()
    for text in FORMULAS:
        assert {cell.data_type for cell in found if text in str(cell.value)} == {"s"}
        assert any(cell.value == text for cell in found)


def test_any_title_makes_a_sheet_name_that_excel_accepts():
    titles = ["a/b:c*?[d]\\", "'quoted'", "x" * 40, "X" * 40, "History", "summary", "?", "☀️🌞" * 15]
    names = opened(workbook(showing(*(b.Section(title, [b.Text("Words")]) for title in titles)))).sheetnames
    assert len({name.lower() for name in names} - {"history"}) == len(titles) + 2
    assert all(0 < len(name.encode("utf-16-le")) <= 62 and not set(name) & set("/:*?[]\\'") for name in names)


def test_numbers_keep_their_precision_and_show_their_units():
    outcome = calculate("dryer", DRYER)
    book = opened(workbook(outcome))
    share = next(row[1] for row in book["Summary"] if row[0].value == "Heat from the sun")
    assert (share.value, share.number_format) == (pytest.approx(outcome.result.solar_fraction), "0%_)")
    rows = [row for sheet in book for row in sheet.iter_rows(values_only=True)]
    assert any(row[:2] == ("Item", "Cost (₦)") for row in rows)
    september = outcome.result.months[0]
    assert any(row[:3] == ("Sep", 50_000, pytest.approx(september.water_kg)) for row in rows)
    assert labelled(book["Inputs"])["Fresh crop to dry"] == 50
