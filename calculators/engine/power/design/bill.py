"""From the things a design needs to billed lines. Lines are rounded; totals are sums of lines."""

from collections.abc import Callable, Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from calculators.engine.power.parts import Accessory, Part
from calculators.engine.power.system_results import Group, Line

_EQUIPMENT = ("module", "inverter", "battery", "controller", "generator")
_GROUPS: tuple[Group, ...] = ("equipment", "materials", "labour")
_EXACT = Context(prec=50, rounding=ROUND_HALF_UP)


class Item(NamedTuple):
    role: str
    part: Part
    quantity: float
    unit: str = ""

    @property
    def price(self) -> float:
        """With tax, before rounding."""
        return self.quantity * with_tax(self.part)


def with_tax(part: Part) -> float:
    return part.price * (1 + part.tax_rate)


def price_of(items: Iterable[Item]) -> float:
    return sum(item.price for item in items)


def job_item(accessory: Accessory, kva: float, modules: int) -> Item:
    """What is charged for a whole job, by its basis, and never under its least charge."""
    quantity = {"each": 1, "per_module": modules, "per_kva": round(kva, 3)}[accessory.basis]
    if quantity * accessory.price < accessory.minimum_price:
        return Item(accessory.role, accessory.model_copy(update={"price": accessory.minimum_price}), 1)
    return Item(accessory.role, accessory, quantity, "kVA" if accessory.basis == "per_kva" else "")


def _cents(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), context=_EXACT)


def charge(
    quantity: Decimal | float, unit_price: Decimal | float, tax_rate: float
) -> tuple[Decimal, Decimal]:
    """The net amount and the tax of one line, each rounded half up to two decimal places."""
    net = _cents(_EXACT.multiply(Decimal(str(quantity)), Decimal(str(unit_price))))
    return net, _cents(_EXACT.multiply(net, Decimal(str(tax_rate))))


def lines_for(items: Iterable[Item], is_typed: Callable[[Item], bool]) -> tuple[Line, ...]:
    """One line for each part, however many circuits use it: equipment, then materials, then labour."""
    merged: dict[tuple[str, Part], Item] = {}
    for item in items:
        earlier = merged.get((item.role, item.part))
        quantity = item.quantity + (earlier.quantity if earlier else 0)
        merged[item.role, item.part] = item._replace(quantity=quantity)
    lines = [_line(item, is_typed(item)) for item in merged.values() if item.quantity]
    return tuple(sorted(lines, key=_place))


def _place(line: Line) -> tuple[int, int]:
    within = _EQUIPMENT.index(line.role) if line.group == "equipment" else int(line.role == "cable")
    return _GROUPS.index(line.group), within


def _line(item: Item, typed: bool) -> Line:
    part = item.part
    quantity, unit_price = Decimal(f"{item.quantity:.10g}"), _cents(Decimal(str(part.price)))
    net, tax = charge(quantity, unit_price, part.tax_rate)
    return Line(
        group="equipment" if item.role in _EQUIPMENT else "labour" if item.role == "labour" else "materials",
        role=item.role,
        name=part.name,
        quantity=quantity,
        unit=item.unit,
        unit_price=unit_price,
        net=net,
        tax_rate=part.tax_rate,
        tax=tax,
        amount=net + tax,
        warranty_years=part.warranty_years,
        price_date=part.price_date,
        price_is_sample=part.price_is_sample,
        ratings_are_typical=part.ratings_are_typical,
        typed=typed,
    )
