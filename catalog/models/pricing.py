"""The table that all parts share, and how cost and mark-up give a price."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from catalog.models.base import PricedRow
from catalog.models.bulk import insert_rows, update_rows
from catalog.models.company import MAX_MARKUP, Company, TaxClass
from catalog.models.fields import FractionField, MoneyField
from catalog.models.history import record
from catalog.names import match_key

PRICE_LIMIT = Decimal(10) ** 13
_CENT = Decimal("0.01")


def rounded_price(amount: Decimal, step: Decimal) -> Decimal:
    """To the nearest step; to the cent where the step would move it by more than a hundredth."""
    if step > amount / 50:
        step = _CENT
    return ((amount / step).to_integral_value(ROUND_HALF_UP) * step).quantize(_CENT)


def stale_before() -> date:
    return timezone.localdate() - timedelta(days=Company.current().stale_after_days)


class PartType(models.TextChoices):
    """Each value is the name of a model."""

    MODULE = "module", "Solar module"
    BATTERY = "battery"
    INVERTER = "inverter"
    CONTROLLER = "controller"
    GENERATOR = "generator"
    CABLE = "cable"
    ACCESSORY = "accessory", "Protection, mounting or labour"


class Part(PricedRow):
    """What every part has. Its ratings are in the table of its type."""

    part_type = models.CharField("type", max_length=12, choices=PartType, editable=False)
    key = models.TextField(unique=True, editable=False)
    supplier_name = models.CharField(
        "name in the supplier's list",
        max_length=120,
        blank=True,
        help_text="If it differs. An imported list is matched by either name.",
    )
    price = MoneyField(
        "price before tax", blank=True, help_text="Leave it empty to work it out from the cost."
    )
    cost = MoneyField(null=True, blank=True, help_text="What you pay. Clients and sales staff never see it.")
    cost_in_dollars = models.BooleanField(
        "the cost is in US dollars", default=False, help_text="The price then follows your exchange rate."
    )
    markup = FractionField(
        "mark-up (%)",
        null=True,
        blank=True,
        validators=[
            MinValueValidator(-1, "This cannot be below −100 %%."),
            MaxValueValidator(MAX_MARKUP, "This is too large."),
        ],
        help_text="Changing the cost or the mark-up sets the price; changing the price sets the mark-up.",
    )
    tax_class = models.ForeignKey(TaxClass, models.PROTECT, related_name="parts")
    warranty_years = models.FloatField("warranty (years)", default=0)
    in_stock = models.BooleanField(default=True, help_text="Only parts in stock are offered.")
    ratings_are_typical = models.BooleanField(
        "typical ratings", default=False, help_text="The ratings are usual for the class, not a maker's."
    )

    COST_FIELDS: ClassVar[tuple[str, ...]] = ("cost", "cost_in_dollars", "markup")
    PRICE_FIELDS = (*PricedRow.PRICE_FIELDS, *COST_FIELDS)

    class Meta(PricedRow.Meta):
        verbose_name_plural = "all parts and prices"
        permissions = (("view_cost", "Can see costs and mark-ups"),)

    def save(self, *args: Any, **options: Any) -> None:
        self.identify()
        if "name" in (options.get("update_fields") or ()):
            options["update_fields"] = {*options["update_fields"], "key"}
        super().save(*args, **options)

    def identify(self) -> None:
        self.key = match_key(self.name)
        self.part_type = self.part_type or self._meta.model_name or ""

    def clean(self) -> None:
        # On a copy: the price is settled once, when it is saved.
        trial = Part(**{name: getattr(self, name) for name in self.PRICE_FIELDS})
        trial.stored_price_state = self.stored_price_state
        trial.settle_price()
        typed, self.price = self.price, trial.price
        try:
            super().clean()
        finally:
            self.price = typed

    def _namesake(self) -> str | None:
        others = Part.objects.filter(key=match_key(self.name)).exclude(pk=self.pk)
        return others.values_list("name", flat=True).first()

    @classmethod
    def usual_tax_class(cls) -> TaxClass | None:
        """A new part is taxed like the last of its type."""
        last = cls.objects.select_related("tax_class").order_by("-pk").first()
        return last.tax_class if last else Company.current().tax_class

    @property
    def tax_rate(self) -> float:
        return self.tax_class.rate

    def settle_price(self, company: Company | None = None) -> None:
        """Whichever of price and costing was changed sets the other."""
        if self.cost is None:
            if self.price is None:
                raise ValidationError({"price": "Give a price, or a cost to work it out from."})
            if self.markup is not None and self._changed("markup"):
                raise ValidationError({"cost": "A mark-up needs a cost."})
            self.markup, self.cost_in_dollars = None, False
        elif self.price is None or self._changed("price", *self.COST_FIELDS):
            self._settle_costing(company or Company.current())
        super().settle_price()

    def _settle_costing(self, company: Company) -> None:
        if not self.cost:
            raise ValidationError({"cost": "Give a cost above zero, or none."})
        if self.price is None or not self._changed("price"):
            if self.markup is None:
                self.markup = company.default_markup
            self.price = self.price_from_cost(company)
        elif self.markup is None or not self._changed("markup"):
            self.fit_markup(company)
        elif abs(self.price - self.price_from_cost(company)) > company.price_step:
            raise ValidationError(
                {"price": "This is not what the cost and mark-up give. Leave the price or the mark-up empty."}
            )

    def local_cost(self, company: Company) -> Decimal:
        return Decimal(str(self.cost)) * (Decimal(str(company.exchange_rate)) if self.cost_in_dollars else 1)

    def price_from_cost(self, company: Company) -> Decimal:
        amount = self.local_cost(company) * (1 + Decimal(str(self.markup)))
        if amount + company.price_step >= PRICE_LIMIT:
            raise ValidationError({"cost": f"The price of {self.name} would be too large."})
        return rounded_price(amount, company.price_step)

    def fit_markup(self, company: Company) -> None:
        """Set the mark-up that gives the present price."""
        self.markup = float(f"{Decimal(str(self.price)) / self.local_cost(company) - 1:.12g}")
        if self.markup > MAX_MARKUP:
            raise ValidationError({"cost": "The price is over 100 times this cost. Is the cost in dollars?"})

    @classmethod
    def repriced_at(cls, company: Company) -> list["Part"]:
        """The parts costed in dollars, at this company's rate and not yet saved."""
        parts = list(Part.objects.filter(cost_in_dollars=True, cost__isnull=False))
        for part in parts:
            part.price = part.price_from_cost(company)
            PricedRow.settle_price(part)
        return parts

    @classmethod
    def follow_exchange_rate(cls, old_rate: Decimal) -> None:
        company = Company.current()
        parts = cls.repriced_at(company)
        update_rows(Part, parts, cls.PRICE_FIELDS)
        if update := record(parts):
            update.reason = f"Dollar from {old_rate.normalize():,f} to {company.exchange_rate.normalize():,f}"
            update.old_exchange_rate, update.new_exchange_rate = old_rate, company.exchange_rate
            update.save()


def insert_parts(parts: Sequence[Part]) -> None:
    """Add new parts of any types, quickly, and give each its key."""
    for part in parts:
        part.identify()
    insert_rows(Part, parts)
    id_of_key = dict(Part.objects.order_by().values_list("key", "pk"))
    for part in parts:
        part.id = part.pk = id_of_key[part.key]
    for model in {type(part) for part in parts}:
        insert_rows(model, [part for part in parts if type(part) is model])
