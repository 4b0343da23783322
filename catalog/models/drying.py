"""Crops, and what a solar dryer is built of and backed up by."""

from decimal import Decimal

from django.db import models

from catalog.models.base import NamedRow, PricedRow
from catalog.models.fields import FractionField, MoneyField


class Crop(NamedRow):
    initial_moisture = FractionField("moisture at harvest (%)", help_text="As a share of the fresh weight.")
    final_moisture = FractionField("moisture for storage (%)", help_text="As a share of the dried weight.")
    safe_temp_c = models.FloatField("hottest drying air (°C)")
    equilibrium_moisture = FractionField(
        "moisture it settles at (%)", default=0.135, help_text="In air of 25 °C and 65 % humidity."
    )

    class Meta(NamedRow.Meta):
        verbose_name = "dryer crop"

    @property
    def source(self) -> str:
        return self.note


class Cover(PricedRow):
    price = MoneyField("price of a m²")
    thickness_mm = models.FloatField("thickness (mm)")
    refractive_index = models.FloatField(default=1.526)
    extinction_per_m = models.FloatField(
        "extinction coefficient (per m)", help_text="4 for low-iron glass, 32 for glass with a green edge."
    )
    emittance = FractionField("emittance (%)", default=0.88)
    infrared_transmittance = FractionField(
        "heat radiation let through (%)", default=0, help_text="None for glass; most for polythene."
    )
    life_years = models.FloatField("life (years)", default=25)

    class Meta(PricedRow.Meta):
        verbose_name = "dryer cover"

    @property
    def price_per_m2(self) -> Decimal:
        return self.price


class Absorber(PricedRow):
    price = MoneyField("price of a m²")
    absorptance = FractionField("sunlight absorbed (%)", default=0.95)
    emittance = FractionField("emittance (%)", default=0.9)
    thickness_mm = models.FloatField("thickness (mm)", default=0.5)
    conductivity_w_mk = models.FloatField("conductivity (W/m·K)", default=50)

    class Meta(PricedRow.Meta):
        verbose_name = "dryer absorber plate"

    @property
    def price_per_m2(self) -> Decimal:
        return self.price


class Insulation(PricedRow):
    price = MoneyField("price of a m³")
    conductivity_w_mk = models.FloatField("conductivity (W/m·K)")

    class Meta(PricedRow.Meta):
        verbose_name = "dryer insulation"
        verbose_name_plural = "dryer insulation"

    @property
    def price_per_m3(self) -> Decimal:
        return self.price


class HeatingFuel(PricedRow):
    price = MoneyField("price of one unit")
    unit = models.CharField("sold by the", max_length=30, help_text="Such as litre, kg, kWh or 30 kg bag.")
    mj_per_unit = models.FloatField("heat in one unit (MJ)", help_text="The lower heating value.")
    efficiency = FractionField(
        "furnace efficiency (%)", default=0.7, help_text="The share of that heat that reaches the drying air."
    )

    class Meta(PricedRow.Meta):
        verbose_name = "dryer fuel"

    @property
    def price_per_unit(self) -> Decimal:
        return self.price


class DryerCost(PricedRow):
    """A price that a dryer study starts with. Each `item` is named after the input that it fills."""

    item = models.CharField(
        max_length=20,
        unique=True,
        choices={
            "assembly_per_m2": "Frame, stands, ducts, fan and labour, for each m² of collector",
            "fixed": "Costs that do not depend on size",
            "electricity_per_kwh": "A kWh of electricity for the fan",
        },
    )
