import io
import random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from calculators.sources.company import assumptions
from catalog.models import Company
from tests.catalog.admin.browsing import errors, send, visit, words


@pytest.fixture
def save(staff):
    client = staff("admin")
    return lambda **typed: send(visit(client, "company/"), typed)


def upload(picture, kind):
    file = io.BytesIO()
    picture.save(file, kind)
    return SimpleUploadedFile("logo", file.getvalue())


def test_the_logo_is_shrunk_kept_in_the_database_and_removed(save):
    save(new_logo=upload(Image.new("RGBA", (2400, 600), (200, 0, 0, 0)), "PNG"))
    page = save(name="Ọ̀ṣun Solar", phone="")
    stored = Image.open(io.BytesIO(Company.current().logo))
    assert (stored.size, stored.convert("RGBA").getpixel((5, 5))[3]) == ((600, 150), 0)
    assert Company.current().logo_data_uri in visit(page.client, "company/").text
    save(remove_logo="on")
    assert (Company.current().logo_data_uri, Company.current().name) == ("", "Ọ̀ṣun Solar")


def test_a_photograph_for_a_logo_stays_small(save):
    save(new_logo=upload(Image.frombytes("RGB", (600, 240), random.Random(1).randbytes(432_000)), "PNG"))
    assert Company.current().logo_type == "image/jpeg"
    assert len(Company.current().logo) <= 40_000


def test_what_is_no_picture_is_refused(save):
    whole = upload(Image.linear_gradient("L"), "PNG").read()
    for content in (b"<svg xmlns='http://www.w3.org/2000/svg'/>", b"%PDF-1.4", whole[:100]):
        assert "PNG or JPEG" in errors(save(new_logo=SimpleUploadedFile("logo.png", content)))["new_logo"]
    assert "million pixels" in errors(save(new_logo=upload(Image.new("1", (7000, 7000)), "PNG")))["new_logo"]


def test_assumptions_are_kept_in_the_shape_of_a_study(save):
    save(**{"economics.inflation": "21.5", "electrical.pv_cable_m": "25 m", "array.mount": "open_rack"})
    save(**{"economics.upkeep_fraction": "0", "array.mount": ""})
    assert assumptions() == {
        "economics": {"inflation": 0.215, "upkeep_fraction": 0},
        "electrical": {"pv_cable_m": 25},
    }


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("economics.inflation", "900", "at most 100 %"),
        ("economics.horizon_years", "2.5", "whole number"),
        ("target_served_fraction", "5", "at least 50 %"),
        ("currency", "naira", "at most 3"),
        ("currency", "QQQ", "three-letter code"),
        ("payment_schedule", "Deposit: 70%\nBalance: 20%", "add up to 90 %"),
        ("validity_days", "0", "greater than or equal to 1"),
    ],
)
def test_a_bad_value_is_refused_at_its_field(save, name, text, message):
    found = errors(save(**{name: text}))
    assert list(found) == [name]
    assert message in found[name]


def test_a_change_of_currency_warns_that_nothing_is_converted(save):
    assert "None was converted" in words(save(currency="GHS"))
