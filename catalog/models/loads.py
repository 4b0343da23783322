"""Appliances, and the lists of them that a client starts from."""

from typing import Any

from django.db import models

from catalog.models.base import CheckedRow, NamedRow
from catalog.models.fields import FractionField


class _Usage(CheckedRow):
    hours_per_day = models.FloatField("hours a day", null=True, blank=True)
    start = models.CharField("from", max_length=5, blank=True, help_text="24-hour clock, as 18:00.")
    end = models.CharField("until", max_length=5, blank=True, help_text="May be past midnight.")
    days_per_week = models.FloatField("days a week", default=7)

    class Meta:
        abstract = True

    def _usage(self) -> dict[str, Any]:
        usage = {name: getattr(self, name) for name in ("hours_per_day", "start", "end", "days_per_week")}
        return {name: value for name, value in usage.items() if value not in (None, "")}


class Appliance(NamedRow, _Usage):
    setting = models.CharField(
        max_length=10, choices={"home": "Home", "shop": "Shop or office", "clinic": "Clinic"}, default="home"
    )
    watts = models.FloatField("power (W)")
    duty_cycle = FractionField(
        "share of that time running (%)", default=1, help_text="A fridge runs about 35 %."
    )
    surge_factor = models.FloatField("power at start (×)", default=1, help_text="About 3 for a motor.")
    current = models.CharField(
        "runs on", max_length=2, choices={"ac": "Mains (AC)", "dc": "Battery (DC)"}, default="ac"
    )

    class Meta(NamedRow.Meta):
        pass

    def _ratings(self) -> dict[str, Any]:
        return {
            name: getattr(self, name) for name in ("name", "watts", "duty_cycle", "surge_factor", "current")
        }

    def as_load(self) -> dict[str, Any]:
        return {**self._ratings(), "quantity": 1, **self._usage()}


class Preset(NamedRow):
    description = models.CharField(max_length=200, blank=True, help_text="One line for the client.")
    position = models.PositiveSmallIntegerField(default=100, help_text="Lower comes first.")

    class Meta(NamedRow.Meta):
        ordering = ("position", "name")


class PresetItem(_Usage):
    """An appliance as it is used in one kind of place."""

    preset = models.ForeignKey(Preset, models.CASCADE, related_name="items")
    appliance = models.ForeignKey(Appliance, models.PROTECT, related_name="+")
    quantity = models.PositiveIntegerField("how many", default=1)

    class Meta:
        ordering = ("pk",)
        verbose_name = "appliance in a preset"
        verbose_name_plural = "appliances in the preset"

    def __str__(self) -> str:
        return f"{self.quantity} × {self.appliance}"

    def as_load(self) -> dict[str, Any]:
        return {**self.appliance._ratings(), "quantity": self.quantity, **self._usage()}
