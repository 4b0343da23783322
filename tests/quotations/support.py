"""Studies to quote, and the steps that a client and staff take."""

import io

from django.urls import reverse
from pypdf import PdfReader

from calculators import registry, service
from calculators.models import Quotation, Study
from tests.html_forms import Form, fields

ROOM = {
    "location": "Kano",
    "loads": [
        {"name": "Bulb", "quantity": 4, "watts": 10, "start": "18:00", "end": "23:00"},
        {"name": "Fan", "watts": 60, "hours_per_day": 8},
    ],
}
HOUSE = {
    "location": "Lagos",
    "loads": [
        *ROOM["loads"],
        {"name": "Freezer", "watts": 200, "hours_per_day": 24, "duty_cycle": 0.5, "surge_factor": 3},
        {"name": "Air conditioner", "watts": 900, "start": "21:00", "end": "03:00", "surge_factor": 2},
    ],
    "supply": {"grid_hours_per_day": 8, "grid_price_per_kwh": 60, "has_generator": True},
}
ADA = {"client_name": "Adéọlá Ṣóyínká", "client_phone": "0803 123 4567"}


def saved(request=ROOM):
    return Study.objects.store(service.calculate(registry.get("system"), request))


def ask(client, study, **details):
    address = reverse("quote", args=[study.token])
    return client.post(address, fields(client.get(address)) | ADA | details)


def quoted(client, request=ROOM, **details):
    assert ask(client, saved(request), **details).status_code == 302
    return Quotation.objects.latest("pk")


def at_desk(page, quotation, *more):
    return reverse(f"admin:calculators_quotation_{page}", args=[quotation.pk, *more])


def preview(client, quotation, changes, query=""):
    address = at_desk("revise", quotation) + query
    return client.post(address, fields(client.get(address)) | changes)


def issue(client, previewed, how="send"):
    """Press a button under a preview."""
    form = Form(previewed.text)
    button = next(value for value in form.buttons if value.startswith(how))
    return client.post(previewed.wsgi_request.get_full_path(), form.data | {"issue": button})


def revised(client, quotation, changes, how="send", query=""):
    assert issue(client, preview(client, quotation, changes, query), how).status_code == 302
    quotation.refresh_from_db()
    return quotation.latest().document()


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]
