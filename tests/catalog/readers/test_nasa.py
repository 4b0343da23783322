"""NASA POWER's climatology service, played by a server on this machine."""

import contextlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from calculators.engine.climate.site import Site
from catalog.readers.errors import Dialogue, ReadError
from catalog.readers.nasa import fetch_climate
from tests.catalog.readers.weather_samples import AIR_TEMP_C, GHI_KWH_M2_DAY, nasa_json


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        mock = self.server
        mock.queries.append(dict(parse_qsl(urlsplit(self.path).query)))
        if mock.status is None:
            mock.closing.wait(10)
            return
        with contextlib.suppress(ConnectionError):
            self.send_response(mock.status)
            self.end_headers()
            self.wfile.write(mock.body.encode())
            while mock.trickles and not mock.closing.wait(0.02):
                self.wfile.write(b" ")

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def power():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as mock:
        vars(mock).update(status=200, body=nasa_json(), trickles=False, queries=[], closing=threading.Event())
        threading.Thread(target=mock.serve_forever, args=(0.01,)).start()
        yield mock
        mock.closing.set()
        mock.shutdown()


def fetch(server_address, latitude=9.0, timeout_s=10, **answers):
    url = f"http://127.0.0.1:{server_address[1]}/"
    return fetch_climate(latitude, 15.0, Dialogue(answers), url=url, timeout_s=timeout_s)


def test_a_point_becomes_a_site(power):
    site = Site(**fetch(power.server_address).values())
    assert power.queries == [
        {
            "parameters": "ALLSKY_SFC_SW_DWN,T2M,T2M_RANGE,WS10M,RH2M",
            "community": "RE",
            "latitude": "9.0000",
            "longitude": "15.0000",
            "format": "JSON",
        }
    ]
    assert (list(site.ghi_kwh_m2_day), list(site.air_temp_c)) == (GHI_KWH_M2_DAY, AIR_TEMP_C)
    assert (site.daily_temp_range_c[0], site.wind_m_s[0], site.relative_humidity[0]) == (11, 2.5, 0.55)
    assert (site.utc_offset, site.elevation_m) == (1, 400)
    assert fetch(power.server_address, utc_offset="2").utc_offset == 2


def test_the_unit_in_the_answer_is_obeyed(power):
    power.body = nasa_json(unit="MJ/m^2/day", ALLSKY_SFC_SW_DWN=[18.0] * 13)
    assert fetch(power.server_address).ghi_kwh_m2_day == [5] * 12


def test_a_fill_value_in_a_lesser_quantity_leaves_it_out(power):
    power.body = nasa_json(RH2M=[-999.0] + [55.0] * 12, WS10M=[None] * 13)
    found = fetch(power.server_address)
    assert (found.relative_humidity, found.wind_m_s) == (None, None)


@pytest.mark.parametrize(
    ("status", "body", "cause"),
    [
        (200, nasa_json(ALLSKY_SFC_SW_DWN=[-999.0] + [5.0] * 12), "every month's sunshine"),
        (200, nasa_json(T2M=[-999.0] * 13), "every month's air temperature"),
        (200, nasa_json(unit="langleys"), "could not be understood"),
        (200, "<html>Sign in to this network</html>", "could not be understood"),
        (200, "[]", "could not be understood"),
        (200, " " * 900_000 + nasa_json(), "could not be understood"),
        (422, '{"messages": ["One of your parameters is incorrect."]}', "422.: One of your parameters"),
        (429, "", "too many requests"),
        (503, "<html>Down</html>", "out of order"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_answer_says_what_went_wrong(power, status, body, cause):
    power.status, power.body = status, body
    with pytest.raises(ReadError, match=cause):
        fetch(power.server_address)


@pytest.mark.parametrize("behaviour", [{"status": None}, {"trickles": True}], ids=["silence", "trickle"])
def test_a_slow_service_times_out(power, behaviour):
    vars(power).update(behaviour)
    with pytest.raises(ReadError, match=r"did not answer in 0\.2 seconds"):
        fetch(power.server_address, timeout_s=0.2)


def test_no_connection():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(ReadError, match="could not be reached"):
            fetch(deaf.getsockname())


@pytest.mark.parametrize("latitude", [91, float("nan")])
def test_an_impossible_place_is_not_asked_about(power, latitude):
    with pytest.raises(ReadError, match="Latitude runs"):
        fetch(power.server_address, latitude)
    assert power.queries == []
