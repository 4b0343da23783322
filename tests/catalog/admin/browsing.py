"""Fills in and sends the admin's forms as a browser would."""

import html
import re
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile

from catalog.models import Part

ADMIN = "/admin/catalog/"


class _Forms(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.forms, self._open = [], None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name, kind = attributes.get("name"), attributes.get("type")
        if tag == "form":
            self.forms.append(({}, {}))
        if not self.forms or "disabled" in attributes:
            return
        fields, buttons = self.forms[-1]
        if tag == "option" and self._open and ("selected" in attributes or not fields[self._open]):
            fields[self._open] = [attributes["value"]]
        elif name and (tag == "button" or kind == "submit"):
            buttons[name] = attributes.get("value", "")
        elif name and tag in ("select", "textarea"):
            fields[name], self._open = [], name
        elif name and kind != "file" and (kind != "checkbox" or "checked" in attributes):
            fields.setdefault(name, []).append(attributes.get("value", "on" if kind == "checkbox" else ""))

    def handle_data(self, text):
        if self._open and self.lasttag == "textarea":
            self.forms[-1][0][self._open] = [text.removeprefix("\n")]

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None


def send(page, typed=None, press=None):
    """Post the page's last form. None in `typed` unticks a box."""
    fields, buttons = _Forms(page.text).forms[-1]
    data = {**fields, **(typed or {}), **({press: buttons[press]} if press else {})}
    data = {name: value for name, value in data.items() if value is not None}
    return page.client.post(page.wsgi_request.get_full_path(), data, follow=True)


def visit(client, address):
    page = client.get(ADMIN + address, follow=True)
    assert page.status_code == 200
    return page


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page.text)).split())


def part(name):
    found = Part.objects.get(name=name)
    return getattr(found, found.part_type)


def edit(client, name, /, **typed):
    row = part(name)
    return send(visit(client, f"{row.part_type}/{row.pk}/change/"), typed)


def errors(page):
    return {name: " ".join(found) for name, found in page.context["adminform"].form.errors.items()}


def act(client, address, action, rows=None):
    """Run a list's action on these rows, or on all that it lists."""
    selected = {"_selected_action": [row.pk for row in rows] if rows else 0, "select_across": int(not rows)}
    return client.post(ADMIN + address, {"action": action, "index": 0, **selected}, follow=True)


def preview(client, content, name="list.csv"):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return send(visit(client, "part/import/"), {"file": file})


def counts(page):
    plan = page.context["plan"]
    groups = {name: getattr(plan, name) for name in ("new", "changed", "unchanged", "rejected")}
    return {name: len(group) for name, group in groups.items() if group}


def reasons(page):
    return {row.model: row.reason for row in page.context["plan"].rejected}
