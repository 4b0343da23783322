"""The solar dryer's crops, materials, fuels and prices."""

from django.contrib import admin

from catalog.admin.base import CatalogAdmin, PricedAdmin
from catalog.models.drying import Absorber, Cover, Crop, DryerCost, HeatingFuel, Insulation

_PRICE = ("price", "price_date", "status")


@admin.register(Crop)
class CropAdmin(CatalogAdmin):
    list_display = ("name", "moisture", "safe_temp_c", "note")

    @admin.display(description="dried from", ordering="initial_moisture")
    def moisture(self, crop: Crop) -> str:
        return f"{100 * crop.initial_moisture:g} % to {100 * crop.final_moisture:g} %"


@admin.register(Cover)
class CoverAdmin(PricedAdmin):
    list_display = ("name", "thickness_mm", "life_years", *_PRICE)


@admin.register(Insulation)
class InsulationAdmin(PricedAdmin):
    list_display = ("name", "conductivity_w_mk", *_PRICE)


@admin.register(HeatingFuel)
class HeatingFuelAdmin(PricedAdmin):
    list_display = ("name", "unit", "mj_per_unit", *_PRICE)


admin.site.register((Absorber, DryerCost), PricedAdmin)
