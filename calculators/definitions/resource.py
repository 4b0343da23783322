"""Sunshine at a place: the answer, the charts, then the working."""

from calculators.engine.climate.plane import LEAST_TILT_DEG
from calculators.engine.climate.pv import TYPICAL_POWER_COEFFICIENT_PER_K
from calculators.engine.climate.resource import SPELL_DAYS, ResourceInput, ResourceResult, study_resource
from calculators.engine.schema import Step
from calculators.engine.year import DAYS_IN_MONTH, DAYS_PER_YEAR, MONTH_ABBREVIATIONS, MONTH_NAMES
from calculators.registry import Calculator, FormSection
from calculators.reports.blocks import (
    Block,
    Bullets,
    Chart,
    Column,
    Facts,
    Figure,
    Figures,
    Mark,
    Notice,
    Report,
    Section,
    Series,
    Steps,
    Table,
    Text,
)
from calculators.reports.formats import compass, number, percent

_NOTABLE_GAIN = 0.02


def present(inputs: ResourceInput, result: ResourceResult) -> Report:
    sun_hours = _per_day(result.monthly_poa_kwh_m2)
    dullest, sunniest = sun_hours.index(min(sun_hours)), sun_hours.index(max(sun_hours))
    mean = number(result.annual_poa_kwh_m2 / DAYS_PER_YEAR, 1)
    stance = _stance(result.tilt_deg, result.azimuth_deg)
    chosen_for_them = inputs.tilt_deg is None and inputs.azimuth_deg is None
    opening = f"set panels {stance}. They get" if chosen_for_them else f"panels {stance} get"
    answer = (
        f"At {inputs.location.name}, {opening} {mean} hours of full sun on an average day, "
        f"and {number(sun_hours[dullest], 1)} in {MONTH_NAMES[dullest]}, the dullest month."
    )
    figures = [
        Figure("Tilt", result.tilt_deg, "°", note="the best" if inputs.tilt_deg is None else "as you typed"),
        Figure("Facing", compass(result.azimuth_deg).capitalize(), note=f"{number(result.azimuth_deg)}°"),
        Figure(
            "Dullest month", sun_hours[dullest], "hours", 1, f"of full sun a day in {MONTH_NAMES[dullest]}"
        ),
        Figure(
            "1,000 W of panels gives",
            result.annual_dc_kwh_per_kwp / DAYS_PER_YEAR,
            "kWh",
            1,
            "(units) a day, before the battery and inverter",
        ),
    ]
    blocks: list[Block] = [
        Figures(figures),
        *_notices(inputs, result, sun_hours),
        Chart(
            "Sun through the year",
            MONTH_ABBREVIATIONS,
            [
                Series("On the panels", sun_hours, "bar"),
                Series("On level ground", _per_day(result.monthly_ghi_kwh_m2)),
            ],
            y_label="Hours of full sun a day",
            note="An hour of full sun is 1 kWh a square metre. Two hours of half sun count as one.",
        ),
        _tilt_chart(result),
        Section("If your roof faces another way", [_facing_table(result)], folded=True),
        Section("Days and hours", _day_charts(inputs, result, dullest, sunniest), folded=True),
        Section("Month by month", [_month_table(result)], folded=True),
        Section("The working", _working(inputs, result), folded=True),
    ]
    return Report(answer, blocks, brief=f"{mean} hours of sun a day")


def _per_day(monthly: tuple[float, ...]) -> list[float]:
    return [round(total / days, 3) for total, days in zip(monthly, DAYS_IN_MONTH, strict=True)]


def _stance(tilt_deg: float, azimuth_deg: float) -> str:
    return f"tilted {number(tilt_deg)}° to the {compass(azimuth_deg)}" if tilt_deg else "lying flat"


def _clock(hours: float) -> str:
    hour, minute = divmod(round(60 * hours), 60)
    return f"{hour % 24:02}:{minute:02}"


def _notices(inputs: ResourceInput, result: ResourceResult, sun_hours: list[float]) -> list[Notice]:
    notices = []
    best = result.best
    could, does, when = (
        (best.annual_kwh_m2, result.annual_poa_kwh_m2, "over the year")
        if inputs.tilt_goal == "year"
        else (best.dullest_month_kwh_m2_day, min(sun_hours), "in the dullest month")
    )
    if could > (1 + _NOTABLE_GAIN) * does > 0:
        stance = _stance(best.tilt_deg, best.azimuth_deg)
        text = f"Panels {stance} would get {percent(could / does - 1, 0)} more sun {when}."
        notices.append(Notice(text, "info"))
    if result.tilt_deg < LEAST_TILT_DEG:
        notices.append(Notice(f"Below {LEAST_TILT_DEG}° rain does not wash the glass. Clean it often."))
    return notices


def _tilt_chart(result: ResourceResult) -> Chart:
    planes = result.by_tilt
    return Chart(
        f"Sun at each tilt, facing {compass(result.azimuth_deg)}",
        [plane.tilt_deg for plane in planes],
        [
            Series("Average day", [round(plane.annual_kwh_m2 / DAYS_PER_YEAR, 3) for plane in planes]),
            Series("Dullest month", [plane.dullest_month_kwh_m2_day for plane in planes], "dashed"),
        ],
        x_label="Tilt",
        x_unit="°",
        y_label="Hours of full sun a day",
        marks=[Mark(f"{number(result.tilt_deg)}°", result.tilt_deg)],
        note=f"We never advise less than {LEAST_TILT_DEG}°, so that rain washes the glass.",
    )


def _facing_table(result: ResourceResult) -> Table:
    planes = result.by_azimuth
    most = max(plane.annual_kwh_m2 for plane in planes)
    return Table(
        f"Hours of full sun a day at a tilt of {number(result.tilt_deg)}°",
        [Column("Facing"), Column("Average", "", 2), Column("Dullest month", "", 2), Column("Lost", "%", 0)],
        [
            (
                compass(plane.azimuth_deg).capitalize(),
                plane.annual_kwh_m2 / DAYS_PER_YEAR,
                plane.dullest_month_kwh_m2_day,
                1 - plane.annual_kwh_m2 / most if most else 0,
            )
            for plane in planes
        ],
        highlight_row=[compass(plane.azimuth_deg) for plane in planes].index(compass(result.azimuth_deg)),
        note="The loss is over the year, against the best of these.",
    )


def _day_charts(inputs: ResourceInput, result: ResourceResult, dullest: int, sunniest: int) -> list[Block]:
    origin = (
        "These are the recorded days."
        if inputs.location.hourly
        else "These days are modelled from the monthly averages. They are typical, not a forecast."
    )
    return [
        Chart(
            "Sunny days and cloudy spells",
            range(1, DAYS_PER_YEAR + 1),
            [Series("On the panels", result.daily_poa_kwh_m2, "area")],
            x_label="Day of the year",
            y_label="Hours of full sun",
            note=f"The dullest {SPELL_DAYS} days in a row average "
            f"{number(result.dullest_spell_kwh_m2_day, 1)} hours of full sun. {origin}",
        ),
        Chart(
            "An average day",
            [hour + 0.5 for hour in range(24)],
            [
                Series(f"{MONTH_NAMES[sunniest]} (sunniest)", result.mean_day_poa_w_m2[sunniest]),
                Series(f"{MONTH_NAMES[dullest]} (dullest)", result.mean_day_poa_w_m2[dullest], "dashed"),
            ],
            x_label="Hour of the day",
            y_label="Sun on the panels",
            y_unit="W/m²",
        ),
    ]


def _month_table(result: ResourceResult) -> Table:
    energies = (result.monthly_ghi_kwh_m2, result.monthly_poa_kwh_m2, result.monthly_dc_kwh_per_kwp)
    noons = map(_clock, result.monthly_solar_noon_h)
    return Table(
        "Monthly totals",
        [
            Column("Month"),
            Column("On level ground", "kWh/m²", 1),
            Column("On the panels", "kWh/m²", 1),
            Column("From 1,000 W of panels", "kWh", 1),
            Column("Air", "°C", 1),
            Column("Lost to dust", "%", 1),
            Column("Solar noon"),
        ],
        list(
            zip(
                MONTH_ABBREVIATIONS,
                *energies,
                result.monthly_air_temp_c,
                result.monthly_soiling,
                noons,
                strict=True,
            )
        ),
        totals=[("Year", *map(sum, energies), None, None, None)],
        note="Solar noon is when the sun is highest on the 21st, by the clock, without summer time.",
    )


def _working(inputs: ResourceInput, result: ResourceResult) -> list[Block]:
    site, extremes = inputs.location, result.temperatures
    ghi, poa = result.annual_ghi_kwh_m2, result.annual_poa_kwh_m2
    at_cells = poa * (1 - result.glass_and_dirt_loss)
    heat = f"{'−' if result.heat_loss >= 0 else '+'} {number(abs(result.heat_loss), 3)}"
    steps = [
        Step(
            name="Sun on the panels",
            formula="sun on level ground × gain from the tilt",
            numbers=f"{number(ghi)} × {number(poa / ghi, 3)}",
            value=round(poa),
            unit="kWh/m² a year",
            note="Direct sun, sky (Perez's model) and light from the ground, added hour by hour.",
        ),
        Step(
            name="Sun that reaches the cells",
            formula="sun on the panels × (1 − shade, dust and reflection)",
            numbers=f"{number(poa)} × (1 − {number(result.glass_and_dirt_loss, 3)})",
            value=round(at_cells),
            unit="kWh/m² a year",
        ),
        Step(
            name="Output of 1,000 W of new panels",
            formula="sun at the cells × (1 − heat loss) × (1 − other losses)",
            numbers=f"{number(at_cells)} × (1 {heat}) × (1 − {number(inputs.other_losses, 3)})",
            value=round(result.annual_dc_kwh_per_kwp),
            unit="kWh a year",
            note=f"A typical panel is assumed: it loses {percent(-TYPICAL_POWER_COEFFICIENT_PER_K)} "
            "for each degree that its cells are above 25 °C.",
        ),
    ]
    place = [
        Figure("Latitude", site.latitude, "°", 2),
        Figure("Longitude", site.longitude, "°", 2),
        Figure("Time zone", f"UTC{site.utc_offset:+g}"),
        Figure("Coldest dawn", extremes.coldest_c, "°C", 0, "estimated; sets a string's highest voltage"),
        Figure("Hottest afternoon", extremes.hottest_air_c, "°C", 0, "estimated"),
        Figure("Hottest cell", extremes.hottest_cell_c, "°C", 0, "estimated; sets a string's lowest voltage"),
    ]
    return [
        Steps(steps),
        Facts("The place", place),
        *([Bullets(result.assumptions, "Assumed")] if result.assumptions else []),
        Text(
            "The towns that come with SolarCost have NASA POWER's satellite averages, which differ from "
            "ground stations by about 9 %. Any one year also differs from the average."
        ),
    ]


CALCULATOR = Calculator(
    name="resource",
    title="Sunshine and tilt",
    question="How much sun does my town get, and which way should the panels face?",
    input_model=ResourceInput,
    result_model=ResourceResult,
    run=study_resource,
    present=present,
    form=(
        FormSection("Where", ("location",)),
        FormSection("How the panels stand", ("tilt_deg", "azimuth_deg", "tilt_goal")),
        FormSection(
            "Heat, dust and shade",
            ("mount", "shading_loss", "monthly_soiling", "albedo", "other_losses", "hourly"),
            folded=True,
        ),
    ),
)
