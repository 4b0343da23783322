"""Parts: one list of them all, and a list and a form for each type."""

from functools import partial
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.http import content_disposition_header

from catalog import models
from catalog.admin import price_actions, price_import
from catalog.admin.base import CatalogAdmin, PriceAgeFilter, PricedAdmin
from catalog.admin.pages import admin_page, require, sees_cost
from catalog.prices import cec, exporting
from catalog.prices.changes import costing_text

_MAX_CEC_MATCHES = 100
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _download(request: HttpRequest, parts: QuerySet[Any], ending: str) -> HttpResponse:
    table = exporting.price_table(parts, with_costs=sees_cost(request))
    if ending == "csv":
        response = HttpResponse(exporting.as_csv(table), "text/csv; charset=utf-8")
    else:
        response = HttpResponse(exporting.as_xlsx(table), _XLSX)
    name = f"prices-{timezone.localdate()}.{ending}"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


@admin.action(description="Export selected parts for Excel", permissions=["view"])
def export_xlsx(model_admin: admin.ModelAdmin, request: HttpRequest, parts: QuerySet[Any]) -> HttpResponse:
    return _download(request, parts, "xlsx")


@admin.action(description="Export selected parts as CSV", permissions=["view"])
def export_csv(model_admin: admin.ModelAdmin, request: HttpRequest, parts: QuerySet[Any]) -> HttpResponse:
    return _download(request, parts, "csv")


class _PartAdmin(PricedAdmin):
    shown: tuple[str, ...] = ()  # ratings in the list
    filters: tuple[str, ...] = ()
    ratings: tuple[tuple[str, tuple[str, ...]], ...] = ()  # sections of the form

    search_fields = ("name", "supplier_name")
    list_editable = ("price", "in_stock")
    list_display = ("name", "price", "in_stock")
    actions = (*PricedAdmin.actions, export_xlsx, export_csv)
    change_list_template = "admin/catalog/part_list.html"

    def get_list_display(self, request: HttpRequest) -> Any:
        costing = ("costing",) if sees_cost(request) else ()
        return ("name", "price", "in_stock", *self.shown, *costing, "price_date", "status")

    def get_list_filter(self, request: HttpRequest) -> Any:
        costing = ("cost_in_dollars",) if sees_cost(request) else ()
        return (*self.filters, "in_stock", "price_is_sample", PriceAgeFilter, "tax_class", *costing)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        costing = [("Cost", models.Part.COST_FIELDS)] if sees_cost(request) else []
        sections = [
            (None, ("name", "in_stock", "warranty_years")),
            ("Price", ("price", "tax_class", "price_date", "price_is_sample")),
            *costing,
            *self.ratings,
            ("Where the figures come from", ("ratings_are_typical", "supplier_name", "note")),
        ]
        return [(title, {"fields": fields}) for title, fields in sections]

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """A filter typed into the address could be used to guess a cost."""
        if set(lookup.split("__")) & set(models.Part.COST_FIELDS) and not (request and sees_cost(request)):
            return False
        return super().lookup_allowed(lookup, value, request)

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"tax_class": self.model.usual_tax_class()}

    @admin.display(description="Cost and mark-up")
    def costing(self, part: models.Part) -> str:
        return costing_text(part.price_state())


@admin.register(models.Part)
class AllPartsAdmin(_PartAdmin):
    filters = ("part_type",)
    ordering = ("pk",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False  # a part is added under its type

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        part = self.get_object(request, object_id)
        if part is None:
            return super().change_view(request, object_id, *args, **options)
        require(request, "view_part")
        return redirect(f"admin:catalog_{part.part_type}_change", part.pk)

    def get_urls(self) -> list[URLPattern]:
        guard = self.admin_site.admin_view
        return [
            path("import/", guard(partial(price_import.upload, self)), name="catalog_price_import"),
            path(
                "import/<int:draft_id>/",
                guard(partial(price_import.preview, self)),
                name="catalog_price_preview",
            ),
            path("dollar/", guard(partial(price_actions.exchange_rate, self)), name="catalog_exchange_rate"),
            path("export.xlsx", guard(self.export), {"ending": "xlsx"}, name="catalog_price_export"),
            path("export.csv", guard(self.export), {"ending": "csv"}, name="catalog_price_export_csv"),
            *super().get_urls(),
        ]

    def export(self, request: HttpRequest, ending: str) -> HttpResponse:
        require(request, "view_part")
        return _download(request, models.Part.objects.all(), ending)


@admin.register(models.Module)
class ModuleAdmin(_PartAdmin):
    shown = ("power_w",)
    ordering = ("power_w",)
    ratings = (
        ("At standard test conditions", ("power_w", "voc_v", "vmp_v", "isc_a", "imp_a")),
        (
            "Heat and age",
            ("power_coefficient_per_k", "voc_coefficient_per_k", "degradation_per_year", "life_years"),
        ),
    )

    def get_urls(self) -> list[URLPattern]:
        return [
            path("cec/", self.admin_site.admin_view(self.pick), name="catalog_module_cec"),
            *super().get_urls(),
        ]

    def pick(self, request: HttpRequest) -> HttpResponse:
        require(request, "add_module")
        typed = request.GET.get("q", "")[:200]
        names = cec.search(typed)
        return admin_page(
            self,
            request,
            "cec",
            title="Add a module from the CEC list",
            typed=typed,
            year=cec.year(),
            count=len(names),
            modules=[{**cec.ratings(name), "listed_as": name} for name in names[:_MAX_CEC_MATCHES]],
        )

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        listed = cec.ratings(request.GET["cec"]) if "cec" in request.GET else {}
        return {**super().get_changeform_initial_data(request), **listed}


@admin.register(models.Battery)
class BatteryAdmin(_PartAdmin):
    shown = ("chemistry",)
    filters = ("chemistry", "nominal_v")
    ordering = ("chemistry", "nominal_v", "capacity_ah")
    ratings = (
        ("Storage", ("chemistry", "nominal_v", "capacity_ah", "depth_of_discharge", "round_trip_efficiency")),
        ("Limits", ("max_charge_a", "max_discharge_a", "max_series", "max_parallel")),
        ("Life", ("cycle_life", "life_years")),
    )


@admin.register(models.Inverter)
class InverterAdmin(_PartAdmin):
    shown = ("continuous_w",)
    filters = ("kind", "phases", "battery_v")
    ordering = ("rating_va",)
    ratings = (
        (
            "Output",
            (
                "kind",
                "rating_va",
                "continuous_w",
                "surge_w",
                "phases",
                "efficiency",
                "idle_w",
                "max_parallel",
                "life_years",
            ),
        ),
        ("Battery", ("battery_v", "battery_min_v", "battery_max_v", "charger_a")),
        (
            "Solar inputs (hybrids only)",
            (
                "mppt_count",
                "pv_max_w",
                "pv_max_v",
                "mppt_min_v",
                "mppt_max_v",
                "mppt_max_a",
                "mppt_max_isc_a",
                "solar_charge_a",
            ),
        ),
    )


@admin.register(models.Controller)
class ControllerAdmin(_PartAdmin):
    shown = ("pv_max_v",)
    filters = ("kind",)
    ordering = ("kind", "charge_a")
    ratings = (
        ("Charging", ("kind", "charge_a", "battery_voltages_v", "efficiency", "max_parallel", "life_years")),
        ("Array", ("pv_max_v", "pv_max_isc_a")),
    )


@admin.register(models.Generator)
class GeneratorAdmin(_PartAdmin):
    shown = ("continuous_w",)
    filters = ("fuel", "phases")
    ordering = ("rating_va",)
    ratings = (
        ("Output", ("rating_va", "continuous_w", "phases", "min_load_fraction")),
        ("Fuel", ("fuel", "idle_l_per_h_per_kw", "slope_l_per_kwh")),
        ("Upkeep", ("service_interval_h", "service_cost", "overhaul_interval_h", "overhaul_cost", "life_h")),
    )


@admin.register(models.Cable)
class CableAdmin(_PartAdmin):
    shown = filters = ("use",)
    ordering = ("use", "area_mm2")
    ratings = (("Copper cable", ("use", "area_mm2")),)


@admin.register(models.Accessory)
class AccessoryAdmin(_PartAdmin):
    shown = ("basis",)
    filters = ("role", "phases")
    ordering = ("role", "phases", "rating_v", "rating_a")
    ratings = (
        ("Use", ("role", "basis", "minimum_price")),
        ("Where it fits (leave empty for anywhere)", ("rating_a", "rating_v", "phases", "max_system_va")),
    )


@admin.register(models.TaxClass)
class TaxClassAdmin(CatalogAdmin):
    list_display = ("name", "rate", "note")
    list_editable = ("rate",)
    fields = ("name", "rate", "note")
