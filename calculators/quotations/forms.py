"""The client's details, on the enquiry page and in the admin."""

import unicodedata
from typing import Any

from django import forms

from calculators.models.quotation import Quotation
from calculators.quotations.document import Client
from calculators.quotations.phones import international_digits
from catalog.models import Company


def printable(text: str) -> str:
    """On one line, with accents joined to their letters. Controls, which can reorder a line, are dropped."""
    joiners = "\u200c\u200d"  # these are part of the spelling in some scripts
    kept = (c for c in " ".join(text.split()) if c.isprintable() or c in joiners)
    return unicodedata.normalize("NFC", "".join(kept)).strip()


class ClientForm(forms.ModelForm):
    class Meta:
        model = Quotation
        fields = ("client_name", "client_phone", "client_email", "client_address")
        widgets = {
            "client_name": forms.TextInput({"autocomplete": "name"}),
            "client_phone": forms.TelInput({"autocomplete": "tel"}),
            "client_email": forms.EmailInput({"autocomplete": "email"}),
            "client_address": forms.TextInput({"autocomplete": "street-address"}),
        }
        error_messages = {
            "client_name": {"required": "Give the name to put on the quotation."},
            "client_phone": {"required": "Give a phone number, so that we can reach you."},
        }

    def clean_client_name(self) -> str:
        name = printable(self.cleaned_data["client_name"])
        if not any(map(str.isalpha, name)):
            raise forms.ValidationError("Give a name with letters in it.")
        return name

    def clean_client_phone(self) -> str:
        phone = printable(self.cleaned_data["client_phone"])
        self.instance.client_digits = international_digits(phone, Company.current().calling_code)
        if not self.instance.client_digits:
            raise forms.ValidationError("Give one whole phone number, in digits. It may start with +.")
        return phone

    def clean_client_address(self) -> str:
        return printable(self.cleaned_data["client_address"])

    def client(self) -> Client:
        given: dict[str, Any] = {name: self.cleaned_data[f"client_{name}"] for name in Client.model_fields}
        return Client(**given)
