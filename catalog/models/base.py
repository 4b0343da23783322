"""What catalog rows have in common."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any, ClassVar, Self

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models, transaction
from django.utils import timezone

from catalog import hooks
from catalog.models.fields import MoneyField
from catalog.models.history import record
from catalog.names import match_key

PriceState = dict[str, Any]


class CheckedRow(models.Model):
    """A row that `clean` refuses where the calculations would."""

    class Meta:
        abstract = True

    def clean(self) -> None:
        names = {field.name for field in self._meta.fields}
        errors = {
            name if name in names else NON_FIELD_ERRORS: message
            for name, message in hooks.faults(self).items()
        }
        if errors:
            raise ValidationError(errors)


class NamedRow(CheckedRow):
    """A row that a study picks by name."""

    name = models.CharField(max_length=120, unique=True)
    note = models.CharField(max_length=300, blank=True, help_text="Where the figures come from.")

    class Meta:
        abstract = True
        ordering: ClassVar[tuple[str, ...]] = ("name",)

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.name and not match_key(self.name):
            raise ValidationError({"name": "Give a name with letters or figures in it."})
        if namesake := self._namesake():
            raise ValidationError({"name": f"“{namesake}” is already in the catalog."})
        super().clean()

    def _namesake(self) -> str | None:
        others = type(self)._default_manager.exclude(pk=self.pk).values_list("name", flat=True)
        return next((name for name in others if match_key(name) == match_key(self.name)), None)


class PricedRow(NamedRow):
    """A row with a dated price. Saving a new price dates it, confirms it and adds it to the history."""

    price = MoneyField()
    price_date = models.DateField(default=timezone.localdate, help_text="A new price is dated today.")
    price_is_sample = models.BooleanField(
        "sample price", default=False, help_text="Quotations that use a sample price are marked indicative."
    )

    PRICE_FIELDS: ClassVar[tuple[str, ...]] = ("price", "price_date", "price_is_sample")
    stored_price_state: PriceState | None = None

    class Meta(NamedRow.Meta):
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        self.settle_price()
        if options.get("update_fields"):
            options["update_fields"] = {*options["update_fields"], *self.PRICE_FIELDS}
        with transaction.atomic():
            super().save(*args, **options)
            record([self])

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[Any]) -> Self:
        row = super().from_db(db, field_names, values)
        if all(name in row.__dict__ for name in cls.PRICE_FIELDS):
            row.stored_price_state = row.price_state()
        return row

    def refresh_from_db(self, *args: Any, **options: Any) -> None:
        super().refresh_from_db(*args, **options)
        if not options.get("fields"):
            self.stored_price_state = self.price_state()

    def clean(self) -> None:
        in_future = isinstance(self.price_date, date) and self.price_date > timezone.localdate()
        if in_future and self._changed("price_date"):
            raise ValidationError({"price_date": "A price cannot be dated in the future."})
        super().clean()

    @classmethod
    def price_table(cls) -> type["PricedRow"]:
        """The model whose table holds the price."""
        return cls._meta.get_field("price").model  # type: ignore[return-value]

    def price_state(self) -> PriceState:
        """The fields that make the price, as JSON."""
        return {name: self._state_of(name) for name in self.PRICE_FIELDS}

    def _state_of(self, name: str) -> Any:
        value = getattr(self, name)
        if value is not None and name in ("price", "cost"):
            return f"{Decimal(str(value)):.2f}"
        return value.isoformat() if isinstance(value, date) else value

    def _changed(self, *names: str) -> bool:
        stored = self.stored_price_state
        return stored is None or any(stored[name] != self._state_of(name) for name in names)

    def settle_price(self) -> None:
        """Make the fields that depend on the price agree with it."""
        if self.stored_price_state is not None and self._changed("price"):
            if not self._changed("price_date"):
                self.price_date = timezone.localdate()
            if not self._changed("price_is_sample"):
                self.price_is_sample = False


class StarterStep(models.Model):
    """A part of the starter catalog that has been loaded, and so never will be again."""

    name = models.CharField(max_length=60, unique=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name
