"""A place's climate from NASA POWER's climatology service."""

import json
import time
from dataclasses import replace
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import urlopen

from catalog.readers.errors import Dialogue, ReadError
from catalog.readers.nasa_files import SUNSHINE, from_json
from catalog.readers.weather_file import WeatherFile
from catalog.readers.weather_means import understand

POWER_URL = "https://power.larc.nasa.gov/api/temporal/climatology/point"

_PARAMETERS = (SUNSHINE, "T2M", "T2M_RANGE", "WS10M", "RH2M")
_MAX_REPLY_BYTES = 200_000  # a real one has about 2,000
_OTHER_WAY = "Try again later, or upload a weather file."


def fetch_climate(
    latitude: float, longitude: float, dialogue: Dialogue, *, url: str = POWER_URL, timeout_s: float = 20
) -> WeatherFile:
    """Raises ReadError, with the cause in words, on any failure."""
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 180):
        raise ReadError("Latitude runs from -90 to 90, and longitude from -180 to 180.")
    query = {
        "parameters": ",".join(_PARAMETERS),
        "community": "RE",
        "latitude": f"{latitude:.4f}",
        "longitude": f"{longitude:.4f}",
        "format": "JSON",
    }
    reply = _download(f"{url}?{urlencode(query, safe=',')}", timeout_s)
    try:
        # Nobody can answer a question about a reply that they never see.
        record = from_json(json.loads(reply), Dialogue())
    except (ValueError, RecursionError):
        raise ReadError(f"NASA POWER's answer could not be understood. {_OTHER_WAY}") from None
    for name, words in (("ghi_w_m2", "sunshine"), ("air_temp_c", "air temperature")):
        if name not in record.grids or not (record.grids[name] > -999).all():
            raise ReadError(f"NASA POWER does not have every month's {words} for this place. Try one nearby.")
    return understand(replace(record, latitude=latitude, longitude=longitude), dialogue)


def _download(url: str, timeout_s: float) -> bytes:
    deadline, reply = time.monotonic() + timeout_s, b""
    try:
        with urlopen(url, timeout=timeout_s) as response:
            # The socket's time-out starts again with every byte, so a trickle needs its own limit.
            while len(reply) <= _MAX_REPLY_BYTES and (piece := response.read1(_MAX_REPLY_BYTES)):
                reply += piece
                if time.monotonic() > deadline:
                    raise TimeoutError
    except HTTPError as error:
        with error:
            raise ReadError(_refusal(error)) from None
    except (OSError, HTTPException) as error:
        if isinstance(getattr(error, "reason", error), TimeoutError):
            raise ReadError(f"NASA POWER did not answer in {timeout_s:g} seconds. {_OTHER_WAY}") from None
        raise ReadError(
            f"NASA POWER could not be reached. Check this server's internet connection. {_OTHER_WAY}"
        ) from None
    return reply


def _refusal(error: HTTPError) -> str:
    if error.code == 429:
        return "NASA POWER has had too many requests. Wait a minute and try again."
    try:
        messages: Any = json.loads(error.read1(_MAX_REPLY_BYTES))["messages"]
        reason = "".join(filter(str.isprintable, " ".join(messages)))[:200].rstrip(". ")
    except (OSError, HTTPException, ValueError, LookupError, TypeError, RecursionError):
        reason = ""
    what = "is out of order" if error.code >= 500 else "refused the request"
    return f"NASA POWER {what} (error {error.code}){reason and ': '}{reason}. {_OTHER_WAY}"
