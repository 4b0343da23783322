import csv
import io
from datetime import date, timedelta
from decimal import Decimal

import openpyxl
import pytest
from django.utils import timezone
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calculators.sources.parts import parts_catalog
from catalog.models import PART_MODELS, Company, FileDraft, Part, PriceChange
from catalog.prices import importing
from tests.catalog.admin.browsing import counts, edit, part, preview, reasons, send, visit, words

PANEL, BIFACIAL, BATTERY = "Acme 550 W", "Acme Bifacial 550 W", "Acme Wall 5.1 kWh"
NEW_PANEL = "Model,Price,Type,Power (W),Voc,Vmp,Isc,Imp\nZed 400,80000,Solar panel,400,37,31,13.7,12.9\n"


def everything():
    return [list(model.objects.order_by("pk").values()) for model in PART_MODELS.values()]


def test_a_list_of_models_and_prices_is_previewed_and_then_applied(editor):
    before = everything()
    page = preview(editor, 'Model,Price\n  acme   550w ,"₦110,000"\nACME BIFACIAL 550 W,120000\nZed,5\n')
    assert counts(page) == {"changed": 1, "unchanged": 1, "rejected": 1}
    assert "Acme 550 W 100,000 110,000 +10.0 %" in words(page)
    assert everything() == before

    done = send(page, press="apply")
    assert "1 part changed, 1 part left out" in words(done)
    panel = part(PANEL)
    assert (panel.price, panel.price_date, panel.price_is_sample) == (110_000, timezone.localdate(), False)
    assert part(BIFACIAL).price_is_sample
    assert {m.price for m in parts_catalog().modules if m.name == PANEL} == {110_000}
    change = PriceChange.objects.first()
    assert (change.old_price, change.update.user_name) == (100_000, "editor")
    assert change.update.reason == "Imported list.csv"
    assert not FileDraft.objects.exists()


@pytest.mark.parametrize(("price", "flagged"), [(150_000, 0), (150_001, 1), (50_000, 0), (49_999, 1)])
def test_a_change_over_half_is_flagged(editor, price, flagged):
    assert words(preview(editor, f"Model,Price\n{PANEL},{price}\n")).count("Over 50 %") == flagged


def test_large_changes_can_be_left_out_and_unchanged_prices_confirmed(editor):
    page = preview(editor, f"Model,Price\n{PANEL},1000000\n{BIFACIAL},120000\n{BATTERY},1100000\n")
    send(page, {"hold_large": "on", "confirm_unchanged": "on"}, "apply")
    found = [(part(name).price, part(name).price_is_sample) for name in (PANEL, BIFACIAL, BATTERY)]
    assert found == [(100_000, True), (120_000, False), (1_100_000, False)]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("Model,Price\nAcme 550 W,-5", "below zero"),
        ("Model,Price\nAcme 550 W,0", "give it away"),
        ("Model,Price\nAcme 550 W,€90", "in EUR"),
        ("Model,Price\nAcme Mono 550 W,5", "The nearest name is “Acme 550 W”"),
        ("Model,Price\nAcme 650 W,5", "Not in the catalog. To add"),
        ("Model,Price\nAcme Wall 51 kWh,5", "Not in the catalog"),
        ("Model,Price,Type\nZed,5,module", "give Power (W), Open-circuit voltage"),
        ("Model,Price,Vmp\nAcme 550 W,5,60", "must be below the open-circuit voltage"),
        ("Model,Price,Tax class\nAcme 550 W,5,Luxury", "Tax class: Write one of"),
        ("Model,Price,In stock\nAcme 550 W,5,soon", "In stock: Write yes or no"),
        ("Model,Price,Warranty (years)\nAcme 550 W,5,400", "at most 50"),
        ("Model,Price,Most in series\nAcme Wall 5.1 kWh,5,1.5", "whole number"),
        ("Model,Price,Most in series\nAcme Wall 5.1 kWh,5,1e30", "Most in series"),
        ("Model,Price,Price date\nAcme 550 W,5,2999-01-01", "in the future"),
        ("Model,Price,Mark-up (%)\nAcme 550 W,5,20", "needs a cost"),
        (f"Model,Price,Note\nAcme 550 W,5,{'x' * 301}", "at most 300"),
    ],
)
def test_a_rejected_row_says_why(editor, content, reason):
    page = preview(editor, content)
    assert counts(page) == {"rejected": 1}
    assert reason in words(page)


def test_a_part_is_matched_by_maker_and_model_or_by_the_suppliers_name(editor):
    edit(editor, BATTERY, supplier_name="AW-5100")
    page = preview(editor, "Brand,Model,Price\nAcme,550W,101000\nAcme,aw 5100,990000\n")
    assert [entry.part.name for entry in page.context["plan"].changed] == [PANEL, BATTERY]


def test_rows_and_names_that_clash_are_all_rejected(editor):
    Part.objects.filter(name=BATTERY).update(supplier_name="AW")
    Part.objects.filter(name__in=(PANEL, BIFACIAL)).update(supplier_name="P550")
    found = reasons(preview(editor, f"Model,Price\nAW,1\n{BATTERY},2\nP550,3\n"))
    assert (found["AW"][:6], found[BATTERY][:6]) == ("Line 3", "Line 2")
    assert BIFACIAL in found["P550"]


def test_a_new_part_is_added_and_a_rating_changed(editor):
    page = preview(editor, NEW_PANEL + f"{PANEL},100000,,,50.1 V,,,\n")
    assert counts(page) == {"new": 1, "changed": 1}
    assert "49.6 → 50.1" in words(page)
    send(page, press="apply")
    modules = {module.name: module for module in parts_catalog().modules}
    assert (modules["Zed 400"].imp_a, modules["Zed 400"].price, modules[PANEL].voc_v) == (12.9, 80_000, 50.1)
    assert part(PANEL).price_date == date(2026, 1, 5)
    assert counts(preview(editor, NEW_PANEL)) == {"unchanged": 1}


def test_a_failure_half_way_leaves_nothing(editor, monkeypatch):
    def fail(rows):
        raise OSError("The disk is full.")

    before = everything()
    page = preview(editor, NEW_PANEL + f"{PANEL},105000,,,,,,\n")
    monkeypatch.setattr(importing, "record", fail)
    with pytest.raises(OSError, match="disk"):
        send(page, press="apply")
    assert everything() == before


def test_apply_does_only_what_was_previewed_and_only_once(editor):
    page = preview(editor, f"Model,Price\n{PANEL},110000\n")
    edit(editor, PANEL, price="105000")
    again = send(page, press="apply")
    assert "Nothing was changed" in words(again)
    assert "Nothing was changed" in words(send(again, {"answer-meaning": "costs"}, "apply"))
    assert part(PANEL).price == 105_000
    send(again, press="apply")
    assert "applied already" in words(send(again, press="apply"))
    assert PriceChange.objects.filter(new_price=110_000).count() == 1


def test_a_suppliers_prices_can_be_taken_as_costs(editor):
    edit(editor, BATTERY, cost="800000", markup="10")
    page = send(
        preview(editor, f"Model,Price\n{PANEL},90000\n{BATTERY},900000\n"), {"answer-meaning": "costs"}
    )
    send(page, press="apply")
    assert (part(PANEL).cost, part(PANEL).price, part(BATTERY).price) == (90_000, 108_000, 990_000)


def test_a_list_in_dollars_is_a_list_of_costs(editor):
    Company.objects.update(exchange_rate=1500)
    page = preview(editor, f"Model,Price (USD)\n{PANEL},60.50\n")
    assert "The price is in USD" in words(send(page, {"answer-meaning": "prices"}))
    send(page, press="apply")
    assert (part(PANEL).cost, part(PANEL).cost_in_dollars, part(PANEL).price) == (
        Decimal("60.5"),
        True,
        108_900,
    )


def test_a_stated_price_holds_when_only_the_cost_is_new(editor):
    send(preview(editor, f"Model,Price,Cost\n{PANEL},100000,80000\n"), press="apply")
    assert (part(PANEL).price, part(PANEL).markup) == (100_000, 0.25)


def test_a_doubt_is_asked_about(editor):
    page = preview(editor, f"Model,Dealer price,Retail price\n{PANEL},90000,115000\n")
    assert "Which column holds the price?" in words(page)
    send(send(page, {"answer-column": "Retail price"}), press="apply")
    assert part(PANEL).price == 115_000


@pytest.mark.parametrize("content", [b"", b"\x89PNG\r\n\x1a\n\0\0", b"PK\x03\x04cut", b"a,b,c\nx,y,z\n"])
def test_a_file_that_is_no_list_comes_back_with_a_message(editor, content):
    page = preview(editor, content)
    assert page.wsgi_request.path.endswith("/import/")
    assert "empty" in words(page) or "could not be read" in words(page)


def test_a_draft_is_its_owners_alone_and_old_ones_are_dropped(editor, staff):
    address = preview(editor, NEW_PANEL).wsgi_request.path
    assert "Zed" not in staff("admin").get(address, follow=True).text
    FileDraft.objects.update(uploaded_at=timezone.now() - timedelta(days=2))
    preview(editor, NEW_PANEL)
    assert FileDraft.objects.count() == 1


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_export_then_import_changes_nothing(editor, ending):
    edit(editor, PANEL, cost="61.37", cost_in_dollars="on", markup="17.5", note='=1+1, "so"', isc_a="14.125")
    edit(editor, BATTERY, cost="777777", price="1000001", supplier_name="-007", in_stock=None)
    edit(editor, BIFACIAL, name="@Ọ̀ṣun  İ; 1,5", supplier_name="0012", note="'=kept")
    before, history = everything(), PriceChange.objects.count()
    page = preview(editor, visit(editor, f"part/export.{ending}").content, f"prices.{ending}")
    assert reasons(page) == {}
    assert [entry.move for entry in page.context["plan"].changed] == []
    assert counts(page) == {"unchanged": Part.objects.count()}
    assert "nothing changed" in words(send(page, press="apply"))
    assert (everything(), PriceChange.objects.count()) == (before, history)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_rebuilds_an_emptied_catalog(editor, ending):
    before, exported = parts_catalog(), visit(editor, f"part/export.{ending}").content
    Part.objects.all().delete()
    page = preview(editor, exported)
    assert reasons(page) == {}
    send(page, press="apply")
    assert parts_catalog() == before


def test_an_edited_export_changes_what_was_edited(editor):
    edit(editor, BATTERY, cost="800000", markup="25")
    rows = list(csv.DictReader(io.StringIO(visit(editor, "part/export.csv").content.decode("utf-8-sig"))))
    by_name = {row["Model"]: row for row in rows}
    by_name[PANEL]["Price"], by_name[BATTERY]["Cost"], by_name[BIFACIAL]["In stock"] = "99000", "880000", "no"
    text = io.StringIO()
    csv.writer(text).writerows([rows[0], *(row.values() for row in rows)])
    page = preview(editor, text.getvalue())
    assert counts(page)["changed"] == 3
    send(page, press="apply")
    assert (part(PANEL).price, part(PANEL).price_is_sample) == (99_000, False)
    assert (part(BATTERY).price, part(BIFACIAL).in_stock) == (1_100_000, False)


@pytest.mark.parametrize("name", ["=SUM(A1)", "+A1", "-A1", "@A1"])
def test_exported_text_stays_text(editor, name):
    Part.objects.exclude(name=PANEL).delete()
    edit(editor, PANEL, name=name)
    assert f"\n'{name}," in visit(editor, "part/export.csv").text
    sheet = openpyxl.load_workbook(io.BytesIO(visit(editor, "part/export.xlsx").content)).active
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["B2"].value) == (name, "s", 100_000)


def test_names_in_a_list_stay_text_on_the_page(editor):
    page = preview(editor, NEW_PANEL.replace("Zed", "Z<b>ed") + "Y<b>,1,,,,,,\n", "a<b>.csv")
    assert "Z&lt;b&gt;ed" in page.text
    assert not any(text in page.text + send(page, press="apply").text for text in ("Z<b>", "Y<b>", "a<b>"))


def test_any_price_and_name_survive_the_round_trip(editor):
    Part.objects.exclude(name=PANEL).delete()
    panel = part(PANEL)

    @settings(max_examples=15, suppress_health_check=list(HealthCheck))
    @given(st.text("aÉ19 ,.;\"'=-/#", max_size=12), st.decimals("0.01", "9999999999", places=2))
    def check(text, price):
        panel.name, panel.note, panel.price = f"{text} panel".strip(), text.strip(), price
        panel.save()
        for ending in ("csv", "xlsx"):
            assert counts(preview(editor, visit(editor, f"part/export.{ending}").content)) == {"unchanged": 1}

    check()


def test_a_real_suppliers_list_finds_its_parts(editor, shared):
    edit(editor, PANEL, name="Jinko Tiger Neo 550 W")
    page = preview(editor, (shared / "reference/uploads/solar_products.csv").read_bytes())
    assert counts(page) == {"changed": 1, "rejected": 37}
    assert page.context["changed"][0].new == 185_000
