"""The constants of the hand methods, and the power-station fuels that a solar system displaces."""

from decimal import Decimal

from django.db import models

from catalog.models.base import CheckedRow, PricedRow
from catalog.models.fields import FractionField, MoneyField


class PlantFuel(PricedRow):
    price = MoneyField("price of a tonne")
    heating_value_kcal_per_kg = models.FloatField("lower heating value (kcal/kg)")

    class Meta(PricedRow.Meta):
        verbose_name = "power-station fuel"

    @property
    def price_per_tonne(self) -> Decimal:
        return self.price


class WorksheetConstants(CheckedRow):
    """What a worksheet starts with. There is one; `current` gives it."""

    battery_efficiency = FractionField("battery efficiency (%)", default=0.9)
    power_factor = models.FloatField("power factor of the load", default=0.8)
    labour_share = FractionField("labour (% of the parts)", default=0.1)

    array_efficiency = FractionField("array efficiency (%)", default=0.9)
    cable_efficiency = FractionField("cable and controller efficiency (%)", default=0.95)
    load_margin = FractionField("margin on the load (%)", default=0)
    balance_share_of_parts = FractionField("balance of system (% of the parts)", default=0.2)

    wiring_efficiency = FractionField("wiring efficiency (%)", default=0.98)
    usable_share = FractionField("usable share of the bank (%)", default=0.8)
    array_derating = FractionField("array derating (%)", default=0.9)
    oversize_limit = models.FloatField("refuse a part that is too large by (times)", default=5)
    plant_efficiency = FractionField("power-station efficiency (%)", default=0.3)
    social_cost_per_kwh = MoneyField(
        "social cost of a kWh of fossil power", null=True, blank=True, help_text="Blank leaves it out."
    )

    horizon_years = models.PositiveSmallIntegerField("years studied", default=25)
    discount_rate = FractionField("discount rate (%)", default=0.23, help_text="With inflation included.")
    inflation = FractionField("inflation (%)", default=0.146)
    real_discount_rate = FractionField(
        "real discount rate (%)", default=0.09, help_text="For the hybrid study, which leaves inflation out."
    )
    upkeep_share = FractionField("upkeep a year (% of the parts)", default=0.01)
    balance_share_of_array = FractionField("balance of system (% of the array)", default=0.1)

    class Meta:
        verbose_name = verbose_name_plural = "worksheet constants"
        default_permissions = ("view", "change")
        constraints = (models.CheckConstraint(condition=models.Q(id=1), name="one_set_of_constants"),)

    def __str__(self) -> str:
        return "Worksheet constants"

    @classmethod
    def current(cls) -> "WorksheetConstants":
        return cls.objects.get_or_create(pk=1)[0]
