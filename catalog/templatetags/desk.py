"""For the admin's templates."""

from typing import Any

from django import template
from django.http import HttpRequest

from catalog import hooks
from catalog.formfields import money_text
from catalog.models import Company

register = template.Library()
register.filter("amount", money_text)

# The catalog's screens, by what they are opened for. Any other goes under the last heading.
_SECTIONS = {
    "Prices": ("Part", "PriceChange", "FuelPrice", "GridBand", "FinancePlan"),
    "Parts": ("Module", "Battery", "Inverter", "Controller", "Generator", "Cable", "Accessory"),
    "Places and appliances": ("Location", "Appliance", "Preset"),
    "Your business": ("Company", "TaxClass", "User", "Group"),
}
_OTHERS = "Dryer and worksheets"


@register.simple_tag
def attention(request: HttpRequest) -> list[hooks.Attention]:
    return hooks.attention(request)


@register.simple_tag
def company_currency() -> str:
    return Company.current().currency


@register.simple_tag
def menu(app_list: list[dict[str, Any]]) -> dict[str, list[dict[str, Any]]]:
    """The screens that the user may open, under our headings instead of Django's."""
    screens = {model["object_name"]: model for app in app_list for model in app["models"]}
    sections = {
        title: [screens.pop(name) for name in names if name in screens] for title, names in _SECTIONS.items()
    }
    rest: dict[str, list[dict[str, Any]]] = {"calculators": [], "catalog": []}
    for screen in screens.values():
        rest.get(screen["model"]._meta.app_label, sections["Your business"]).append(screen)
    whole = {"Clients": rest["calculators"], **sections, _OTHERS: rest["catalog"]}
    return {title: found for title, found in whole.items() if found}
