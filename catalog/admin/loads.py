"""Appliances and presets."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from catalog.admin.base import CatalogAdmin
from catalog.admin.forms import CatalogForm, number_options
from catalog.models import Appliance, Preset, PresetItem

_USAGE = ("hours_per_day", "start", "end", "days_per_week")


@admin.register(Appliance)
class ApplianceAdmin(CatalogAdmin):
    list_display = ("name", "watts", "setting", "hours_per_day", "start", "end", "surge_factor")
    list_editable = ("watts",)
    list_filter = ("setting", "current")
    fieldsets = (
        (None, {"fields": ("name", "setting", "note")}),
        ("Power", {"fields": ("watts", "duty_cycle", "surge_factor", "current")}),
        (
            "Usual use",
            {
                "fields": _USAGE,
                "description": "Give the hours, the times, or the hours used between the times.",
            },
        ),
    )


class PresetItemInline(admin.TabularInline):
    model = PresetItem
    form = CatalogForm
    fields = ("appliance", "quantity", *_USAGE)
    extra = 2
    max_num = 100

    def get_queryset(self, request: HttpRequest) -> QuerySet[PresetItem]:
        return super().get_queryset(request).select_related("appliance")

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        field: Any = db_field.formfield(**number_options(db_field))
        if db_field.name == "appliance":
            field.choices = list(field.choices)  # read once, not for every row
        return field


@admin.register(Preset)
class PresetAdmin(CatalogAdmin):
    list_display = ("name", "description", "position")
    list_editable = ("position",)
    fields = ("name", "description", "position")
    inlines = (PresetItemInline,)
