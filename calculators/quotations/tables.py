"""A quotation's figures as text, for its PDF, the client's page and the admin alike."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from calculators.quotations.document import GROUP_WORDS, Document, Item, total_of
from calculators.reports.formats import Formats, number


def _digits(amounts: Iterable[Decimal]) -> int:
    return 2 if any(amount % 1 for amount in amounts) else 0


def exact_money(currency: str, amounts: Iterable[Decimal]) -> Callable[[Decimal], str]:
    """Small change on all of these amounts or on none, so that a column lines up and adds up as printed."""
    return partial(Formats(currency).money, digits=_digits(amounts))


def quantity(item: Item) -> str:
    return f"{item.quantity.normalize():,f}\u00a0{item.unit}".strip()


def equipment(document: Document) -> list[str]:
    return [f"{quantity(item)} × {item.name}" for item in document.items if item.group == "equipment"]


def price_table(items: Sequence[Item], currency: str, *, signed: bool = True) -> dict[str, Any]:
    """Not `signed`, the currency is left for a heading to give."""
    amounts = [amount for item in items for amount in (item.unit_price, item.net, item.tax)]
    money = exact_money(currency, amounts) if signed else partial(number, digits=_digits(amounts))
    groups = []
    for group, title in GROUP_WORDS.items():
        if members := [item for item in items if item.group == group]:
            rows = [
                {
                    "item": item,
                    "quantity": quantity(item),
                    "rate": f"{100 * item.tax_rate:g}\u00a0%",
                    **{name: money(getattr(item, name)) for name in ("unit_price", "net", "tax", "amount")},
                }
                for item in members
            ]
            net = sum((item.net for item in members), Decimal(0))
            groups.append(
                {"title": title, "rows": rows, "net": money(net), "amount": money(total_of(members))}
            )
    return {
        "groups": groups,
        "net": money(sum((item.net for item in items), Decimal(0))),
        "tax": money(sum((item.tax for item in items), Decimal(0))),
        "total": money(total_of(items)),
    }


def context(document: Document) -> dict[str, Any]:
    money = exact_money(document.currency, (stage.amount for stage in document.stages))
    dates = sorted(item.price_date for item in document.items if item.price_date)
    return {
        "document": document,
        "seller": document.seller,
        "summary": document.summary,
        "price": price_table(document.items, document.currency),
        "equipment": equipment(document),
        "stages": [
            (stage.name, f"{100 * stage.share:g}\u00a0%", money(stage.amount)) for stage in document.stages
        ],
        "price_dates": list(dict.fromkeys(dates[:1] + dates[-1:])),
        "terms": [line for line in document.seller.terms.splitlines() if line.strip()],
    }
