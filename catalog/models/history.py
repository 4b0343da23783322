"""The record of every change of price."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from catalog.models.bulk import insert_rows
from catalog.models.fields import MoneyField

if TYPE_CHECKING:
    from catalog.models.base import PricedRow


class PriceUpdate(models.Model):
    """The changes that one person made in one go."""

    made_at = models.DateTimeField("when", default=timezone.now)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    user_name = models.CharField("who", max_length=150, blank=True)  # outlives the account
    reason = models.CharField("how", max_length=200)
    old_exchange_rate = models.DecimalField(max_digits=15, decimal_places=4, null=True)
    new_exchange_rate = models.DecimalField(max_digits=15, decimal_places=4, null=True)

    class Meta:
        ordering = ("-pk",)
        default_permissions = ()

    def __str__(self) -> str:
        return self.reason


class PriceChange(models.Model):
    """One row's price before and after. It stays when the row is deleted."""

    update = models.ForeignKey(PriceUpdate, models.CASCADE, related_name="changes")
    row_type = models.CharField(max_length=60)  # a model's name
    row_id = models.BigIntegerField()
    name = models.CharField(max_length=120)
    old_price = MoneyField("from", null=True)  # None: the row was added
    new_price = MoneyField("to")
    before = models.JSONField(null=True)  # every field that makes the price, cost included
    after = models.JSONField()
    undone = models.BooleanField(default=False)

    class Meta:
        ordering = ("-pk",)
        indexes = (models.Index(fields=("row_type", "row_id")),)
        default_permissions = ("view", "change")
        verbose_name_plural = "price history"

    def __str__(self) -> str:
        return self.name


@dataclass
class _Recording:
    user: Any
    reason: str
    update_if_any: PriceUpdate | None = None

    @property
    def update(self) -> PriceUpdate:
        if self.update_if_any is None:
            self.update_if_any = PriceUpdate.objects.create(
                user=self.user,
                user_name=self.user.get_username() if self.user else "",
                reason=self.reason[:200],
            )
        return self.update_if_any


_recording: ContextVar[_Recording | None] = ContextVar("recording", default=None)


@contextmanager
def recording(user: Any, reason: str) -> Iterator[_Recording]:
    """Put the price changes made inside under one update, in this user's name."""
    made = _Recording(user, reason)
    token = _recording.set(made)
    try:
        yield made
    finally:
        _recording.reset(token)


def record(rows: Sequence["PricedRow"]) -> PriceUpdate | None:
    """Note what has changed in these saved rows since they were read."""
    changed = [row for row in rows if row.price_state() != row.stored_price_state]
    if not changed:
        return None
    update = (_recording.get() or _Recording(None, "Changed outside the admin")).update
    changes = [
        PriceChange(
            update_id=update.pk,
            row_type=row.price_table()._meta.model_name or "",
            row_id=row.pk,
            name=row.name,
            old_price=row.stored_price_state["price"] if row.stored_price_state else None,
            new_price=row.price,
            before=row.stored_price_state,
            after=row.price_state(),
        )
        for row in changed
    ]
    insert_rows(PriceChange, changes)
    for row in changed:
        row.stored_price_state = row.price_state()
    return update
