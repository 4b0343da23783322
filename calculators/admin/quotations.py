"""The list of quotations, and one quotation's page with all that can be done to it."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.utils.html import format_html
from django.views.decorators.http import require_http_methods

from calculators.admin import desk
from calculators.admin.attention import waiting
from calculators.models.quotation import Quotation, Status
from calculators.quotations.forms import ClientForm
from calculators.quotations.phones import international_digits
from calculators.reports.formats import Formats
from catalog.models import Company

_FLAGS = {Status.ACCEPTED: "good", Status.DECLINED: "bad", Status.EXPIRED: "bad"}


class StatusFilter(admin.SimpleListFilter):
    title = parameter_name = "status"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return Status.choices

    def queryset(self, request: HttpRequest, queryset: Any) -> QuerySet[Quotation]:
        return queryset.with_status(self.value()) if self.value() in Status.values else queryset


class WaitingFilter(admin.SimpleListFilter):
    title = "what needs attention"
    parameter_name = "waiting"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(kind, words) for kind, (words, _) in waiting().items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Quotation]) -> QuerySet[Quotation]:
        found = waiting().get(self.value() or "")
        return queryset.filter(pk__in=found[1].values("pk")) if found else queryset


def _revise(request: HttpRequest, quotation: Quotation) -> HttpResponse:
    # The admin is loaded by every command, and this page needs the whole engine.
    from calculators.admin.revising import revise

    return revise(request, quotation)


@admin.register(Quotation)
class QuotationAdmin(admin.ModelAdmin):
    form = ClientForm
    list_display = ("number", "client", "client_phone", "price", "state", "created_at", "valid_until")
    list_filter = (StatusFilter, WaitingFilter)
    search_fields = ("number", "client_name", "client_phone", "client_email", "client_address")
    list_per_page = 50
    actions = None
    view_on_site = False

    class Media:
        css = {"all": ["quotations/admin.css"]}

    @admin.display(description="Client", ordering="client_name")
    def client(self, quotation: Quotation) -> str:
        return "Erased" if quotation.erased_at else quotation.client_name

    @admin.display(description="Total", ordering="total")
    def price(self, quotation: Quotation) -> str:
        return Formats(quotation.currency).money(quotation.total)

    @admin.display(description="Status")
    def state(self, quotation: Quotation) -> str:
        notes = ["new"] * quotation.is_new + ["draft waiting"] * bool(
            quotation.sent_revision and quotation.has_draft
        )
        flag = _FLAGS.get(quotation.status, "")
        return format_html(
            '<span class="flag {}">{}</span> {}', flag, quotation.status.label, ", ".join(notes)
        )

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Quotation], search_term: str
    ) -> Any:
        """A phone number is found however it was typed, and a revision's number finds its quotation."""
        digits = international_digits(search_term, Company.current().calling_code)
        if digits and (of_client := queryset.filter(client_digits=digits)).exists():
            return of_client, False
        number, mark, revision = search_term.strip().upper().rpartition("-R")
        return super().get_search_results(
            request, queryset, number if mark and revision.isdecimal() else search_term
        )

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Quotation | None = None) -> bool:
        return super().has_change_permission(request) and not (obj and obj.erased_at)

    def save_model(self, request: HttpRequest, obj: Quotation, form: Any, change: bool) -> None:
        """Only the client's details: an acceptance or an erasure may have come in meanwhile."""
        details = {name: getattr(obj, name) for name in (*form.fields, "client_digits")}
        Quotation.objects.filter(pk=obj.pk, erased_at=None).update(**details)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        hint = "Search by number, or by a client's name, phone, email or address."
        return super().changelist_view(
            request, {"title": "Quotations", "hint": hint, **(extra_context or {})}
        )

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **options: Any) -> Any:
        quotation = context["original"]
        context |= desk.overview(request, quotation) | {"state": self.state(quotation)}
        return super().render_change_form(request, context, *args, **options)

    def _route(
        self, name: str, page: Callable[..., HttpResponse], permission: str, *methods: str, tail: str = ""
    ) -> URLPattern:
        def view(request: HttpRequest, object_id: str, **options: Any) -> HttpResponse:
            if not request.user.has_perms(["calculators.view_quotation", f"calculators.{permission}"]):
                raise PermissionDenied
            quotation = self.get_object(request, object_id)
            if quotation is None or quotation.erased_at:
                raise Http404
            return require_http_methods(methods)(page)(request, quotation, **options)

        route = f"<object_id>/{name}/{tail}"
        return path(route, self.admin_site.admin_view(view), name=f"calculators_quotation_{name}")

    def get_urls(self) -> list[URLPattern]:
        return [
            self._route("pdf", desk.revision_pdf, "view_quotation", "GET", tail="<int:number>/"),
            self._route("study", desk.open_study, "change_quotation", "GET"),
            self._route("act", desk.act, "change_quotation", "POST"),
            self._route("revise", _revise, "change_quotation", "GET", "POST"),
            self._route("export", desk.export, "view_quotation", "POST"),
            self._route("erase", desk.erase, "erase_client", "GET", "POST"),
            *super().get_urls(),
        ]
