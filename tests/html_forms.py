"""Reads a page's forms as a browser does."""

from html.parser import HTMLParser


class Form(HTMLParser):
    """What a browser would send from a page's forms, and the values of its buttons."""

    def __init__(self, html):
        super().__init__()
        self.data, self.buttons, self._open = {}, [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        is_sent = given.get("type") not in ("checkbox", "radio") or "checked" in given
        if tag in ("select", "textarea"):
            self._open = given["name"]
        elif tag == "option" and ("selected" in given or self._open not in self.data):
            self.data[self._open] = given["value"]
        elif tag == "input" and "name" in given and is_sent:
            self.data[given["name"]] = given.get("value") or ""
        elif tag == "button" and "value" in given:
            self.buttons.append(given["value"])

    def handle_data(self, text):
        if self.lasttag == "textarea" and self._open not in self.data:
            self.data[self._open] = text.strip()


def fields(response):
    return Form(response.text).data
