"""Towns and their climate."""

from django.core.exceptions import ValidationError
from django.db import models

from catalog.models.base import CheckedRow
from catalog.models.company import validate_country
from catalog.models.fields import FractionListField, NumberListField
from catalog.names import match_key

_MONTHS = "Twelve monthly means, January first, separated by commas."
_STATES_OF_ZONE = {
    "North Central": ("Benue", "Federal Capital Territory", "Kogi", "Kwara", "Nasarawa", "Niger", "Plateau"),
    "North East": ("Adamawa", "Bauchi", "Borno", "Gombe", "Taraba", "Yobe"),
    "North West": ("Jigawa", "Kaduna", "Kano", "Katsina", "Kebbi", "Sokoto", "Zamfara"),
    "South East": ("Abia", "Anambra", "Ebonyi", "Enugu", "Imo"),
    "South South": ("Akwa Ibom", "Bayelsa", "Cross River", "Delta", "Edo", "Rivers"),
    "South West": ("Ekiti", "Lagos", "Ogun", "Ondo", "Osun", "Oyo"),
}
_ZONE_OF_STATE = {match_key(state): zone for zone, states in _STATES_OF_ZONE.items() for state in states}


def geopolitical_zone(country_code: str, region: str) -> str:
    """The zone of a Nigerian state; empty elsewhere."""
    return _ZONE_OF_STATE.get(match_key(region).removesuffix("state"), "") if country_code == "NG" else ""


class Location(CheckedRow):
    name = models.CharField(max_length=80)
    region = models.CharField("state or region", max_length=80, blank=True)
    country = models.CharField(max_length=60)
    country_code = models.CharField(max_length=2, validators=[validate_country], help_text="Such as NG.")
    zone = models.CharField(
        max_length=40, blank=True, help_text="Nigeria's geopolitical zone follows from the state."
    )
    capital = models.CharField(
        max_length=10, blank=True, choices={"national": "National capital", "regional": "Regional capital"}
    )
    population = models.PositiveIntegerField(default=0, help_text="Larger towns come first in a search.")
    latitude = models.FloatField("latitude (°)", help_text="North is positive.")
    longitude = models.FloatField("longitude (°)", help_text="East is positive.")
    elevation_m = models.FloatField("height above sea level (m)", null=True, blank=True)
    utc_offset = models.FloatField("time zone (hours from UTC)", help_text="Nigeria is 1.")
    ghi_kwh_m2_day = NumberListField("sunshine on level ground (kWh/m² a day)", help_text=_MONTHS)
    air_temp_c = NumberListField("air temperature (°C)")
    daily_temp_range_c = NumberListField("day-to-night range (°C)", null=True, blank=True)
    wind_m_s = NumberListField("wind speed at 10 m (m/s)", null=True, blank=True)
    relative_humidity = FractionListField("relative humidity (%)", null=True, blank=True)
    hourly = models.JSONField(null=True, blank=True, editable=False)  # a recorded year, by quantity
    note = models.CharField(max_length=300, blank=True, help_text="Where the figures come from.")

    class Meta:
        ordering = ("country", "name")
        constraints = (models.UniqueConstraint(fields=("name", "region", "country"), name="one_row_a_town"),)

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.region, self.country)))

    def clean(self) -> None:
        if self.name.casefold().startswith("upload:") or (self.name and not match_key(self.name)):
            raise ValidationError({"name": "Give the name of the place."})
        for names in Location.objects.exclude(pk=self.pk).values_list("name", "region", "country"):
            if match_key("".join(names)) == match_key(str(self)):
                raise ValidationError(
                    {"name": f"“{', '.join(filter(None, names))}” is already in the catalog."}
                )
        self.zone = geopolitical_zone(self.country_code, self.region) or self.zone
        super().clean()
