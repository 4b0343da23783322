"""The form behind every catalog screen."""

from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import FloatField
from django.utils.text import capfirst

from catalog.formfields import NumberFormField, unit_in
from catalog.models import Company, Part
from catalog.readers.units import same_currency

# An open page may be older than the row: these are written only if they were edited on it.
_OFTEN_CHANGED = (*Part.PRICE_FIELDS, "in_stock")


def number_options(db_field: Any) -> dict[str, Any]:
    """Lets a plain number be typed with its unit, as on the clients' pages."""
    if type(db_field) is not FloatField:
        return {}
    return {"form_class": NumberFormField, "unit": unit_in(db_field.verbose_name)}


class CatalogForm(forms.ModelForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in _OFTEN_CHANGED:
            if name in self.fields:
                self.fields[name].show_hidden_initial = True

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name in list(self.cleaned_data):
            self._check_currency(name)
        if self.instance.pk:
            for name in self.cleaned_data.keys() & _OFTEN_CHANGED:
                if self[name].html_initial_name in self.data and name not in self.changed_data:
                    self.cleaned_data[name] = getattr(self.instance, name)
        return self.cleaned_data

    def _check_currency(self, name: str) -> None:
        typed = getattr(self.fields.get(name), "typed_currency", "")
        if not typed:
            return
        in_dollars = name == "cost" and self.cleaned_data.get("cost_in_dollars")
        wanted = "USD" if in_dollars else Company.current().currency
        if not same_currency(typed, wanted):
            self.add_error(name, f"That is in {typed}. Give the amount in {wanted}.")

    def _update_errors(self, errors: ValidationError) -> None:
        """The row is judged whole, so a fault may lie in a field that this form lacks or has refused."""
        failed = bool(self.errors)
        kept: dict[str, list[Any]] = {}
        for name, found in errors.update_error_dict({}).items():
            if name == NON_FIELD_ERRORS or (name in self.fields and name not in self.errors):
                kept.setdefault(name, []).extend(found)
            elif name not in self.fields and not failed:
                label = capfirst(self.instance._meta.get_field(name).verbose_name)
                messages = [f"{label}: {message}" for error in found for message in error.messages]
                kept.setdefault(NON_FIELD_ERRORS, []).extend(messages)
        super()._update_errors(ValidationError(kept))  # type: ignore[misc]


class ListRowForm(CatalogForm):
    """One row of an editable list. A row that was not touched is not checked, so it costs no query."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.empty_permitted = True
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = f"{field.label}: {self.instance}"

    def has_changed(self) -> bool:
        return self.instance.pk is not None and super().has_changed()  # it may have been deleted meanwhile
