"""What a price list would do to the catalog, and doing it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.text import capfirst

from catalog import hooks
from catalog.models import PART_MODELS, Company, Part, PriceUpdate, TaxClass
from catalog.models.bulk import update_rows
from catalog.models.history import record
from catalog.models.pricing import insert_parts
from catalog.names import fold, match_key
from catalog.prices import changes, columns
from catalog.prices.matching import PartIndex, full_name
from catalog.readers.errors import Dialogue, Question, listed, quoted
from catalog.readers.prices import PriceList, PriceRow, Rejected
from catalog.readers.units import same_currency

_MEANING = Question(
    "meaning",
    "What are the list's prices?",
    {"prices": "What my clients pay, before tax", "costs": "What I pay: add my mark-up"},
)


@dataclass(frozen=True)
class Entry:
    """A part as a row would leave it; not saved."""

    part: Part
    move: changes.Move
    fields: frozenset[str]  # those that differ


@dataclass
class Plan:
    new: list[Entry] = field(default_factory=list)
    changed: list[Entry] = field(default_factory=list)
    unchanged: list[Entry] = field(default_factory=list)
    rejected: list[Rejected] = field(default_factory=list)

    @property
    def fingerprint(self) -> str:
        groups = (self.new, self.changed, self.unchanged)
        return changes.fingerprint([[(entry.part.pk, entry.move) for entry in group] for group in groups])

    def apply(self, *, confirm_unchanged: bool = False) -> PriceUpdate | None:
        """Call it in the transaction in which the plan was made."""
        new, changed = [entry.part for entry in self.new], [entry.part for entry in self.changed]
        confirmed = [entry.part for entry in self.unchanged] if confirm_unchanged else []
        changes.confirm(confirmed)
        insert_parts(new)
        names = {name for entry in self.changed for name in entry.fields}
        update_rows(Part, changed + confirmed, names | set(Part.PRICE_FIELDS))
        for model in PART_MODELS.values():
            update_rows(model, [part for part in changed if type(part) is model], names)
        return record(new + changed + confirmed)


def plan_import(price_list: PriceList, dialogue: Dialogue, may: Callable[[str], bool]) -> Plan:
    """Writes nothing. `may` tells whether the user has a permission, such as "view_cost"."""
    return _Planner(price_list, dialogue, cache(may)).plan()


class _Planner:
    def __init__(self, price_list: PriceList, dialogue: Dialogue, may: Callable[[str], bool]) -> None:
        self.list, self.dialogue, self.may = price_list, dialogue, may
        self.company = Company.current()
        self.index = PartIndex()
        self.today = timezone.localdate()
        self.tax_classes = {match_key(tax.name): tax for tax in TaxClass.objects.all()}
        self.usual_tax_class = {model: model.usual_tax_class() for model in PART_MODELS.values()}
        self.known_cells: dict[tuple[Any, ...], Any] = {}  # ratings repeat down a column
        self.used_headings = set(price_list.columns.values())
        self.prices_are_costs = self._prices_are_costs()

    def _prices_are_costs(self) -> bool:
        if "cost" in self.list.columns or not self.may("view_cost"):
            return False
        in_dollars = any(self._is_foreign(row.currency) and row.currency == "USD" for row in self.list.rows)
        likely = in_dollars or "cost" in fold(self.list.columns["price"]).split()
        return self.dialogue.choose(_MEANING, "costs" if likely else "prices") == "costs"

    def _is_foreign(self, currency: str) -> bool:
        return bool(currency) and not same_currency(currency, self.company.currency)

    def plan(self) -> Plan:
        plan = Plan(rejected=list(self.list.rejected))
        claims: dict[str, list[tuple[PriceRow, Part | None]]] = defaultdict(list)

        def reject(row: PriceRow, reason: str) -> None:
            plan.rejected.append(Rejected(row.line, row.sheet, full_name(row), reason))

        for row in self.list.rows:
            try:
                part = self.index.find(row)
            except ValueError as error:
                reject(row, str(error))
            else:
                claims[part.key if part else match_key(full_name(row))].append((row, part))
        for rivals in claims.values():
            for row, part in rivals:
                try:
                    if len(rivals) > 1:
                        other = rivals[row is rivals[0][0]][0]
                        raise ValueError(f"Line {other.line} means the same part. Keep one of them.")
                    entry = self._entry(row, part or self._new_part(row))
                except Question:
                    raise
                except ValueError as error:
                    reject(row, str(error))
                else:
                    group = plan.new if part is None else plan.changed if entry.fields else plan.unchanged
                    group.append(entry)
        plan.rejected.sort(key=lambda row: (row.sheet, row.line))
        headings = dict.fromkeys(heading for row in self.list.rows for heading in row.cells)
        if unused := [quoted(heading) for heading in headings if heading not in self.used_headings]:
            self.dialogue.remark(f"Columns not used: {listed(unused, 12)}.")
        return plan

    def _new_part(self, row: PriceRow) -> Part:
        part_type = columns.TYPE_OF_KEY.get(match_key(row.category))
        if part_type is None:
            raise ValueError(
                f"Not in the catalog.{self.index.hint(row)} To add a part, give its type and ratings."
            )
        model = PART_MODELS[part_type]
        if not self.may(f"add_{part_type}"):
            raise ValueError(f"You may not add {model._meta.verbose_name_plural}.")
        name = columns.unguarded(full_name(row))
        _check_field(Part._meta.get_field("name"), name)
        part = model(name=name, price_date=self.today)
        if tax_class := self.usual_tax_class[model]:
            part.tax_class = tax_class
        return part

    def _entry(self, row: PriceRow, part: Part) -> Entry:
        stored, old_price = part.stored_price_state, part.price
        values = self._cells(row, type(part))
        values |= self._money(row, part, values)
        details = []
        differing = set()
        for name, value in values.items():
            old = getattr(part, name, None)
            if not columns.is_same(old, value):
                column = part._meta.get_field(name)
                _check_field(column, value)
                setattr(part, name, value)
                differing.add(name)
                if stored and name not in ("price", *Part.COST_FIELDS):
                    details.append(f"{_label(column)}: {_shown(column, old)} → {_shown(column, value)}")
        if differing:
            self._check(part, differing, keeps_price="price" in values and "markup" not in values)
            costing = [changes.costing_text(state) for state in (stored or {}, part.price_state())]
            if costing[0] != costing[1] and self.may("view_cost"):
                details.append(f"Cost and mark-up: {' → '.join(filter(None, costing))}")
        if part.price != old_price and not part.price:
            raise ValueError("A price of 0 would give it away. If that is meant, set it on the part's page.")
        move = changes.Move(part.name, old_price, part.price, tuple(details))
        return Entry(part, move, frozenset(differing))

    def _cells(self, row: PriceRow, model: type[Part]) -> dict[str, Any]:
        """The fields that the row fills, other than price and cost. An empty cell changes nothing."""
        fields = columns.fields_by_key(model)
        values: dict[str, Any] = {}
        for heading, text in row.cells.items():
            column = fields.get(match_key(heading))
            if column is None or column.name == "cost":
                continue
            if column.name in Part.COST_FIELDS and not self.may("view_cost"):
                continue
            self.used_headings.add(heading)
            try:
                if column.name == "tax_class":
                    values["tax_class"] = self._tax_class(text)
                elif column.name == "price_date":
                    values |= self._price_date(text)
                else:
                    cell = (row.sheet, heading, model, text)
                    if cell not in self.known_cells:
                        self.known_cells[cell] = columns.value_of(column, row, heading, self.company.currency)
                    values[column.name] = self.known_cells[cell]
            except Question:
                raise
            except (ValueError, ValidationError) as error:
                raise ValueError(f"{heading}: {_words(error)}") from None
        return values

    def _tax_class(self, text: str) -> TaxClass:
        if match_key(text) not in self.tax_classes:
            raise ValueError(f"Write one of: {listed(self.tax_classes.values())}.")
        return self.tax_classes[match_key(text)]

    def _price_date(self, text: str) -> dict[str, date]:
        try:
            day = date.fromisoformat(text[:10])
        except ValueError:
            # A spreadsheet rewrites dates, and 09/10 is not the same day everywhere.
            self.dialogue.remark("Dates not written as 2026-10-31 were left out: new prices are dated today.")
            return {}
        if day > self.today:
            raise ValueError("A price cannot be dated in the future.")
        return {"price_date": day}

    def _money(self, row: PriceRow, part: Part, cells: dict[str, Any]) -> dict[str, Any]:
        price, cost, cost_currency = row.price, row.cost, row.cost_currency
        if self.prices_are_costs:
            price, cost, cost_currency = None, row.price, row.currency
        if cost is not None and not self.may("view_cost"):
            self.dialogue.note("The costs were left out: you may not see or change costs.")
            if price is None:
                raise ValueError("There is no price.")
            cost = None
        values: dict[str, Any] = {}
        if price is not None:
            if self._is_foreign(row.currency):
                raise ValueError(
                    f"The price is in {row.currency}; the catalog is in {self.company.currency}."
                )
            values["price"] = price
        if cost is not None:
            if self._is_foreign(cost_currency) and cost_currency != "USD":
                raise ValueError(
                    f"The cost is in {cost_currency}. Give it in {self.company.currency} or USD."
                )
            values["cost"] = cost
            if cost_currency:
                values["cost_in_dollars"] = self._is_foreign(cost_currency)
            elif part.cost_in_dollars and "cost_in_dollars" not in cells:
                self.dialogue.note(
                    "A cost with no sign was read in dollars where the part is costed in dollars."
                )
        return values

    def _check(self, part: Part, differing: set[str], *, keeps_price: bool) -> None:
        """Settle the price, and refuse what the part's own form would."""
        if part.pk is None:
            needed = [f for f in part._meta.fields if not (f.blank or f.primary_key) and f.editable]
            if missing := [_label(f) for f in needed if getattr(part, f.attname) in (None, "")]:
                raise ValueError(f"Not in the catalog. To add it, give {listed(missing, 12)}.")
        elif differing & {f.name for f in part._meta.local_fields} and not self.may(
            f"change_{part.part_type}"
        ):
            raise ValueError(f"You may not change the ratings of {part._meta.verbose_name_plural}.")
        try:
            if keeps_price and part.cost and "price" not in differing and differing & set(Part.COST_FIELDS):
                part.fit_markup(self.company)  # the row states this price, so a new cost must not move it
            else:
                part.settle_price(self.company)
        except ValidationError as error:
            raise ValueError(_words(error)) from None
        if differing - set(Part.PRICE_FIELDS) and (faults := hooks.faults(part)):
            names = {f.name: f"{_label(f)}: " for f in part._meta.fields}
            raise ValueError(" ".join(names.get(name, "") + text for name, text in faults.items()))


def _words(error: Exception) -> str:
    return " ".join(error.messages) if isinstance(error, ValidationError) else str(error)


@cache
def _label(column: Any) -> str:
    return str(capfirst(column.verbose_name))


def _shown(column: Any, value: Any) -> str:
    cell = columns.cell_of(column, value)
    return "none" if cell in (None, "") else f"{cell:,.12g}" if isinstance(cell, float) else str(cell)


def _check_field(column: Any, value: Any) -> None:
    try:
        column.run_validators(value)
    except ValidationError as error:
        raise ValueError(f"{_label(column)}: {_words(error)}") from None
    if isinstance(value, str) and "\x00" in value:
        raise ValueError(f"{_label(column)}: Remove the characters that cannot be printed.")
