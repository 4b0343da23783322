"""Towns: typed in, fetched from NASA POWER, or read from a weather file."""

from collections.abc import Iterator
from contextlib import contextmanager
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

    def __init__(self, request: HttpRequest) -> None:
        # A copy, so that a kept file's number can be sent back with the page.
        super().__init__(request.POST.copy() or None, request.FILES or None, label_suffix="")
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
    utc_offset = NumberFormField(
        label="Time zone (hours from UTC)",
        required=False,
        min_value=-12,
        max_value=14,
        help_text="Nigeria is 1. Left empty, it is worked out.",
    )


class _FileForm(_PlaceForm):
    file = pages.TableFileField(label="Weather file", required=False)
    draft = forms.IntegerField(widget=forms.HiddenInput, required=False)
    field_order = ("file",)

    def kept_file(self, user: Any) -> FileDraft | None:
        """The file just chosen, or else the one kept from the last step."""
        if not self.is_bound or "file" in self.errors:
            return None
        draft: FileDraft | None
        if self.cleaned_data["file"]:
            draft = FileDraft.keep(user, self.cleaned_data["file"])
            self.data = {name: self.data.get(name) for name in self.fields}  # without the old answers
        else:
            draft = FileDraft.objects.filter(user=user, pk=self.cleaned_data.get("draft") or 0).first()
        if draft is None:
            self.add_error("file", "Choose a file.")
        else:
            self.data["draft"] = draft.pk  # type: ignore[index]
            self.fields["file"].help_text = f"{draft.name} is kept. Choose a file only to replace it."
        return draft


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
        form, dialogue = _CoordinatesForm(request), Dialogue()
        if form.is_valid():
            typed = form.cleaned_data
            if typed["utc_offset"] is not None:
                dialogue.answers = {"utc_offset": f"{typed['utc_offset']:g}"}
            with _faults_on(form):
                weather = nasa.fetch_climate(typed["latitude"], typed["longitude"], dialogue)
                return self._added(request, _town(form, weather), dialogue)
        return pages.admin_page(
            self, request, "location_nasa", title="Add a location from coordinates", form=form
        )

    def from_file(self, request: HttpRequest) -> HttpResponse:
        from catalog.readers.weather import read_weather

        pages.require(request, "add_location")
        form = _FileForm(request)
        draft = form.kept_file(request.user)
        context: dict[str, Any] = {"title": "Add a location from a weather file", "form": form}
        if draft and form.is_valid():
            dialogue, unanswered = pages.dialogue_from(form.data), None
            with _faults_on(form):
                try:
                    context["town"] = _town(form, read_weather(bytes(draft.data), dialogue))
                except Question as question:
                    unanswered = question
            if "town" in context and "add" in form.data:
                draft.delete()
                return self._added(request, context["town"], dialogue)
            context |= {"questions": pages.questions_form(dialogue, unanswered), "notes": dialogue.notes}
        return pages.admin_page(self, request, "location_file", **context)

    def _added(self, request: HttpRequest, town: Location, dialogue: Dialogue) -> HttpResponse:
        town.save()
        self.log_addition(request, town, [{"added": {}}])
        messages.success(request, " ".join([f"{town} was added.", *dialogue.remarks]))
        for note in dialogue.notes:
            messages.warning(request, note)
        return redirect("admin:catalog_location_change", town.pk)


def _town(form: _PlaceForm, weather: Any) -> Location:
    place = {name: form.cleaned_data[name] for name in ("name", "region", "country_code")}
    values = {**weather.values(), **place, "note": weather.source[:300]}
    town = Location(**values, country=form.countries[place["country_code"]])
    town.full_clean(validate_constraints=False)
    return town


@contextmanager
def _faults_on(form: forms.Form) -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        form.add_error(None, str(error))
    except ValidationError as error:
        labels = {field.name: f"{capfirst(field.verbose_name)}: " for field in Location._meta.fields}
        for name, found in error.message_dict.items():
            if name in form.fields:
                form.add_error(name, found)
            else:
                form.add_error(None, [labels.get(name, "") + message for message in found])
