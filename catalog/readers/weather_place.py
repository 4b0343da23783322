"""What a weather file leaves unsaid about its place is taken from the nearest town that we ship."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from catalog.readers.errors import Dialogue, Question
from catalog.readers.weather_file import Floats, Record

_EARTH_RADIUS_KM = 6371
_SAME_NAME_KM = 30
_SAME_CLIMATE_KM = 150
_SAME_ZONE_KM = 500
_LAPSE_K_PER_M = 0.0065
_MOST_CLOCK_LEAD_H = 4  # western China, the extreme, is 3 hours ahead of its sun
_MAX_NAME_LENGTH = 80


@dataclass(frozen=True)
class Town:
    cells: dict[str, str]
    distance_km: float

    def __str__(self) -> str:
        return f"{self.cells['name']}, {self.cells['country']} ({self.distance_km:.0f} km away)"


@cache
def _towns() -> tuple[tuple[dict[str, str], ...], Floats]:
    from catalog.starter.files import read

    rows = read("locations")
    return rows, np.radians([(float(row["latitude"]), float(row["longitude"])) for row in rows]).T


def nearest_town(latitude: float, longitude: float) -> Town:
    rows, (north, east) = _towns()
    phi, lam = np.radians((latitude, longitude))
    cosines = np.sin(phi) * np.sin(north) + np.cos(phi) * np.cos(north) * np.cos(east - lam)
    return Town(rows[cosines.argmax()], float(_EARTH_RADIUS_KM * np.arccos(min(cosines.max(), 1))))


def clock_lead_h(longitude: float, utc_offset: float) -> float:
    """How far a clock is ahead of mean solar time."""
    return (utc_offset - longitude / 15 + 12) % 24 - 12


def place_name(record: Record, town: Town) -> str:
    name = " ".join("".join(c if c.isprintable() and c not in '_"' else " " for c in record.name).split())
    if any(map(str.isalpha, name)) and name.lower() != "unknown":
        return (name.title() if name.isupper() else name)[:_MAX_NAME_LENGTH]
    if town.distance_km <= _SAME_NAME_KM:
        return f"Near {town.cells['name']}"
    north, east = record.latitude, record.longitude
    return f"{abs(north):.2f}° {'NS'[north < 0]} {abs(east):.2f}° {'EW'[east < 0]}"


def time_zone(record: Record, town: Town, dialogue: Dialogue) -> float:
    """Appliances run by the local clock, so the sun must be set by it too."""
    question = Question("utc_offset", "What is the time zone, in hours from UTC? Nigeria is 1.")
    if dialogue.given(question.key):
        return dialogue.number(question, -12, 14)
    zone = record.utc_offset
    if (
        zone is not None
        and -12 <= zone <= 14
        and abs(clock_lead_h(record.longitude, zone)) <= _MOST_CLOCK_LEAD_H
    ):
        return zone
    if town.distance_km <= _SAME_ZONE_KM:
        zone, reason = float(town.cells["utc_offset"]), f"as in {town}"
    else:
        zone, reason = float(round(record.longitude / 15)), "from the longitude"
    dialogue.note(f"The local time zone is not given. It was taken as UTC{zone:+g}, {reason}.")
    dialogue.settled[question.key] = (question, f"{zone:g}")
    return zone


def missing_air_temp_c(record: Record, town: Town, dialogue: Dialogue) -> Floats:
    """Twelve means for a file that has none."""
    question = Question(
        "air_temp",
        "The file has no air temperature (T2M in NASA POWER). What is the year's average there?",
        unit="°C",
    )
    if dialogue.given(question.key) or town.distance_km > _SAME_CLIMATE_KM:
        mean_c = dialogue.number(question, -40, 40)
        dialogue.note(f"The file has no air temperature. Every month was taken as {mean_c:g} °C.")
        return np.full(12, mean_c)
    means_c, corrected = np.array(town.cells["air_temp_c"].split(), dtype=float), ""
    if record.elevation_m is not None and town.cells["elevation_m"]:
        means_c -= _LAPSE_K_PER_M * (record.elevation_m - float(town.cells["elevation_m"]))
        corrected = ", corrected for height"
    dialogue.note(f"The file has no air temperature. That of {town} was used{corrected}.")
    return means_c
