from decimal import Decimal

import pytest
from django.urls import reverse

from calculators.models import Study, Upload
from calculators.quotations.staff_forms import _slot
from catalog.models import Battery, Inverter, Module, Part
from tests.quotations.support import HOUSE, ROOM, at_desk, fields, issue, preview, quoted, revised, saved


@pytest.fixture
def sales(staff):
    return staff("sales")


def item(document, role):
    return next(item for item in document.items if item.role == role)


def raise_price(name, factor):
    part = Part.objects.get(name=name)
    part.price *= factor
    part.save()


def test_lines_and_a_discount_make_a_revision_and_the_first_stays_byte_for_byte(sales, quotation):
    first, first_pdf = quotation.latest().document(), sales.get(at_desk("pdf", quotation, 1)).content
    panel, labour = item(first, "module"), item(first, "labour")
    changes = {
        f"price-{_slot(panel.key)}": "₦10,000",
        f"quantity-{_slot(labour.key)}": "0",
        **{"extra-0-name": "Transport", "extra-0-price": "20k", "extra-0-rate": "0.075"},
        **{"discount_amount": "5,000", "note": "As agreed by phone."},
    }
    second = revised(sales, quotation, changes)
    expected = first.total - panel.amount + 10_000 * panel.quantity - labour.amount + 21_500 - 5_000
    assert second.total == quotation.total == expected
    assert (second.reference, second.note) == (f"{quotation.number}-R2", "As agreed by phone.")
    assert revised(sales, quotation, {}).items == second.items
    assert sales.get(at_desk("pdf", quotation, 1)).content == first_pdf
    assert quotation.revisions.first().document() == first


def test_repricing_shows_the_difference_first_and_keeps_the_parts(sales, quotation):
    first = quotation.latest().document()
    battery = item(first, "battery")
    raise_price(battery.name, 3)
    assert sales.get(at_desk("revise", quotation)).context["changes"] == []
    shown = sales.get(at_desk("revise", quotation) + "?prices=today")
    assert [change[0] for change in shown.context["changes"]] == [battery.name]
    assert quotation.revisions.count() == 1
    issue(sales, shown)
    quotation.refresh_from_db()
    assert quotation.total == first.total + 2 * battery.amount


def test_only_what_was_previewed_is_issued_and_only_once(sales, quotation):
    shown = preview(sales, quotation, {"prices": "today"})
    raise_price(item(quotation.latest().document(), "module").name, 2)
    again = issue(sales, shown)
    assert "differ from the last preview" in again.text
    rival = preview(sales, quotation, {"discount_fraction": "1"})
    assert [issue(sales, again).status_code for _ in range(2)] == [302, 302]
    issue(sales, rival)
    assert quotation.revisions.count() == 2


def test_a_swapped_part_is_simulated_again(sales, quotation):
    first = quotation.latest().document()
    larger = Battery.objects.filter(chemistry="lifepo4", nominal_v__lt=14).order_by("capacity_ah").last()
    second = revised(sales, quotation, {"battery": larger.name, "battery_count": "2"})
    assert (item(second, "battery").name, item(second, "battery").net) == (larger.name, 2 * larger.price)
    assert second.summary.highlights[0] != first.summary.highlights[0]


def test_too_small_an_array_is_said_to_be(sales, quotation):
    smallest = Module.objects.order_by("power_w").first().name
    changes = {"module": smallest, "module_count": "1", "controller": "", "controller_count": ""}
    assert "too small for everything" in revised(sales, quotation, changes).summary.cautions[0]


def test_an_unsafe_swap_or_a_part_that_has_gone_cannot_be_issued(sales, quotation):
    mismatch = Inverter.objects.filter(battery_v=48, phases=1).first().name
    refused = preview(sales, quotation, {"inverter": mismatch, "battery_count": "1", "note": "Kept"})
    assert refused.context["parts"].errors and 'name="issue"' not in refused.text
    assert fields(refused)["note"] == "Kept"
    Part.objects.get(name=item(quotation.latest().document(), "module").name).delete()
    assert list(sales.get(at_desk("revise", quotation)).context["parts"].errors) == ["module"]


def test_mistakes_stand_at_their_fields(sales, quotation):
    for changes, field in [
        ({"discount_fraction": "100"}, "discount_fraction"),
        ({"discount_fraction": "nan"}, "discount_fraction"),
        ({"discount_amount": "900m"}, "discount_amount"),
        ({"discount_amount": "$5"}, "discount_amount"),
        ({"discount_amount": "5", "discount_fraction": "5"}, "discount_amount"),
        ({"extra-0-name": "Transport"}, "extra-0-price"),
        ({"extra-0-name": "Transport", "extra-0-price": "-1"}, "extra-0-price"),
        ({"extra-1-price": "5"}, "extra-1-name"),
        ({"extra-0-name": "x", "extra-0-price": "1", "extra-0-quantity": "1e99"}, "extra-0-quantity"),
    ]:
        assert list(preview(sales, quotation, changes).context["form"].errors) == [field]


def test_savings_and_instalments_follow_the_discount(client, sales, quick_pdf):
    from catalog.models import FinancePlan

    made = quoted(client, HOUSE | {"finance_plan": FinancePlan.objects.first().name})
    before = made.latest().workings["result"]
    revised(sales, made, {"discount_amount": "100,000"})
    after = made.latest().workings["result"]
    gains = [result["recommended"]["against_today"]["npv"] for result in (before, after)]
    # Upkeep is reckoned as 1 % of the price a year, for 20 years at 10 %.
    assert gains[1] - gains[0] == pytest.approx(100_000 * (1 + 0.01 * (1 - 1.1**-20) / 0.1), abs=1)
    assert after["risk"]["npv"]["p50"] > before["risk"]["npv"]["p50"]
    loan = after["financing"]["loan"]
    assert Decimal(loan["deposit"] + loan["borrowed"]) == pytest.approx(made.total, abs=Decimal("0.5"))


def test_staff_open_the_study_change_it_and_revise_with_it(sales, quotation):
    Study.objects.all().delete()
    assert fields(sales.get(at_desk("study", quotation)))["loads.1.name"] == "Fan"
    study = saved(ROOM | {"loads": [*ROOM["loads"], {"name": "Radio", "watts": 90, "hours_per_day": 9}]})
    query = f"?study={study.token}"
    assert at_desk("revise", quotation) + query in sales.get(reverse("quote", args=[study.token])).text
    document = revised(sales, quotation, {}, query=query)
    assert "1 × Radio, 9 hours a day" in document.summary.runs


def test_a_metered_load_is_revised_after_its_upload_is_purged(client, sales, quick_pdf):
    upload = Upload.objects.store("profile", "meter.csv", b'{"hourly_kw": %s}' % str([0.05] * 8760).encode())
    made = quoted(client, {"location": "Kano", "profile": upload.reference})
    first_total = made.total
    upload.delete()
    assert revised(sales, made, {"discount_amount": "1"}).total == first_total - 1


def test_an_accepted_quotation_is_not_revised_until_it_is_reopened(sales, quotation):
    shown = preview(sales, quotation, {"discount_fraction": "5"})
    sales.post(at_desk("act", quotation), {"do": "accept", "revision": 1})
    assert "Reopen it first" in issue(sales, shown).text
    sales.post(at_desk("act", quotation), {"do": "reopen"})
    assert issue(sales, shown).status_code == 302


def test_what_a_budget_leaves_out_is_never_promised_and_does_not_stop_a_revision(client, sales, quick_pdf):
    welder = {"name": "Welder", "watts": 6000, "hours_per_day": 1}
    made = quoted(client, ROOM | {"loads": [*ROOM["loads"], welder], "budget": 1_500_000})
    first = made.latest().document()
    assert "This system cannot run: Welder." in first.summary.cautions
    second = revised(sales, made, {"discount_amount": "1,000"})
    assert (second.total, second.note) == (first.total - 1000, "This system cannot run: Welder.")
    assert first.summary.runs == second.summary.runs == ("4 × Bulb, 5 hours a day", "1 × Fan, 8 hours a day")
