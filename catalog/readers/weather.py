"""Weather files: EPW, TMY3, PVGIS and NASA POWER, as downloaded or as saved again from a spreadsheet."""

import csv
import json
import re
from collections.abc import Iterable, Sequence

from catalog.readers import nasa_files, weather_formats
from catalog.readers.encodings import decode
from catalog.readers.errors import Dialogue, ReadError
from catalog.readers.limits import check_bytes, check_shape
from catalog.readers.table_sheets import is_workbook, workbook_sheets
from catalog.readers.weather_file import Record, WeatherFile
from catalog.readers.weather_means import understand

_UNKNOWN = (
    "This is not a weather file that we know. Use an EPW or TMY3 file, or a CSV or JSON file from PVGIS or "
    "NASA POWER, with its heading lines kept."
)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_MAX_JSON_CHARACTERS = 25_000_000  # JSON takes ten times its size in memory


def read_weather(data: bytes, dialogue: Dialogue) -> WeatherFile:
    check_bytes(len(data))
    return understand(_record(data, dialogue), dialogue)


def _record(data: bytes, dialogue: Dialogue) -> Record:
    if is_workbook(data):
        text = next((_joined(cells for _, cells in rows) for _, rows in workbook_sheets(data)), "")
    else:
        text = decode(data, dialogue).strip()
        if text.startswith("{"):
            return _from_json(text, dialogue)
        text = _with_commas(text)
    if text[:9].upper() == "LOCATION,":
        return weather_formats.epw(text, dialogue)
    if "\nDate (MM/DD/YYYY)," in text[:500]:
        return weather_formats.tmy3(text)
    if text.startswith("Latitude (decimal degrees)"):
        return weather_formats.pvgis(text, "csv", dialogue)
    if nasa_files.is_csv(text):
        return nasa_files.from_csv(text, dialogue)
    raise ReadError(_UNKNOWN)


def _from_json(text: str, dialogue: Dialogue) -> Record:
    if len(text) > _MAX_JSON_CHARACTERS:
        raise ReadError(f"A JSON file may have {_MAX_JSON_CHARACTERS // 10**6} MB. Download it as CSV.")
    if '"outputs"' in text:
        return weather_formats.pvgis(text, "json", dialogue)
    if '"geometry"' not in text:
        raise ReadError(_UNKNOWN)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        raise ReadError("This JSON file is damaged or cut short. Download it again.") from None
    return nasa_files.from_json(document, dialogue)


def _with_commas(text: str) -> str:
    """Undo what a spreadsheet does on saving: other separators, decimal commas, quotes and padded rows."""
    separator = next((mark for mark in ";\t" if text.count(mark) > text.count(",") / 2), ",")
    rows = text.count("\n") + 1
    check_shape(rows, text.count(separator) // rows)
    try:
        return _joined(
            next(csv.reader([line], delimiter=separator)) if '"' in line else line.split(separator)
            for line in text.split("\n")
        )
    except csv.Error:
        raise ReadError(_UNKNOWN) from None


def _joined(rows: Iterable[Sequence[str]]) -> str:
    lines = []
    for cells in rows:
        line = ",".join(cells)
        if line.count(",") >= len(cells):
            line = ",".join(_DECIMAL_COMMA.sub(".", cell).replace(",", " ") for cell in cells)
        lines.append(line.rstrip(", "))
    return "\n".join(lines).strip() + "\n"
