import re
from io import BytesIO

import pytest
from django.db.models import F
from pypdf import PdfReader

from calculators.models import Study
from catalog.models import Battery

pytestmark = pytest.mark.usefixtures("starter")

HOME = {
    "location.catalog": "Kano",
    "loads.0.name": "Àtùpà",
    "loads.0.watts": "100",
    "loads.0.hours_per_day": "5",
}


def answer(response):
    return re.search(r'id="answer">([^<]*)<', response.text)[1]


@pytest.fixture
def link(client):
    return client.post("/system/", HOME | {"action": "save"}).url.partition("#")[0]


def test_a_saved_study_reopens_for_editing(client, link):
    assert re.fullmatch(r"/study/[\w-]{22}/", link)
    response = client.get(link)
    assert 'name="loads.0.name" value="Àtùpà"' in response.text
    assert answer(response) == answer(client.post("/system/", HOME))


def test_screen_and_files_keep_their_figures_when_prices_change(client, link):
    before = answer(client.get(link))
    Battery.objects.update(price=F("price") * 2)
    assert answer(client.post("/system/", HOME)) != before
    assert answer(client.get(link)) == before
    price = re.search(r"₦[\d,.]+\d", before)[0]
    assert price in client.get(f"{link}report.txt").text
    pdf = PdfReader(BytesIO(client.get(f"{link}report.pdf").content))
    text = "".join(page.extract_text() for page in pdf.pages)
    assert price in text
    assert "Àtùpà" in text


def test_a_download_saves_the_study_first(client):
    response = client.post("/system/", HOME | {"action": "save:txt"}, follow=True)
    assert response["Content-Disposition"] == 'attachment; filename="system-report.txt"'
    assert Study.objects.count() == 1


def test_bad_input_is_not_saved(client):
    assert client.post("/system/", HOME | {"loads.0.watts": "-1", "action": "save"}).status_code == 200
    assert not Study.objects.exists()


def test_strangers_get_nothing(client, link):
    assert client.get(f"/study/{'a' * 22}/").status_code == 404
    assert client.get(f"{link}report.exe").status_code == 404
    assert client.get(f"{link}hourly.pdf").status_code == 404
    assert client.post(link).status_code == 405
