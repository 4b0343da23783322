import re

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from calculators.sources.parts import KINDS, parts_catalog
from catalog.models import PART_MODELS, Appliance, Company, Module, Part, Preset, PriceChange, TaxClass
from catalog.models.pricing import insert_parts
from tests.catalog.admin.browsing import act, edit, errors, part, preview, send, visit, words

PANEL, BATTERY = "Acme 550 W", "Acme Wall 5.1 kWh"
SCREENS = [model for model in admin.site._registry if model._meta.app_label == "catalog"]


def test_every_screen_opens_without_inline_code_and_saves_a_row_unchanged(staff, acme):
    client = staff("admin")
    history = PriceChange.objects.count()
    for model in SCREENS:
        name = model._meta.model_name
        pages = [visit(client, f"{name}/?q=a")]
        if model is not PriceChange:
            row = model._base_manager.filter(pk=model._base_manager.first().pk)
            before = row.values().get()
            pages.append(visit(client, f"{name}/{before['id']}/change/"))
            assert "was changed successfully" in words(send(pages[-1])), name
            assert row.values().get() == before
        if pages[0].context.get("has_add_permission"):
            pages.append(send(visit(client, f"{name}/add/")))
            assert errors(pages[-1]), name
        for page in pages:
            assert not re.search(r"<style| style=| on[a-z]+=|<script(?![^>]* src=)", page.text), name
    assert PriceChange.objects.count() == history


def test_every_rating_that_a_design_reads_is_on_the_form(editor):
    for _, model, row_model, _ in KINDS:
        form = visit(editor, f"{row_model._meta.model_name}/add/").context["adminform"].form
        assert set(model.model_fields) - set(form.fields) == {"tax_rate"}


def test_a_price_is_edited_in_the_list(editor):
    send(visit(editor, "part/?q=acme"), {"form-0-price": "₦1.25m", "form-2-in_stock": None}, "_save")
    panel = part(PANEL)
    assert (panel.price, panel.price_is_sample, panel.price_date) == (1_250_000, False, timezone.localdate())
    assert BATTERY not in {battery.name for battery in parts_catalog().batteries}
    assert part(BATTERY).price_is_sample


@pytest.mark.parametrize("price", ["", "-1", "a lot", "$90", "1e20", "nan"])
def test_a_bad_price_in_the_list_saves_nothing_and_keeps_the_rest(editor, price):
    page = send(visit(editor, "module/?q=acme"), {"form-0-price": price, "form-1-price": "77,777"}, "_save")
    assert [list(found) for found in page.context["cl"].formset.errors if found] == [["price"]]
    assert 'value="77,777"' in page.text
    assert not Part.objects.filter(price=77_777).exists()


def test_an_old_page_does_not_put_back_an_old_price(editor):
    the_list, the_form = visit(editor, "part/?q=acme"), visit(editor, f"part/{part(PANEL).pk}/change/")
    edit(editor, PANEL, price="111000")
    send(the_list, {"form-0-in_stock": None, "form-1-price": "5"}, "_save")
    send(the_form, {"warranty_years": "12"})
    panel = part(PANEL)
    assert (panel.price, panel.in_stock, panel.warranty_years) == (111_000, False, 12)
    assert not panel.price_is_sample


def test_a_list_is_saved_after_one_of_its_rows_was_deleted(editor):
    page = visit(editor, "part/?q=acme")
    part(PANEL).delete()
    refused = send(page, {"form-1-price": "five"}, "_save")
    assert re.search(r'>Acme Bifacial 550 W</a>(?:(?!</tr>).)*value="five"', refused.text)
    send(refused, {"form-1-price": "5"}, "_save")
    assert part("Acme Bifacial 550 W").price == 5


@pytest.mark.parametrize(
    ("part_type", "typed", "message"),
    [
        ("module", {"vmp_v": "299"}, "below the open-circuit voltage"),
        ("module", {"power_w": "1900"}, "Check the three figures"),
        ("module", {"voc_coefficient_per_k": "0.26"}, "at most 0 %"),
        ("module", {"voc_v": "inf"}, "not a number"),
        ("module", {"name": "acme  550w"}, "already in the catalog"),
        ("module", {"price_date": "2999-01-01"}, "in the future"),
        ("battery", {"depth_of_discharge": "120"}, "at most 100 %"),
        ("battery", {"max_series": "0"}, "at least 1"),
        ("inverter", {"surge_w": "41"}, "below the continuous power"),
        ("inverter", {"continuous_w": "5 kVA"}, "not kVA"),
        ("controller", {"battery_voltages_v": "12 or 24"}, "separated by commas"),
        ("generator", {"continuous_w": "4000 kW"}, "rating on the label"),
        ("cable", {"area_mm2": "0"}, "at least"),
        ("accessory", {"rating_a": "-5"}, "more than 0"),
    ],
)
def test_an_impossible_part_is_refused_at_its_field(editor, part_type, typed, message):
    found = errors(edit(editor, PART_MODELS[part_type].objects.order_by("pk")[0].name, **typed))
    assert list(found) == list(typed)
    assert message in found[next(iter(typed))]


def test_search_ignores_case_accents_and_spacing(editor):
    edit(editor, PANEL, name="Ọ̀ṣun 550 W")
    assert [str(row) for row in visit(editor, "part/?q=550w+OSUN").context["cl"].result_list] == [
        "Ọ̀ṣun 550 W"
    ]


def test_a_module_is_picked_from_the_cec_list(editor):
    page = visit(editor, "module/cec/?q=canadian+cs5p-220m")
    link = re.search(r'href="/admin/catalog/(module/add/\?cec=[^"]*CS5P-220M)"', page.text)[1]
    send(visit(editor, link), {"price": "50000"})
    module = part("Canadian Solar Inc. CS5P-220M")
    assert (module.power_w, module.voc_v, module.isc_a, module.vmp_v) == (220, 59.4, 5.1, 46.9)
    assert module.power_coefficient_per_k == pytest.approx(-0.00476)
    assert module.voc_coefficient_per_k == pytest.approx(-0.222156 / 59.4, rel=1e-3)
    assert "No module" in words(visit(editor, "module/cec/?q=nosuchmaker"))
    visit(editor, "module/add/?cec=nosuchmaker")


def test_a_preset_is_checked_row_by_row(editor):
    preset = Preset.objects.first()
    page = visit(editor, f"preset/{preset.pk}/change/")
    row = f"items-{preset.items.count()}"
    typed = {f"{row}-appliance": Appliance.objects.first().pk, f"{row}-start": "19:00", f"{row}-end": "22:00"}
    refused = send(page, {**typed, f"{row}-hours_per_day": "6"})
    assert list(refused.context["inline_admin_formsets"][0].formset.errors[preset.items.count()]) == [
        "hours_per_day"
    ]
    send(refused, {f"{row}-hours_per_day": "2"})
    assert preset.items.last().hours_per_day == 2


def test_a_tax_rate_is_typed_as_a_percentage_and_reaches_the_parts(editor):
    send(visit(editor, f"taxclass/{part(PANEL).tax_class_id}/change/"), {"rate": "12.5"})
    assert [module.tax_rate for module in parts_catalog().modules if module.name == PANEL] == [0.125]


def test_queries_do_not_grow_with_the_catalog(staff):
    client, tax_class = staff("admin"), TaxClass.objects.first()
    ratings = {"power_w": 550, "voc_v": 49.6, "vmp_v": 41.7, "isc_a": 14, "imp_a": 13.2}

    def queries(numbers):
        costing = {"price": 1349, "cost": 1, "cost_in_dollars": True, "markup": 0, "tax_class": tax_class}
        insert_parts([Module(name=f"Zed {n}", **costing, **ratings) for n in numbers])
        rows = "".join(f"Zed {n},2000\n" for n in numbers)
        rate = {"exchange_rate": Company.current().exchange_rate + 1}
        with CaptureQueriesContext(connection) as made:
            client.get("/admin/")
            for address in ("module/", "part/export.csv", "pricechange/", "location/"):
                visit(client, address)
            send(visit(client, "part/?q=zed"), {"form-0-price": 3000 + len(numbers)}, "_save")
            send(preview(client, f"Model,Price\n{rows}"), press="apply")
            act(client, f"pricechange/?update={PriceChange.objects.first().update_id}", "undo")
            send(send(act(client, "part/?q=zed", "change_by_percentage"), {"change": "5"}), press="apply")
            send(send(visit(client, "part/dollar/"), rate), press="apply")
        return len(made)

    queries(range(2))  # fills Django's own caches
    assert queries(range(2, 5)) >= queries(range(5, 45))
