import random
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import URLResolver, get_resolver

from solarcost import models
from solarcost import settings as shipped
from solarcost.guards import limits
from solarcost.guards.addresses import client_address
from solarcost.models import Allowance


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now_s=1.8e9, time=lambda: clock.now_s)
    monkeypatch.setattr(models, "time", clock)
    return clock


@pytest.fixture
def two_each(settings, db, clock):
    settings.RATE_LIMITS = dict.fromkeys(shipped.RATE_LIMITS, 2)


def refusals(client, method, path, data=None, times=3, **extra):
    return [getattr(client, method)(path, data, **extra).status_code == 429 for _ in range(times)]


@pytest.mark.parametrize(
    ("kind", "method", "path", "data"),
    [
        ("calculation", "post", "/bcr/", {}),
        ("calculation", "get", "/bcr/", {"example": "three-sizes"}),
        ("calculation", "head", "/study/x/quote/", {}),
        ("calculation", "post", "/api/v1/bcr", {}),
        ("save", "post", "/bcr/", {"action": "save:pdf"}),
        ("download", "get", "/study/x/report.pdf", {}),
        ("download", "get", "/study/x/report.xlsx", {}),
        ("download", "get", "/decision/report.pdf", {}),
        ("download", "get", "/quotation/x/pdf/", {}),
        ("upload", "post", "/upload/system/loads/", {}),
        ("enquiry", "post", "/study/x/quote/", {}),
        ("login", "post", "/admin/login/", {}),
    ],
)
def test_costly_requests_count_against_their_own_limit(client, starter, settings, kind, method, path, data):
    settings.RATE_LIMITS = dict.fromkeys(shipped.RATE_LIMITS, 1) | {kind: 2}
    assert refusals(client, method, path, data) == [False, False, True]
    assert refusals(client, method, path, data, 1, REMOTE_ADDR="127.0.0.2") == [False]
    settings.RATE_LIMITS |= {kind: 0}
    assert refusals(client, method, path, data, 1) == [False]


def _routes(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from _routes(each.url_patterns, f"{prefix}{each.namespace}:" if each.namespace else prefix)
        elif each.name:
            yield prefix + each.name


def test_every_public_route_is_limited_or_known_to_be_cheap():
    routes = set(_routes(get_resolver().url_patterns))
    assert routes >= set(limits._KINDS)
    unlimited = {name for name in routes - set(limits._KINDS) if not name.startswith(("admin:", "api:"))}
    assert unlimited == {"home", "calculators", "suggest", "chart", "decide", "quotation"}


def test_a_refusal_says_how_long_to_wait_and_is_right(client, two_each, clock):
    refusals(client, "post", "/bcr/", times=2)
    page, api = client.post("/bcr/"), client.post("/api/v1/bcr", {}, "application/json")
    assert page["Retry-After"] == api["Retry-After"] == "150"  # two in 300 s
    assert "Try again in 3 minutes" in page.text
    assert api.json()["errors"][0]["message"].startswith("Too many requests")
    clock.now_s += 149
    assert refusals(client, "post", "/bcr/", times=1) == [True]
    clock.now_s += 1
    assert refusals(client, "post", "/bcr/", times=2) == [False, True]


def test_twenty_phones_editing_all_the_time_and_a_script_fit_behind_one_address(db, clock):
    limit = ("key", shipped.RATE_LIMITS["calculation"], shipped.RATE_WINDOW_S)
    assert not any(Allowance.spend(*limit) for _ in range(1000))
    for _ in range(150):
        clock.now_s += 5
        assert not any(Allowance.spend(*limit) for _ in range(20))


def test_no_pattern_of_requests_gets_more_than_a_burst_and_the_steady_rate(db, clock):
    chance, granted_s = random.Random(1), []
    for _ in range(400):
        clock.now_s += chance.choice([0, 0, 0, 1, 7, 90])
        if not Allowance.spend("key", 7, 300):
            granted_s.append(clock.now_s)
    assert 100 < len(granted_s) < 400
    for first, start_s in enumerate(granted_s):
        for count, end_s in enumerate(granted_s[first:], 1):
            assert count <= 7 + (end_s - start_s + 0.01) * 7 / 300


def test_racing_workers_share_one_allowance_exactly(transactional_db):
    def spend(_):
        try:
            return Allowance.spend("key", 25, 86_400)
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(spend, range(60))).count(0) == 25


def test_staff_are_not_held_up_by_strangers_on_their_network(client, two_each, staff):
    assert refusals(client, "post", "/bcr/")[-1]
    assert refusals(staff("sales"), "post", "/bcr/") == [False, False, True]
    assert "127.0.0.1" not in str(list(Allowance.objects.all()))


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1", "192.0.2.1"),
        (1, "198.51.100.9, 192.0.2.1", "192.0.2.1"),
        (2, "198.51.100.9, 192.0.2.1, 203.0.113.5", "192.0.2.1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
        (1, "192.0.2.1:5123", "192.0.2.1"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
        (1, "2001:db8:1:2:3:4:5:6", "2001:db8:1:2::"),
        (1, "[2001:db8:1:2::9]:443", "2001:db8:1:2::"),
    ],
)
def test_only_what_our_own_proxies_wrote_is_believed(rf, settings, proxies, forwarded, address):
    settings.PROXY_COUNT = proxies
    assert client_address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == address


def test_a_forged_header_gains_nothing_and_a_neighbour_loses_nothing(client, two_each, settings):
    settings.PROXY_COUNT = 1
    chains = [f"198.51.100.{forged}, 192.0.2.1" for forged in range(3)] + ["192.0.2.1, 192.0.2.2"]
    statuses = [client.post("/bcr/", headers={"X-Forwarded-For": chain}).status_code for chain in chains]
    assert statuses == [200, 200, 429, 200]


def test_only_routes_that_take_files_take_large_bodies(client, starter):
    def send(path, **extra):
        return client.post(path, {"file": SimpleUploadedFile("big.csv", b"1\n" * 1_500_000)}, **extra)

    assert send("/upload/system/profile/").status_code == 200
    assert [send(path).status_code for path in ("/bcr/", "/admin/login/", "/api/v1/bcr")] == [413] * 3
    declared = send("/upload/system/profile/", CONTENT_LENGTH=str(limits.MAX_UPLOAD_REQUEST_BYTES + 1))
    assert (declared.status_code, "larger than 50 MB" in declared.text) == (413, True)
    assert client.post("/upload/system/loads/", {"pasted": "1" * 3_000_000}).status_code == 413
