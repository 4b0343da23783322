from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client


@pytest.fixture(autouse=True)
def accounts(db, django_user_model):
    for name in ("owner", "sales"):
        django_user_model.objects.create_user(name, password="right", is_staff=True)


def sign_in(password, name="owner", address="127.0.0.1", **headers):
    form = {"username": name, "password": password}
    return Client().post("/admin/login/", form, REMOTE_ADDR=address, headers=headers)


def guess(times, **options):
    return [sign_in("guessed-word", **options).status_code for _ in range(times)]


def test_five_wrong_passwords_pause_that_account_at_that_address_only():
    assert guess(5) == [200, 200, 200, 200, 429]
    paused = sign_in("right", **{"User-Agent": "another", "X-Forwarded-For": "192.0.2.7"})
    assert (paused.status_code, paused["Retry-After"]) == (429, "900")
    assert "Try again in 15 minutes" in paused.text
    assert sign_in("right", address="127.0.0.2").status_code == 302
    assert sign_in("right", name="sales").status_code == 302
    assert sign_in("right").status_code == 429
    assert "guessed-word" not in str(list(AccessAttempt.objects.values()))


def test_the_pause_ends_on_time_however_often_it_is_tried():
    guess(5)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=14))
    assert guess(1) == [429]
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=2))
    assert sign_in("right").status_code == 302


def test_signing_in_forgives_earlier_slips():
    guess(4)
    assert sign_in("right").status_code == 302
    assert guess(4) == [200] * 4


def test_behind_a_proxy_an_outsider_does_not_lock_the_installer_out(settings):
    settings.PROXY_COUNT = 1
    assert guess(5, **{"X-Forwarded-For": "192.0.2.1, 198.51.100.9"})[-1] == 429
    assert sign_in("right", **{"X-Forwarded-For": "192.0.2.1"}).status_code == 302


@pytest.mark.parametrize("name", ["a\0b", "x" * 5000, "", "Ọ̀ <b>"])
def test_an_odd_name_is_only_a_wrong_one(name):
    assert sign_in("right", name=name).status_code == 200
