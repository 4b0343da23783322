"""The history of prices, and undo."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.defaultfilters import pluralize
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.html import format_html

from catalog.admin.base import CatalogAdmin
from catalog.admin.pages import require, sees_cost
from catalog.formfields import money_text
from catalog.models import PriceChange
from catalog.models.history import recording
from catalog.prices import changes

_MAX_REFUSALS_SHOWN = 5


@admin.register(PriceChange)
class PriceHistoryAdmin(CatalogAdmin):
    list_display_links = None
    sortable_by = ("name", "when")
    list_select_related = ("update",)
    list_filter = (("update__made_at", admin.DateFieldListFilter), "update__user_name", "undone")
    actions = ("undo",)
    fields = ("name", "old_price", "new_price")

    def get_list_display(self, request: HttpRequest) -> Any:
        costing = ("costing",) if sees_cost(request) else ()
        return ("name", "old", "new", "change", *costing, "when", "who", "how")

    def whole_list_actions(self, request: HttpRequest) -> dict[str, str]:
        return {"undo": "Undo all listed"} if "update" in request.GET else {}

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """`before` and `after` hold costs."""
        return not lookup.startswith(("before", "after")) and super().lookup_allowed(lookup, value, request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_undo_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("catalog.change_pricechange")

    @admin.display(description="From")
    def old(self, change: PriceChange) -> str:
        return "" if change.old_price is None else money_text(change.old_price)

    @admin.display(description="To")
    def new(self, change: PriceChange) -> str:
        return money_text(change.new_price)

    @admin.display(description="Change")
    def change(self, change: PriceChange) -> str:
        percent = changes.Move(change.name, change.old_price, change.new_price).percent
        return f"{percent} (undone)" if change.undone else percent

    @admin.display(description="Cost and mark-up")
    def costing(self, change: PriceChange) -> str:
        texts = (changes.costing_text(state) for state in (change.before or {}, change.after))
        return " → ".join(filter(None, dict.fromkeys(texts)))

    @admin.display(description="When", ordering="pk")
    def when(self, change: PriceChange) -> str:
        return date_format(timezone.localtime(change.update.made_at), "j M Y, H:i")

    @admin.display(description="Who")
    def who(self, change: PriceChange) -> str:
        return change.update.user_name

    @admin.display(description="How")
    def how(self, change: PriceChange) -> str:
        return format_html(
            '<a href="?update={}" title="All that was changed with it">{}</a>',
            change.update_id,
            change.update.reason,
        )

    @admin.action(description="Undo selected changes", permissions=["undo"])
    def undo(self, request: HttpRequest, queryset: QuerySet[PriceChange]) -> None:
        try:
            with transaction.atomic(), recording(request.user, "Undo"):
                selected = list(queryset.select_related(None).select_for_update(of=("self",)))
                require(request, *{f"change_{change.row_type}" for change in selected})
                count, refusals = changes.undo(selected)
        except ValidationError as error:
            count, refusals = 0, error.messages
        if count:
            messages.success(request, f"{count:,} change{pluralize(count)} undone.")
        for refusal in refusals[:_MAX_REFUSALS_SHOWN]:
            messages.warning(request, f"Not undone. {refusal}")
        if len(refusals) > _MAX_REFUSALS_SHOWN:
            messages.warning(request, f"{len(refusals) - _MAX_REFUSALS_SHOWN:,} more were not undone.")
