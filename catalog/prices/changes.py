"""Changing many prices at once, and taking changes back. Call these inside a transaction."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.apps import apps
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.crypto import salted_hmac

from catalog.formfields import money_text
from catalog.models import Company, Part, PriceChange, PricedRow, PriceUpdate
from catalog.models.base import PriceState
from catalog.models.bulk import update_rows
from catalog.models.history import record
from catalog.models.pricing import PRICE_LIMIT, rounded_price

_LARGE_CHANGE = Decimal("0.5")


@dataclass(frozen=True)
class Move:
    """A price before and after."""

    name: str
    old: Decimal | None  # None: the row is new
    new: Decimal
    details: tuple[str, ...] = ()  # what else changes

    @property
    def is_large(self) -> bool:
        return self.old is not None and abs(self.new - self.old) > _LARGE_CHANGE * self.old

    @property
    def percent(self) -> str:
        if not self.old or self.new == self.old:
            return ""
        return f"{100 * (self.new / self.old - 1):+,.1f}\u00a0%".replace("-", "−")


def largest_first(moves: Iterable[Move]) -> list[Move]:
    """Those over the limit come first; otherwise the order is kept."""
    return sorted(moves, key=lambda move: not move.is_large)


def costing_text(state: PriceState) -> str:
    """Such as "$95 + 20 %"; empty for a part with no cost."""
    if state.get("cost") is None:
        return ""
    markup = f"{100 * state['markup']:+,.1f}".removesuffix(".0").replace("+", "+ ").replace("-", "− ")
    return f"{'$' * state['cost_in_dollars']}{money_text(Decimal(state['cost']))} {markup}\u00a0%"


def fingerprint(facts: object) -> str:
    """Ties an Apply button to the preview above it, so that a second tap or a changed catalog is noticed."""
    return salted_hmac(__name__, repr(facts), algorithm="sha256").hexdigest()


def save_prices(rows: Sequence[PricedRow]) -> PriceUpdate | None:
    for table in {row.price_table() for row in rows}:
        update_rows(table, [row for row in rows if row.price_table() is table], table.PRICE_FIELDS)
    return record(rows)


def confirm(rows: Iterable[PricedRow]) -> None:
    """Mark as true today; not saved."""
    today = timezone.localdate()
    for row in rows:
        row.price_is_sample, row.price_date = False, today


def scale(rows: Iterable[PricedRow], change: float, *, costs_too: bool = False) -> list[Move]:
    """Move prices by a fraction; not saved. A sample stays one, since nobody has looked at it."""
    company, factor, today = Company.current(), 1 + Decimal(str(change)), timezone.localdate()
    moves = []
    for row in rows:
        old = row.price
        if old * factor + company.price_step >= PRICE_LIMIT:
            raise ValidationError(f"The price of {row} would be too large.")
        # Tariffs and fuels keep their small change.
        row.price = rounded_price(
            old * factor, company.price_step if isinstance(row, Part) else Decimal("0.01")
        )
        if isinstance(row, Part) and row.cost is not None:
            if costs_too:
                row.cost = max(Decimal("0.01"), round(row.cost * factor, 2))
                row.price = row.price_from_cost(company)
            else:
                row.fit_markup(company)
        if row.price != old:
            row.price_date = today
        moves.append(Move(row.name, old, row.price))
    return moves


def undo(changes: Iterable[PriceChange]) -> tuple[int, list[str]]:
    """Put prices back, newest change first. Gives how many were, and why each of the others was not."""
    wanted = sorted(changes, key=lambda change: -change.pk)
    rows = _rows_of(wanted)
    undone, refusals, restored = [], [], {}
    for change in wanted:
        row = rows.get((change.row_type, change.row_id))
        if reason := _why_not(change, row):
            refusals.append(f"{change.name}: {reason}")
        elif row is not None:
            for name, value in (change.before or {}).items():
                setattr(row, name, row._meta.get_field(name).to_python(value))  # type: ignore[union-attr]
            change.undone = True
            undone.append(change)
            restored[change.row_type, change.row_id] = row
    update_rows(PriceChange, undone, ["undone"])
    rate_moved = _restore_exchange_rate({change.update_id for change in undone})
    company = Company.current()
    for row in restored.values():
        if isinstance(row, Part) and row.cost is not None and row.price != row.price_from_cost(company):
            row.fit_markup(company)
    save_prices(list(restored.values()))
    if rate_moved:
        save_prices([part for part in Part.repriced_at(company) if ("part", part.pk) not in restored])
    return len(undone), refusals


def _rows_of(changes: Sequence[PriceChange]) -> dict[tuple[str, int], PricedRow]:
    rows = {}
    for row_type in {change.row_type for change in changes}:
        ids = {change.row_id for change in changes if change.row_type == row_type}
        found = apps.get_model("catalog", row_type).objects.select_for_update().in_bulk(ids)
        rows.update({(row_type, pk): row for pk, row in found.items()})
    return rows


def _why_not(change: PriceChange, row: PricedRow | None) -> str:
    if change.undone:
        return "already undone."
    if change.before is None:
        return "this was its first price."
    if row is None:
        return "it has been deleted."
    now = row.price_state()
    if any(now.get(name) != change.after.get(name) for name in ("price", "cost", "cost_in_dollars")):
        return "its price has changed again since. Undo the later change first."
    return ""


def _restore_exchange_rate(update_ids: set[int]) -> bool:
    """The rate goes back once all that it did has been undone."""
    moved = 0
    for update in PriceUpdate.objects.filter(pk__in=update_ids, old_exchange_rate__isnull=False):
        if not update.changes.filter(undone=False).exists():
            at_new_rate = Company.objects.filter(exchange_rate=update.new_exchange_rate or 0)
            moved += at_new_rate.update(exchange_rate=update.old_exchange_rate)
    return bool(moved)
