"""Grid bands, generator fuels and finance plans."""

from django.contrib import admin

from catalog.admin.base import CatalogAdmin, PricedAdmin
from catalog.models import FinancePlan, FuelPrice, GridBand


@admin.register(GridBand)
class GridBandAdmin(PricedAdmin):
    list_display = ("name", "price", "hours_per_day", "price_date", "status", "note")
    fields = ("name", "hours_per_day", "price", "price_date", "price_is_sample", "note")


@admin.register(FuelPrice)
class FuelPriceAdmin(PricedAdmin):
    list_display = ("name", "price", "price_date", "status", "note")
    fields = ("name", "fuel", "price", "price_date", "price_is_sample", "co2_kg_per_litre", "note")


@admin.register(FinancePlan)
class FinancePlanAdmin(CatalogAdmin):
    list_display = ("name", "offered", "deposit_fraction", "yearly_rate", "method", "term_months")
    list_editable = ("offered", "deposit_fraction", "yearly_rate")
    list_filter = ("offered", "method")
    fieldsets = (
        (None, {"fields": ("name", "offered", "note")}),
        ("Terms", {"fields": ("deposit_fraction", "term_months", "yearly_rate", "method")}),
        ("Fees", {"fields": ("fee_fraction", "fee_amount")}),
    )
