"""What the catalog's admin screens have in common."""

from typing import Any, ClassVar

from django.contrib import admin
from django.db.models import BooleanField, ExpressionWrapper, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.text import capfirst

from catalog.admin import price_actions
from catalog.admin.forms import CatalogForm, ListRowForm, number_options
from catalog.admin.pages import history_url
from catalog.models.history import recording
from catalog.models.pricing import stale_before
from catalog.names import fold, match_key


class CatalogAdmin(admin.ModelAdmin):
    form = CatalogForm
    search_fields: ClassVar[Any] = ("name",)
    list_per_page = 50
    show_facets = admin.ShowFacets.NEVER

    def whole_list_actions(self, request: HttpRequest) -> dict[str, str]:
        """Actions offered as one button for all that is listed, with the button's words."""
        return {}

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        return super().formfield_for_dbfield(db_field, request, **options, **number_options(db_field))

    def get_changelist_form(self, request: HttpRequest, **options: Any) -> Any:
        return super().get_changelist_form(request, **{"form": ListRowForm, **options})

    def get_search_results(self, request: HttpRequest, queryset: QuerySet[Any], search_term: str) -> Any:
        """Despite case, accents and spacing, which SQLite cannot do."""
        words = fold(search_term[:200]).split()
        if not words:
            return queryset, False
        found = [
            pk
            for pk, *texts in queryset.values_list("pk", *self.get_search_fields(request))
            if (key := match_key(" ".join(map(str, texts)))) and all(word in key for word in words)
        ]
        return queryset.filter(pk__in=found), False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        allowed = self.get_actions(request)
        context = {
            "title": capfirst(self.opts.verbose_name_plural),
            "whole_list_actions": {
                name: words for name, words in self.whole_list_actions(request).items() if name in allowed
            },
            **(extra_context or {}),
        }
        with recording(request.user, "Edited in the list"):
            response = super().changelist_view(request, context)
        listing = (getattr(response, "context_data", None) or {}).get("cl")
        if listing and listing.formset and listing.formset.is_bound:
            # Django would pair what was typed with today's rows, which may no longer be the same ones.
            listing.formset.forms = [form for form in listing.formset.forms if form.instance.pk]
            listing.result_list = [form.instance for form in listing.formset.forms]
        return response

    def changeform_view(self, request: HttpRequest, object_id: Any = None, *args: Any, **options: Any) -> Any:
        with recording(request.user, "Edited" if object_id else "Added"):
            return super().changeform_view(request, object_id, *args, **options)


class PriceAgeFilter(admin.SimpleListFilter):
    title = "price's age"
    parameter_name = "age"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("stale", "Stale"), ("fresh", "Fresh")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(is_stale=self.value() == "stale") if self.value() else queryset


class PricedAdmin(CatalogAdmin):
    """For any `PricedRow`. A subclass's `list_display` must hold `price`."""

    list_display: Any = ("name", "price", "price_date", "status")
    list_editable: ClassVar[Any] = ("price",)
    list_filter: ClassVar[Any] = ("price_is_sample", PriceAgeFilter)
    actions: Any = (price_actions.change_by_percentage, price_actions.confirm_prices)
    change_form_template = "admin/catalog/priced_form.html"

    def whole_list_actions(self, request: HttpRequest) -> dict[str, str]:
        unsure = request.GET.get("price_is_sample__exact") == "1" or request.GET.get("age") == "stale"
        confirm = {"confirm_prices": "Confirm all listed"} if unsure else {}
        return {**confirm, "change_by_percentage": "Change all listed by a percentage"}

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        is_stale = ExpressionWrapper(Q(price_date__lt=stale_before()), BooleanField())
        return super().get_queryset(request).annotate(is_stale=is_stale)

    @admin.display(description="Status", ordering="price_is_sample")
    def status(self, row: Any) -> str:
        doubt = "Sample" if row.price_is_sample else "Stale" if row.is_stale else ""
        return format_html('<span class="flag">{}</span>', doubt) if doubt else "Confirmed"

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **options: Any) -> Any:
        row = context.get("original")
        if row is not None and request.user.has_perm("catalog.view_pricechange"):
            table = row.price_table()._meta.model_name
            context["price_history_url"] = history_url(row_type=table, row_id=row.pk)
        return super().render_change_form(request, context, *args, **options)
