"""What the catalog's admin screens have in common."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse

from catalog.admin.forms import CatalogForm
from catalog.models.history import recording


class CatalogAdmin(admin.ModelAdmin):
    form = CatalogForm
    search_fields: Any = ("name",)

    def get_changelist_form(self, request: HttpRequest, **options: Any) -> Any:
        return super().get_changelist_form(request, **{"form": CatalogForm, **options})

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        with recording(request.user, "Edited in the list"):
            return super().changelist_view(request, extra_context)

    def changeform_view(self, request: HttpRequest, object_id: Any = None, *args: Any, **options: Any) -> Any:
        with recording(request.user, "Edited" if object_id else "Added"):
            return super().changeform_view(request, object_id, *args, **options)


class PricedAdmin(CatalogAdmin):
    """For any `PricedRow`. A subclass's `list_display` must hold `price`."""

    list_display: Any = ("name", "price", "price_date", "price_is_sample")
    list_editable: Any = ("price",)
    list_filter: Any = ("price_is_sample",)
