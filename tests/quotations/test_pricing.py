from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators.engine.power.system_results import Line
from calculators.engine.schema import InputError
from calculators.quotations import pricing, tables
from calculators.quotations.document import total_of
from calculators.quotations.pricing import Edits, Extra, Override
from catalog.models.company import PaymentStage

TODAY = date(2026, 12, 1)


def line(name, quantity, price, rate, role="module", group="equipment"):
    net = D(quantity) * D(price)
    tax = round(net * D(str(rate)), 2)
    return Line(
        **{"group": group, "role": role, "name": name, "quantity": quantity, "unit": "", "unit_price": price},
        **{"net": net, "tax_rate": rate, "tax": tax, "amount": net + tax, "warranty_years": 1},
        **{
            "price_date": date(2026, 1, 1),
            "price_is_sample": True,
            "ratings_are_typical": False,
            "typed": False,
        },
    )


BILL = pricing.listed([line("Panel", 4, 100_000, 0), line("Fitting", 1, 200_000, 0.075, "labour", "labour")])


def test_a_tenth_off_takes_a_tenth_off_the_tax_too():
    items = pricing.quoted(BILL, Edits(discount_fraction=D("0.1")), TODAY)
    assert [(item.net, item.tax) for item in items[2:]] == [(-40_000, 0), (-20_000, -1_500)]
    assert total_of(items) == 553_500


def test_overridden_and_added_lines():
    edits = Edits(
        overrides={"module:Panel": Override(unit_price=90_000), "labour:Fitting": Override(quantity=0)},
        extras=[Extra(name="Transport", quantity=2, unit_price=15_000, tax_rate=0.075)],
    )
    panel, transport = pricing.quoted(BILL, edits, TODAY)
    assert (panel.amount, panel.price_is_sample, panel.price_date) == (360_000, False, TODAY)
    assert (transport.net, transport.tax) == (30_000, 2_250)


def test_a_discount_cannot_swallow_the_price():
    with pytest.raises(InputError, match="less than the total"):
        pricing.quoted(BILL, Edits(discount_amount=615_000), TODAY)


def test_a_held_price_follows_the_new_count_but_a_least_charge_does_not():
    later = [line("Panel", 6, 130_000, 0), line("Fitting", 6, 40_000, 0.075, "labour", "labour")]
    assert [item.net for item in pricing.listed(later, BILL)] == [600_000, 240_000]


prices = st.decimals(min_value=1, max_value=10**9, places=2)
extras = st.lists(st.tuples(prices, st.sampled_from([0, 0.05, 0.075, 0.2])), max_size=5)


@given(extras, st.decimals(min_value=D("0.01"), max_value=600_000, places=2))
def test_lines_add_up_as_printed_with_any_discount(added, off):
    more = [
        Extra(name=str(n), quantity=D("1.25"), unit_price=p, tax_rate=r) for n, (p, r) in enumerate(added)
    ]
    whole = pricing.quoted(BILL, Edits(extras=more), TODAY)
    items = pricing.quoted(BILL, Edits(extras=more, discount_amount=off), TODAY)
    assert total_of(items) == total_of(whole) - off
    assert sum(change.amount for change in pricing.changes(whole, items)) == -off
    assert all(abs(item.tax - item.net * D(str(item.tax_rate))) <= D("0.01") for item in items)

    def read(text):
        return D(text.replace("₦", "").replace(",", "").replace("−", "-"))

    table = tables.price_table(items, "NGN")
    rows = [row for group in table["groups"] for row in group["rows"]]
    for column, total in [("net", "net"), ("tax", "tax"), ("amount", "total")]:
        assert sum(read(row[column]) for row in rows) == read(table[total])
    assert sum(read(group["net"]) for group in table["groups"]) + read(table["tax"]) == read(table["total"])


@given(prices)
def test_stages_add_up(total):
    schedule = [PaymentStage("", D(share)) for share in ("0.3333", "0.3333", "0.3334")]
    amounts = [stage.amount for stage in pricing.stages(total, schedule)]
    assert sum(amounts) == total
    assert all(
        amount >= 0 and abs(amount - total * s.share) <= 1
        for amount, s in zip(amounts, schedule, strict=True)
    )
