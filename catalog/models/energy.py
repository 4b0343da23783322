"""What grid power, fuel and credit cost."""

from decimal import Decimal

from django.db import models

from catalog.models.base import NamedRow, PricedRow
from catalog.models.fields import FractionField, MoneyField
from catalog.models.parts import FUELS


class GridBand(PricedRow):
    price = MoneyField("price of a kWh")
    hours_per_day = models.FloatField("promised hours a day")

    @property
    def price_per_kwh(self) -> Decimal:
        return self.price


class FuelPrice(PricedRow):
    fuel = models.CharField(max_length=10, choices=FUELS, unique=True)
    price = MoneyField("price of a litre")
    co2_kg_per_litre = models.FloatField("CO₂ from a litre (kg)", null=True, blank=True)

    class Meta(PricedRow.Meta):
        verbose_name = "generator fuel"

    @property
    def price_per_litre(self) -> Decimal:
        return self.price


class FinancePlan(NamedRow):
    deposit_fraction = FractionField("deposit (%)", default=0.3)
    term_months = models.PositiveSmallIntegerField("term (months)", default=12)
    yearly_rate = FractionField("interest a year (%)")
    method = models.CharField(
        "interest is charged",
        max_length=10,
        choices={"reducing": "On the reducing balance", "flat": "Flat, on the whole loan"},
        default="reducing",
        help_text="Clients are shown the true yearly rate either way.",
    )
    fee_fraction = FractionField("fee (% of the loan)", default=0, help_text="Paid at the start.")
    fee_amount = MoneyField("fixed fee", default=0, help_text="Paid at the start.")
    offered = models.BooleanField(default=True, help_text="Clients see only the plans on offer.")
