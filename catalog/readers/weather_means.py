"""From a file's readings to monthly means and, where it has hours, one recorded year."""

from calendar import month_name
from dataclasses import replace

import numpy as np

from catalog.readers.errors import Dialogue, Question, ReadError, listed
from catalog.readers.weather_file import DAYS_IN_MONTH, Floats, Record, WeatherFile
from catalog.readers.weather_hours import in_local_time, typical_rows
from catalog.readers.weather_place import missing_air_temp_c, nearest_town, place_name, time_zone

Months = list[Floats]  # twelve arrays, each by year, day and hour; a month that is left out is all NaN

_LEAST_KNOWN_SHARE = 0.85
_WORDS = {
    "ghi_w_m2": "sunshine",
    "dni_w_m2": "direct sunshine",
    "dhi_w_m2": "diffuse sunshine",
    "air_temp_c": "air temperature",
    "daily_temp_range_c": "temperature range",
    "wind_m_s": "wind",
    "relative_humidity": "humidity",
}
_BRIGHTEST_W_M2 = 1600


def understand(record: Record, dialogue: Dialogue) -> WeatherFile:
    record = _with_possible_place(record)
    if "ghi_w_m2" not in record.grids:
        raise ReadError("The file has no column of sunshine on level ground (global horizontal irradiance).")
    _check_every_month(_filled(record.grids["ghi_w_m2"], record)[0])
    town = nearest_town(record.latitude, record.longitude)
    utc_offset = time_zone(record, town, dialogue)
    grids = in_local_time(record, utc_offset, dialogue) if record.step == "hour" else record.grids
    months, years = _chosen_months(record, grids, dialogue)
    means = {name: np.array([np.nanmean(month) for month in twelve]) for name, twelve in months.items()}

    hourly = None
    if record.step == "hour":
        hourly = _one_year(months, means["ghi_w_m2"])
        if "air_temp_c" in months:
            ranges = [np.nanmean(np.ptp(month, axis=2)) for month in months["air_temp_c"]]
            means["daily_temp_range_c"] = np.minimum(ranges, 35)
    else:
        dialogue.note("The file has no hours. Days and hours are modelled from its monthly averages.")
    if "air_temp_c" not in means:
        means["air_temp_c"] = missing_air_temp_c(record, town, dialogue)

    def twelve(name: str, digits: int) -> list[float] | None:
        return means[name].round(digits).tolist() if name in means else None

    return WeatherFile(
        format=record.format,
        source=f"{record.format} data{years and ', '}{years}.",
        name=place_name(record, town),
        latitude=record.latitude,
        longitude=record.longitude,
        utc_offset=utc_offset,
        elevation_m=record.elevation_m,
        ghi_kwh_m2_day=(means["ghi_w_m2"] * 24 / 1000).round(4).tolist(),
        air_temp_c=means["air_temp_c"].round(2).tolist(),
        daily_temp_range_c=twelve("daily_temp_range_c", 2),
        wind_m_s=twelve("wind_m_s", 2),
        relative_humidity=twelve("relative_humidity", 4),
        hourly=hourly,
    )


def _with_possible_place(record: Record) -> Record:
    if not (-90 <= record.latitude <= 90 and -180 <= record.longitude <= 360):
        raise ReadError(f"No place has latitude {record.latitude:g}° and longitude {record.longitude:g}°.")
    if not all(abs(clock) <= 24 for clock in record.clocks):
        raise ReadError("The file's time zone is not a number of hours from UTC.")
    height_m = record.elevation_m
    return replace(
        record,
        longitude=record.longitude - 360 * (record.longitude > 180),
        elevation_m=height_m if height_m is not None and -450 <= height_m <= 6000 else None,
    )


def _filled(grid: Floats, record: Record) -> tuple[Months, Floats]:
    """Small gaps take the month's mean for that hour of the day. Also, how many were filled in each year."""
    days = np.ones(12, dtype=int) if record.step == "month" else DAYS_IN_MONTH
    by_day = grid.reshape(len(grid), days.sum(), -1)
    months, gaps = [], np.zeros(len(grid))
    for month in np.split(by_day, days.cumsum()[:-1], axis=1):
        known = np.isfinite(month)
        counts = known.sum(axis=1, keepdims=True)
        usable = (known.mean(axis=(1, 2)) >= _LEAST_KNOWN_SHARE) & counts.all(axis=(1, 2))
        filled = np.where(known, month, np.nansum(month, axis=1, keepdims=True) / np.maximum(counts, 1))
        filled[~usable] = np.nan
        months.append(filled)
        gaps += usable * (~known).sum(axis=(1, 2))
    return months, gaps


def _present(months: Months) -> np.ndarray:
    """By month and year."""
    return np.array([np.isfinite(month[:, 0, 0]) for month in months])


def _check_every_month(ghi: Months) -> None:
    lacking = [month_name[int(month) + 1] for month in np.flatnonzero(~_present(ghi).any(axis=1))]
    if lacking:
        which = "any month" if len(lacking) == 12 else listed(lacking, 12)
        raise ReadError(
            f"The file has too few sunshine readings for {which}. All twelve months are needed: download "
            "at least one whole year, and not the latest, whose figures may not be ready."
        )


def _chosen_months(
    record: Record, grids: dict[str, Floats], dialogue: Dialogue
) -> tuple[dict[str, Months], str]:
    """Each usable quantity, in the years asked for; and those years in words, where there was a choice."""
    ghi = _filled(grids["ghi_w_m2"], record)[0]
    _check_every_month(ghi)
    rows, span = _chosen_rows(record, _present(ghi), dialogue)
    months = {}
    for name, grid in grids.items():
        twelve, gaps = _filled(grid[rows], record)
        # Some files write 0 for a part of the sunshine that was never measured.
        blank = name in ("dni_w_m2", "dhi_w_m2") and not np.nansum(grid)
        if blank or not _present(twelve).any(axis=1).all():
            dialogue.note(f"The file's {_WORDS[name]} has too many gaps, and was left out.")
            continue
        months[name] = twelve
        if count := int(gaps.sum()):
            dialogue.note(
                f"The {_WORDS[name]} of {count:,} {record.step}{'s' * (count > 1)} was missing, "
                f"and was taken as the month's average{' for that hour' * (record.step == 'hour')}."
            )
    return months, span


def _chosen_rows(record: Record, present: np.ndarray, dialogue: Dialogue) -> tuple[np.ndarray, str]:
    years, used = np.array(record.years), np.flatnonzero(present.any(axis=0))
    if years.size == 1:
        return used, ""
    whole = {str(year): str(year) for year in years[present.all(axis=0)]}
    question = Question("year", "Which year should be used?", {"typical": "A typical year", **whole})
    if (answer := dialogue.choose(question, "typical")) in whole:
        return np.flatnonzero(years == int(answer)), answer
    if whole:
        used = np.flatnonzero(present.all(axis=0))
    if lacking := np.delete(years, used).tolist():
        dialogue.note(f"Sunshine is incomplete for {listed(lacking)}, so only the rest is used.")
    first, last = years[used[0]], years[used[-1]]
    if first == last:
        return used, str(first)
    dialogue.note(f"Monthly figures are the averages of {first} to {last}.")
    if record.step == "hour":
        dialogue.note("Each month's hours are those of its most typical year, scaled to that average.")
    return used, f"{first} to {last}"


def _one_year(months: dict[str, Months], mean_ghi_w_m2: Floats) -> dict[str, list[float]]:
    rows = typical_rows(months["ghi_w_m2"])
    chosen_w_m2 = np.array([month[row].mean() for month, row in zip(months["ghi_w_m2"], rows, strict=True)])
    scales = np.divide(mean_ghi_w_m2, chosen_w_m2, out=np.ones(12), where=chosen_w_m2 > 0)
    hourly = {}
    for name, twelve in months.items():
        hours = np.concatenate([month[row].ravel() for month, row in zip(twelve, rows, strict=True)])
        if name.endswith("_w_m2"):
            hours = np.minimum(hours * np.repeat(scales, 24 * DAYS_IN_MONTH), _BRIGHTEST_W_M2)
        if np.isfinite(hours).all():
            hourly[name] = hours.round(3 if name == "relative_humidity" else 2).tolist()
    return hourly
