"""The hand methods' constants, and the power-station fuels."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.admin.base import PricedAdmin
from catalog.admin.forms import CatalogForm
from catalog.models.worksheets import PlantFuel, WorksheetConstants


@admin.register(PlantFuel)
class PlantFuelAdmin(PricedAdmin):
    list_display = ("name", "heating_value_kcal_per_kg", "price", "price_date", "status")


@admin.register(WorksheetConstants)
class WorksheetConstantsAdmin(admin.ModelAdmin):
    form = CatalogForm
    fieldsets = (
        (
            "Every worksheet",
            {
                "description": "A new study starts with these, and can change any.",
                "fields": ("battery_efficiency", "power_factor", "labour_share"),
            },
        ),
        ("Energy method and hybrid study", {"fields": ("array_efficiency", "cable_efficiency")}),
        ("Energy method", {"fields": ("load_margin", "balance_share_of_parts")}),
        (
            "Amp-hour method",
            {"fields": ("wiring_efficiency", "usable_share", "array_derating", "oversize_limit")},
        ),
        ("Fuel displaced", {"fields": ("plant_efficiency", "social_cost_per_kwh")}),
        (
            "Life-cycle costs",
            {
                "fields": (
                    *("horizon_years", "discount_rate", "inflation", "real_discount_rate"),
                    *("upkeep_share", "balance_share_of_array"),
                )
            },
        ),
    )

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:catalog_worksheetconstants_change", WorksheetConstants.current().pk)

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        return redirect("admin:index")
