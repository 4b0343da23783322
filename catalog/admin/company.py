"""The one company profile."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html

from catalog import hooks, logo
from catalog.admin.base import CatalogAdmin
from catalog.admin.forms import CatalogForm
from catalog.admin.pages import sees_cost
from catalog.models import Company


def _assumption_fields() -> dict[str, forms.Field]:
    return {path: field for group in hooks.assumptions for path, field in group.fields().items()}


class _CompanyForm(CatalogForm):
    new_logo = forms.FileField(required=False, help_text="PNG or JPEG. It is printed on each quotation.")
    remove_logo = forms.BooleanField(required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial = {**self.instance.assumptions, **self.initial}
        for field in self.fields.values():
            if isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 4

    def clean_new_logo(self) -> tuple[bytes, str] | None:
        file = self.cleaned_data["new_logo"]
        if file and file.size > logo.MAX_UPLOAD_BYTES:
            raise ValidationError(f"The file is larger than {logo.MAX_UPLOAD_BYTES // 10**6} MB.")
        try:
            return logo.prepared(file) if file else None
        except ValueError as error:
            raise ValidationError(str(error)) from None

    def clean(self) -> dict[str, Any]:
        super().clean()
        for group in hooks.assumptions:
            for path, message in group.faults(self._assumptions()).items():
                self.add_error(path if path in self.fields else None, message)
        return self.cleaned_data

    def _assumptions(self) -> dict[str, Any]:
        typed = {path: self.cleaned_data.get(path) for path in _assumption_fields()}
        return {path: value for path, value in typed.items() if value not in (None, "")}

    def save(self, commit: bool = True) -> Company:
        self.instance.assumptions = self._assumptions()
        if self.cleaned_data["new_logo"] or self.cleaned_data["remove_logo"]:
            self.instance.logo, self.instance.logo_type = self.cleaned_data["new_logo"] or (b"", "")
        return super().save(commit)


@admin.register(Company)
class CompanyAdmin(CatalogAdmin):
    readonly_fields = ("present_logo",)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        editing = self.has_change_permission(request)
        pictures = ("present_logo", "remove_logo") if obj and obj.logo_type else ()
        markup = ("default_markup",) if sees_cost(request) else ()
        sections = {
            None: ("name", "phone", "whatsapp", "email", "address", "website", "registration_number"),
            "Logo": (*pictures, "new_logo") if editing else pictures[:1],
            "Country": ("country_code", "calling_code", "currency"),
            "Tax": ("tax_name", "tax_number", "tax_class"),
            "Prices": (*markup, "price_step", "stale_after_days"),
            "Quotations": (
                "quotation_prefix", "validity_days", "payment_schedule",
                "workmanship_warranty_months", "terms",
            ),
            "Bank": ("bank_name", "account_name", "account_number"),
            "What a new study assumes (leave empty for the usual figure)": (
                tuple(_assumption_fields()) if editing else ()
            ),
        }  # fmt: skip
        return [(title, {"fields": fields}) for title, fields in sections.items() if fields]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **options: Any) -> Any:
        form = type("CompanyForm", (_CompanyForm,), dict(_assumption_fields()))
        return super().get_form(request, obj, change, **{**options, "form": form})

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not self.has_view_or_change_permission(request):
            return super().changelist_view(request)  # refuses
        return redirect("admin:catalog_company_change", Company.current().pk)

    def save_model(self, request: HttpRequest, obj: Company, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if "currency" in form.changed_data:
            messages.warning(request, f"Every price is now read as {obj.currency}. None was converted.")

    def response_post_save_change(self, request: HttpRequest, obj: Company) -> Any:
        return redirect("admin:index")

    @admin.display(description="Logo")
    def present_logo(self, company: Company) -> str:
        return format_html('<img class="logo" src="{}" alt="Your logo">', company.logo_data_uri)
