"""Towns: typed in, fetched from NASA POWER, or read from a weather file."""

from collections.abc import Callable
from typing import Any

from babel.core import Locale
from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import BooleanField, ExpressionWrapper, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.text import capfirst

from catalog.admin import pages
from catalog.admin.base import CatalogAdmin
from catalog.formfields import NumberFormField
from catalog.models import Company, FileDraft, Location
from catalog.names import fold
from catalog.readers.errors import Dialogue, Question, ReadError

# What a recorded year overrules, by the quantity recorded.
_RECORDED = {
    "ghi_w_m2": ("ghi_kwh_m2_day", "utc_offset"),
    "air_temp_c": ("air_temp_c", "daily_temp_range_c"),
    "wind_m_s": ("wind_m_s",),
    "relative_humidity": ("relative_humidity",),
}


def _countries() -> dict[str, str]:
    """By code; under the catalog's own name where it has towns there."""
    names = {code: name for code, name in Locale("en").territories.items() if code.isalpha()}
    for code in ("EU", "EZ", "QO", "UN", "XA", "XB", "ZZ"):  # not countries
        names.pop(code, None)
    names.update(Location.objects.order_by().values_list("country_code", "country").distinct())
    return dict(sorted(names.items(), key=lambda pair: fold(pair[1])))


class _PlaceForm(forms.Form):
    name = forms.CharField(label="Name of the place", max_length=80)
    region = forms.CharField(label="State or region", max_length=80, required=False)
    country_code = forms.ChoiceField(label="Country", initial=lambda: Company.current().country_code)
    utc_offset = NumberFormField(
        label="Time zone (hours from UTC)",
        required=False,
        min_value=-12,
        max_value=14,
        help_text="Nigeria is 1. Left empty, it is worked out.",
    )

    def __init__(self, request: HttpRequest) -> None:
        # A copy, so that a kept file's number can be sent back with the page.
        super().__init__(*((request.POST.copy(), request.FILES) if request.POST else ()), label_suffix="")
        self.countries = _countries()
        self.fields["country_code"].choices = self.countries  # type: ignore[attr-defined]


class _CoordinatesForm(_PlaceForm):
    latitude = NumberFormField(
        label="Latitude (°)",
        unit="°",
        min_value=-90,
        max_value=90,
        help_text="South is negative. Kano is 12.",
    )
    longitude = NumberFormField(
        label="Longitude (°)",
        unit="°",
        min_value=-180,
        max_value=180,
        help_text="West is negative. Kano is 8.5.",
    )
    field_order = ("name", "region", "country_code", "latitude", "longitude")


class _FileForm(_PlaceForm):
    file = pages.TableFileField(label="Weather file", required=False)
    draft = forms.IntegerField(widget=forms.HiddenInput, required=False)
    field_order = ("file",)


@admin.register(Location)
class LocationAdmin(CatalogAdmin):
    list_display = ("name", "region", "country", "sunshine", "latitude", "longitude", "recorded")
    list_filter = ("capital", "zone", "country")
    search_fields = ("name", "region", "country")
    change_list_template = "admin/catalog/location_list.html"
    fieldsets = (
        (None, {"fields": ("name", "region", "country", "country_code", "zone", "capital", "population")}),
        ("Position", {"fields": ("latitude", "longitude", "elevation_m", "utc_offset")}),
        (
            "Climate",
            {
                "fields": (
                    "ghi_kwh_m2_day", "air_temp_c", "daily_temp_range_c",
                    "wind_m_s", "relative_humidity", "note",
                )
            },
        ),
    )  # fmt: skip

    def get_queryset(self, request: HttpRequest) -> QuerySet[Location]:
        has_hours = ExpressionWrapper(Q(hourly__isnull=False), BooleanField())
        return super().get_queryset(request).defer("hourly").annotate(has_hours=has_hours)

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **options: Any) -> Any:
        form = super().get_form(request, obj, change, **options)
        hours = obj.hourly or {} if obj else {}
        for name in (name for quantity, names in _RECORDED.items() if hours.get(quantity) for name in names):
            if field := form.base_fields.get(name):
                field.disabled, field.help_text = True, "Fixed by the recorded hours."
        return form

    @admin.display(description="Sunshine (kWh/m² a day)")
    def sunshine(self, town: Location) -> str:
        return f"{min(town.ghi_kwh_m2_day):.1f} to {max(town.ghi_kwh_m2_day):.1f}"

    @admin.display(description="Weather")
    def recorded(self, town: Any) -> str:
        return "Recorded hours" if town.has_hours else "Monthly means"

    def get_urls(self) -> list[URLPattern]:
        return [
            path("nasa/", self.admin_site.admin_view(self.from_nasa), name="catalog_location_nasa"),
            path("file/", self.admin_site.admin_view(self.from_file), name="catalog_location_file"),
            *super().get_urls(),
        ]

    def from_nasa(self, request: HttpRequest) -> HttpResponse:
        from catalog.readers import nasa

        pages.require(request, "add_location")
        form = _CoordinatesForm(request)
        return self._add_from(
            request,
            form,
            lambda typed, dialogue: nasa.fetch_climate(typed["latitude"], typed["longitude"], dialogue),
            title="Add a location from coordinates",
            intro="Its sunshine and climate are fetched from NASA POWER. Only the coordinates are sent.",
        )

    def from_file(self, request: HttpRequest) -> HttpResponse:
        from catalog.readers.weather import read_weather

        pages.require(request, "add_location")
        form, draft = _FileForm(request), None
        if form.is_bound:
            form.is_valid()
            if file := form.cleaned_data.get("file"):
                draft = FileDraft.keep(request.user, file)
                form.data = {key: value for key, value in form.data.items() if key in form.fields}
            else:
                mine = FileDraft.objects.filter(user_id=request.user.pk)
                draft = mine.filter(pk=form.cleaned_data.get("draft") or 0).first()
            if draft:
                form.data["draft"] = draft.pk  # type: ignore[index]
                form.fields["file"].help_text = f"{draft.name} is kept. Choose a file only to replace it."
            elif "file" not in form.errors:
                form.add_error("file", "Choose a file.")
        response = self._add_from(
            request,
            form,
            lambda typed, dialogue: read_weather(bytes(draft.data if draft else b""), dialogue),
            title="Add a location from a weather file",
            intro="An EPW, TMY3, PVGIS or NASA POWER file, or your own table of hours, days or months.",
        )
        if draft and response.status_code == 302:
            draft.delete()
        return response

    def _add_from(
        self, request: HttpRequest, form: _PlaceForm, read: Callable[[Any, Dialogue], Any], **context: Any
    ) -> HttpResponse:
        if form.is_valid():
            typed, dialogue = form.cleaned_data, pages.dialogue_from(form.data)
            if typed["utc_offset"] is not None:
                dialogue.answers = {**dialogue.answers, "utc_offset": f"{typed['utc_offset']:g}"}
            try:
                town = _town(form, read(typed, dialogue))
            except Question as question:
                dialogue.settled.pop("utc_offset", None)
                context["questions"] = pages.questions_form(dialogue, question)
            except ReadError as error:
                form.add_error(None, str(error))
            except ValidationError as error:
                _show_faults(form, error)
            else:
                town.save()
                self.log_addition(request, town, [{"added": {}}])
                messages.success(request, " ".join([f"{town} was added.", *dialogue.remarks]))
                for note in dialogue.notes:
                    messages.warning(request, note)
                return redirect("admin:catalog_location_change", town.pk)
        return pages.admin_page(self, request, "location_add", form=form, **context)


def _town(form: _PlaceForm, weather: Any) -> Location:
    place = {name: form.cleaned_data[name] for name in ("name", "region", "country_code")}
    values = {**weather.values(), **place, "note": weather.source[:300]}
    town = Location(**values, country=form.countries[place["country_code"]])
    town.full_clean(validate_constraints=False)
    return town


def _show_faults(form: forms.Form, error: ValidationError) -> None:
    labels = {field.name: f"{capfirst(field.verbose_name)}: " for field in Location._meta.fields}
    for name, found in error.message_dict.items():
        for message in found:
            if name in form.fields:
                form.add_error(name, message)
            else:
                form.add_error(None, labels.get(name, "") + message)
