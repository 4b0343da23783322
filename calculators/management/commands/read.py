"""`solarcost read`: print what is understood of a file."""

import json
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from catalog.readers.errors import Dialogue, Question, ReadError
from catalog.readers.limits import MAX_BYTES, check_bytes

Json = dict[str, Any]

# One flag for each question that a reader can ask.
ANSWERS = {
    "unit": "the unit of the readings or of the power column: W, kW, Wh, kWh ...",
    "column": "the column of readings, power or prices, by its heading",
    "sheet": "the sheet of a workbook",
    "decimal": "the decimal mark, where 1,250 or 1.250 is in doubt: point or comma",
    "encoding": "the code page of a file that is not Unicode, such as cp1252",
    "hours": "appliances: hours a day for rows that give none",
    "hours_column": "appliances: the column of hours a day",
    "quantity_column": "appliances: the column of quantities",
    "numbering": "appliances: whether “No.” holds a quantity or numbers the rows",
    "order": "appliances: the figures in rows with no headings, such as quantity,watts,hours",
    "dates": "profile: the order within a date: dmy, mdy or ymd",
    "step": "profile: minutes between readings that have no times; or day, or month",
    "negative": "profile: what readings below zero mean: zero, missing or load",
    "repeats": "profile: what to do with several readings at one time: add or mean",
    "readings": "profile: whether rising figures are a running total: running or each",
    "shape": "profile: when the energy of bills is used: home, business or flat",
    "period": "profile: what bills that are months apart cover: month or between",
    "tariff": "profile: the price of a kWh, for bills given in money",
    "utc_offset": "hours from UTC to local time",
    "latitude": "weather: degrees north, where the file does not say",
    "longitude": "weather: degrees east, where the file does not say",
    "year": "weather: the year to use, or typical",
    "air_temp": "weather: the mean air temperature in °C, where the file has none",
    "clock": "weather: for hours that do not match the sun: shift or keep",
    "dark_days": "weather: for days with no light at all: keep, or fill them as gaps",
}


def _appliances(data: bytes, dialogue: Dialogue) -> Json:
    from calculators.uploads.appliances import read_appliances

    found = read_appliances(data, dialogue)
    if found.faults:
        raise ReadError("\n".join(map(str, found.faults)))
    return {
        "loads": [load.model_dump(exclude_none=True) for load in found.loads],
        "connected_w": round(found.connected_w, 6),
        "daily_kwh": round(found.daily_kwh, 9),
    }


def _profile(data: bytes, dialogue: Dialogue) -> Json:
    from calculators.uploads.profiles import read_profile

    found = read_profile(data, dialogue)
    dialogue.remark(f"“{found.column}” was read as {found.unit}.")
    return {
        "daily_kwh": found.daily_kwh,
        "peak_kw": found.peak_kw,
        "days": found.days,
        "step_minutes": found.step_minutes,
        "annual_kwh": round(sum(found.profile.hourly_kw), 3),
    }


def _weather(data: bytes, dialogue: Dialogue) -> Json:
    from calculators.uploads.weather import read_site

    site, kind = read_site(data, dialogue)
    return {
        "format": kind,
        **site.model_dump(exclude={"hourly"}, exclude_none=True),
        "has_hours": bool(site.hourly),
    }


def _prices(data: bytes, dialogue: Dialogue) -> Json:
    from catalog.readers.prices import read_prices

    found = read_prices(data, dialogue)
    if not found.rows:
        raise ReadError("\n".join(f"Line {row.line}: {row.reason}" for row in found.rejected[:20]))
    for row in found.rejected:
        dialogue.remark(f"Line {row.line} was rejected: {row.reason}")
    currencies = sorted({row.currency for row in found.rows} - {""})
    if len(currencies) == 1:
        dialogue.remark(f"Prices are marked as {currencies[0]}.")
    return {
        "rows": [
            {"model": row.model, "price": None if row.price is None else float(row.price)}
            | ({"cost": float(row.cost)} if row.cost is not None else {})
            | {key: text for key, text in (("maker", row.maker), ("category", row.category)) if text}
            | ({"currency": row.currency} if len(currencies) > 1 else {})
            for row in found.rows
        ],
        "rejected": [{"line": row.line, "model": row.model, "reason": row.reason} for row in found.rejected],
    }


_READERS: dict[str, Callable[[bytes, Dialogue], Json]] = {
    "appliances": _appliances,
    "profile": _profile,
    "weather": _weather,
    "prices": _prices,
}


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def how_to_answer(question: Question) -> str:
    if not question.choices:
        return f"{question.text}\nAnswer with {_flag(question.key)} NUMBER"
    choices = (
        f"  {_flag(question.key)} {json.dumps(answer, ensure_ascii=False) if ' ' in answer else answer}"
        + (f"    {words}" if words != answer else "")
        for answer, words in question.choices.items()
    )
    return "\n".join([question.text, "Answer with one of:", *choices])


class Command(BaseCommand):
    help = "Read an appliance list, load profile, weather file or price list, and print it as JSON."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=_READERS)
        parser.add_argument("file", type=Path)
        for key, words in ANSWERS.items():
            parser.add_argument(_flag(key), default="", help=words)

    def handle(self, *args: Any, **options: Any) -> None:
        dialogue = Dialogue({key: options[key] for key in ANSWERS})
        try:
            with Path(options["file"]).open("rb") as file:
                data = file.read(MAX_BYTES + 1)
            check_bytes(len(data))
            found = _READERS[options["kind"]](data, dialogue)
        except OSError as error:
            raise CommandError(f"{options['file']}: {error.strerror}.", returncode=2) from None
        except Question as question:
            raise CommandError(how_to_answer(question), returncode=2) from None
        except ReadError as error:
            raise CommandError(str(error), returncode=2) from None
        for key in ANSWERS:
            if options[key] and key not in dialogue.settled:
                dialogue.remark(f"{_flag(key)} was not needed for this file.")
        for remark in dialogue.remarks:
            self.stderr.write(remark, style_func=str)
        self.stdout.write(json.dumps(found | {"notes": dialogue.notes}, indent=2))
