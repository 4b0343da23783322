"""Studies to quote, and the steps that a client and staff take."""

import io
from html.parser import HTMLParser

from django.urls import reverse
from pypdf import PdfReader

from calculators import registry, service
from calculators.models import Quotation, Study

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


class _Form(HTMLParser):
    """What a browser would send from a page's forms, and the values of its buttons."""

    def __init__(self, html):
        super().__init__()
        self.data, self.buttons, self._open = {}, [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag in ("select", "textarea"):
            self._open = given["name"]
        elif tag == "option" and ("selected" in given or self._open not in self.data):
            self.data[self._open] = given["value"]
        elif tag == "input" and "name" in given and (given.get("type") != "checkbox" or "checked" in given):
            self.data[given["name"]] = given.get("value") or ""
        elif tag == "button" and "value" in given:
            self.buttons.append(given["value"])

    def handle_data(self, text):
        if self.lasttag == "textarea" and self._open not in self.data:
            self.data[self._open] = text.strip()


def fields(response):
    return _Form(response.text).data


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
    form = _Form(previewed.text)
    button = next(value for value in form.buttons if value.startswith(how))
    return client.post(previewed.wsgi_request.get_full_path(), form.data | {"issue": button})


def revised(client, quotation, changes, how="send", query=""):
    assert issue(client, preview(client, quotation, changes, query), how).status_code == 302
    quotation.refresh_from_db()
    return quotation.latest().document()


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]
