from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from catalog.models import Company, GridBand, Part, PriceChange
from tests.catalog.admin.browsing import act, edit, errors, part, preview, send, visit, words

PANEL, BIFACIAL, BATTERY = "Acme 550 W", "Acme Bifacial 550 W", "Acme Wall 5.1 kWh"


def prices():
    return [part(name).price for name in (PANEL, BIFACIAL, BATTERY)]


def set_rate(client, rate):
    return send(send(visit(client, "part/dollar/"), {"exchange_rate": rate}), press="apply")


def undo_last(client):
    return act(client, f"pricechange/?update={PriceChange.objects.first().update_id}", "undo")


def test_a_percentage_is_previewed_and_applied_once(editor):
    page = send(
        act(editor, "part/", "change_by_percentage", [part(PANEL), part(BATTERY)]), {"change": "12,5"}
    )
    assert "Acme 550 W 100,000 112,500 +12.5 %" in words(page)
    assert prices() == [100_000, 120_000, 1_000_000]
    send(page, press="apply")
    assert "Nothing was changed" in words(send(page, press="apply"))
    assert prices() == [112_500, 120_000, 1_125_000]
    assert part(PANEL).price_is_sample


def test_all_listed_means_those_that_the_search_found(editor):
    Company.objects.update(price_step=500)
    others = list(Part.objects.exclude(name__in=(PANEL, BIFACIAL)).values())
    page = act(editor, "module/?q=acme", "change_by_percentage")
    send(send(page, {"change": "−3.3"}), press="apply")
    assert prices() == [96_500, 116_000, 1_000_000]
    assert list(Part.objects.exclude(name__in=(PANEL, BIFACIAL)).values()) == others


def test_a_figure_retyped_after_the_preview_is_previewed_again(editor):
    page = send(act(editor, "part/?q=acme", "change_by_percentage"), {"change": "10"})
    assert "200,000" in words(send(page, {"change": "100"}, "apply"))
    assert prices()[0] == 100_000


@pytest.mark.parametrize("change", ["", "0", "-100", "5000", "ten", "nan"])
def test_a_senseless_percentage_is_refused(editor, change):
    page = send(act(editor, "part/?q=acme", "change_by_percentage"), {"change": change})
    assert list(page.context["form"].errors) == ["change"]


@pytest.mark.parametrize(("box", "cost", "markup"), [(None, 80_000, 0.375), ("on", 88_000, 0.25)])
def test_a_percentage_moves_the_markup_or_the_cost(editor, box, cost, markup):
    edit(editor, PANEL, cost="80000", markup="25")
    page = send(act(editor, "part/?q=acme", "change_by_percentage"), {"change": "10", "costs_too": box})
    send(page, press="apply")
    assert (part(PANEL).price, part(PANEL).cost, part(PANEL).markup) == (110_000, cost, markup)


def test_a_tariff_keeps_its_small_change(editor):
    band = GridBand.objects.create(name="Z", hours_per_day=4, price=Decimal("209.50"))
    send(send(act(editor, "gridband/", "change_by_percentage", [band]), {"change": "10"}), press="apply")
    assert GridBand.objects.get(name="Z").price == Decimal("230.45")


def test_samples_are_confirmed_and_that_can_be_undone(editor):
    act(editor, "part/?q=acme&price_is_sample__exact=1", "confirm_prices")
    assert set(Part.objects.filter(price_is_sample=False).values_list("price_date")) == {
        (timezone.localdate(),)
    }
    assert Part.objects.filter(price_is_sample=False).count() == 3
    undo_last(editor)
    assert (part(PANEL).price_is_sample, part(PANEL).price_date) == (True, date(2026, 1, 5))


def test_cost_and_markup_give_the_price_and_a_price_gives_the_markup(editor):
    edit(editor, PANEL, cost="N80k", markup="30")
    assert part(PANEL).price == 104_000
    edit(editor, PANEL, price="120,000")
    assert part(PANEL).markup == 0.5
    edit(editor, PANEL, cost="90000")
    assert part(PANEL).price == 135_000
    assert "price" in errors(edit(editor, PANEL, price="1000", markup="10"))
    assert "Give the amount in NGN" in errors(edit(editor, PANEL, cost="$60"))["cost"]
    edit(editor, PANEL, cost="")
    assert (part(PANEL).price, part(PANEL).markup) == (135_000, None)


def test_one_rate_reprices_the_parts_costed_in_dollars_and_can_be_undone(editor):
    set_rate(editor, "1,000")
    edit(editor, PANEL, cost="$80", cost_in_dollars="on", markup="25")
    edit(editor, BIFACIAL, cost="100000", markup="20")
    page = send(visit(editor, "part/dollar/"), {"exchange_rate": "₦1,500.50"})
    assert "Acme 550 W 100,000 150,050" in words(page)
    assert (prices()[0], Company.current().exchange_rate) == (100_000, 1000)
    send(page, press="apply")
    assert prices() == [150_050, 120_000, 1_000_000]
    assert "Dollar from 1,000 to 1,500.5" in words(visit(editor, "pricechange/"))
    undo_last(editor)
    assert (prices()[0], part(PANEL).markup, Company.current().exchange_rate) == (100_000, 0.25, 1000)


@pytest.mark.parametrize("rate", ["", "0", "-3", "many", "1e30", "9999999"])
def test_a_senseless_rate_is_refused(editor, rate):
    edit(editor, BATTERY, cost="2000000", cost_in_dollars="on", markup="0")
    page = send(visit(editor, "part/dollar/"), {"exchange_rate": rate})
    assert list(page.context["form"].errors) == ["exchange_rate"]


def test_history_tells_who_when_and_from_what(editor):
    edit(editor, PANEL, price="110000")
    edit(editor, BATTERY, price="900000")
    address = visit(editor, f"module/{part(PANEL).pk}/change/").context["price_history_url"]
    shown = words(editor.get(address))
    assert "Acme 550 W 100,000 110,000 +10.0 %" in shown
    assert f"{timezone.localdate():%b %Y}," in shown
    assert "editor Edited" in shown
    assert BATTERY not in shown


def test_an_import_is_undone_whole_but_never_over_a_later_change(editor):
    send(preview(editor, f"Model,Price\n{PANEL},1\n{BIFACIAL},2\n{BATTERY},3\n"), press="apply")
    address = f"pricechange/?update={PriceChange.objects.first().update_id}"
    edit(editor, BIFACIAL, price="7")
    part(BATTERY).delete()
    shown = words(act(editor, address, "undo"))
    assert all(text in shown for text in ("1 change undone", "changed again since", "has been deleted"))
    assert (part(PANEL).price, part(BIFACIAL).price) == (100_000, 7)
    assert "already undone" in words(act(editor, address, "undo"))


def test_several_changes_are_undone_together_and_an_undo_can_be_undone(editor):
    for price in ("101000", "102000"):
        edit(editor, PANEL, price=price)
    act(editor, "pricechange/", "undo", PriceChange.objects.all()[:2])
    assert prices()[0] == 100_000
    undo_last(editor)
    assert prices()[0] == 102_000
