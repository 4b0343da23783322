"""From a design's bill to a quotation's lines: held prices, staff's changes, the discount, the stages."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from calculators.engine.power.design.bill import charge
from calculators.engine.power.design.wiring import PRICED_BY_JOB
from calculators.engine.power.system_results import Line
from calculators.engine.schema import MAX_MONEY, InputError, Result
from calculators.quotations.document import Item, Stage, total_of
from catalog.models.company import PaymentStage

_CENT = Decimal("0.01")
_WHOLE = Decimal(1)


class Override(Result):
    quantity: Decimal | None = None  # 0 leaves the line out
    unit_price: Decimal | None = None


class Extra(Result):
    name: str
    quantity: Decimal
    unit_price: Decimal
    tax_rate: float


class Edits(Result):
    """What staff changed. A discount is a share of the total with tax, or an amount off it."""

    overrides: dict[str, Override] = {}  # by Item.key
    extras: tuple[Extra, ...] = ()
    discount_fraction: Decimal = Decimal(0)
    discount_amount: Decimal = Decimal(0)
    note: str = ""


def _charged(**values: Any) -> Item:
    net, tax = charge(values["quantity"], values["unit_price"], values["tax_rate"])
    return Item.model_validate(values | {"net": net, "tax": tax, "amount": net + tax})


def _is_priced_alike(old: Item, new: Item) -> bool:
    """A small job is billed once at its least charge, which cannot stand for a price for each unit."""
    return old.unit == new.unit and (
        new.role not in PRICED_BY_JOB or (old.quantity == 1) == (new.quantity == 1)
    )


def listed(lines: Iterable[Line], held: Iterable[Item] = ()) -> tuple[Item, ...]:
    """The bill at the catalog's prices; but what is in `held` keeps the price that it had there."""
    earlier = {item.key: item for item in held}
    items = []
    for line in lines:
        item = Item.model_validate(line.model_dump())
        old = earlier.get(item.key)
        if old and _is_priced_alike(old, item) and old.unit_price != item.unit_price:
            price = old.model_dump(include={"unit_price", "price_date", "price_is_sample"})
            item = _charged(**item.model_dump() | price)
        items.append(item)
    return tuple(items)


def _overridden(item: Item, override: Override, today: date) -> Item:
    values = item.model_dump()
    if override.quantity is not None:
        values["quantity"] = override.quantity
    if override.unit_price is not None:
        values |= {"unit_price": override.unit_price, "price_date": today, "price_is_sample": False}
    return _charged(**values)


def split(amount: Decimal, weights: Sequence[Decimal], step: Decimal = _CENT) -> list[Decimal]:
    """Shares that add up to `amount` exactly. Rounding the running total keeps each within a step."""
    shares, given, running = [], Decimal(0), Decimal(0)
    for weight in weights[:-1]:
        running += weight
        so_far = min((amount * running / sum(weights)).quantize(step, ROUND_HALF_UP), amount)
        shares.append(so_far - given)
        given = so_far
    return [*shares, amount - given]


def _discount(items: Sequence[Item], edits: Edits) -> list[Item]:
    """A line for each rate of tax, so that tax is charged only on what is really paid."""
    total = total_of(items)
    off = edits.discount_amount or (total * edits.discount_fraction).quantize(_CENT, ROUND_HALF_UP)
    if not off:
        return []
    if off >= total:
        raise InputError("discount", "The discount must be less than the total.")
    by_rate: dict[float, Decimal] = defaultdict(Decimal)
    for item in items:
        if item.amount:
            by_rate[item.tax_rate] += item.amount
    name = (
        f"Discount of {float(100 * edits.discount_fraction):g} %" if edits.discount_fraction else "Discount"
    )
    lines = []
    for rate, share in zip(by_rate, split(off, list(by_rate.values())), strict=True):
        net = (share / (1 + Decimal(str(rate)))).quantize(_CENT, ROUND_HALF_UP)
        on = f" on items taxed at {100 * rate:g} %" if rate else " on untaxed items"
        lines.append(
            Item(
                group="discount",
                role="discount",
                name=name + (on if len(by_rate) > 1 else ""),
                quantity=_WHOLE,
                unit_price=-net,
                net=-net,
                tax_rate=rate,
                tax=net - share,
                amount=-share,
            )
        )
    return [line for line in lines if line.amount]


def quoted(bill: Iterable[Item], edits: Edits, today: date) -> tuple[Item, ...]:
    items = [
        _overridden(item, edits.overrides[item.key], today) if item.key in edits.overrides else item
        for item in bill
    ]
    items = [item for item in items if item.quantity]
    items += [_charged(group="other", role="other", **extra.model_dump()) for extra in edits.extras]
    if not 0 < total_of(items) <= MAX_MONEY:
        raise InputError("", f"The total must be above 0 and at most {MAX_MONEY:,.0f}.")
    return (*items, *_discount(items, edits))


def stages(total: Decimal, schedule: Sequence[PaymentStage]) -> tuple[Stage, ...]:
    """Whole amounts, as people pay them; the last stage takes the small change."""
    amounts = split(total, [stage.share for stage in schedule], _WHOLE)
    return tuple(
        Stage(name=stage.name, share=float(stage.share), amount=amount)
        for stage, amount in zip(schedule, amounts, strict=True)
    )


@dataclass(frozen=True)
class Change:
    name: str
    before: Item | None
    after: Item | None

    @property
    def amount(self) -> Decimal:
        return (self.after.amount if self.after else Decimal(0)) - (self.before.amount if self.before else 0)


def changes(before: Iterable[Item], after: Iterable[Item]) -> list[Change]:
    """The lines that differ. Their amounts add up to the change in the total."""
    old, new = ({item.key: item for item in items} for items in (before, after))

    def figures(item: Item | None) -> tuple[Decimal, ...]:
        return (item.quantity, item.unit_price, item.amount) if item else ()

    return [
        Change(item.name, old.get(key), new.get(key))
        for key, item in (old | new).items()
        if figures(old.get(key)) != figures(new.get(key))
    ]
