"""What the admin's home page asks of those who keep the catalog."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import Count, Q
from django.http import HttpRequest
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils.text import capfirst

from catalog.hooks import Attention, register_attention
from catalog.models import Company, Part, PricedRow
from catalog.models.pricing import stale_before


@register_attention
def company_details(request: HttpRequest) -> Iterator[Attention]:
    if not request.user.has_perm("catalog.change_company"):
        return
    company = Company.current()
    address = reverse("admin:catalog_company_change", args=[company.pk])
    if not company.has_details:
        yield Attention("Enter your company's name and phone: every quotation carries them", address, order=1)
    elif not company.account_number:
        yield Attention("Enter your bank details, so that clients know where to pay", address, order=70)


@register_attention
def prices(request: HttpRequest) -> Iterator[Attention]:
    samples: list[tuple[int, str, str]] = []
    stale: list[tuple[int, str, str]] = []
    is_stale = Q(price_is_sample=False, price_date__lt=stale_before())
    for model in sorted(_price_tables(), key=lambda model: model is not Part):
        name = model._meta.model_name
        if not request.user.has_perm(f"catalog.change_{name}"):
            continue
        on_offer = {"in_stock__exact": 1} if model is Part else {}
        counts = model.objects.filter(**on_offer).aggregate(
            samples=Count("pk", filter=Q(price_is_sample=True)), stale=Count("pk", filter=is_stale)
        )
        title = "Parts" if model is Part else capfirst(model._meta.verbose_name_plural)
        for found, count, filters in (
            (samples, counts["samples"], {"price_is_sample__exact": 1}),
            (stale, counts["stale"], {"price_is_sample__exact": 0, "age": "stale"}),
        ):
            if count:
                address = reverse(f"admin:catalog_{name}_changelist", query={**filters, **on_offer})
                found.append((count, f"{title} ({count:,})", address))
    days = Company.current().stale_after_days
    yield from _summed(samples, "Check {} sample price{}: a quotation that uses one says “indicative”", 30)
    yield from _summed(stale, f"Check {{}} price{{}} over {days:,} day{pluralize(days)} old", 40)


def _price_tables() -> list[Any]:
    models = apps.get_app_config("catalog").get_models()
    return [model for model in models if issubclass(model, PricedRow) and model.price_table() is model]


def _summed(found: list[tuple[int, str, str]], words: str, order: int) -> Iterator[Attention]:
    if total := sum(count for count, _, _ in found):
        details = tuple((text, address) for _, text, address in found)
        yield Attention(words.format(f"{total:,}", pluralize(total)), found[0][2], details, order)
