"""What the admin's home page says about parts that are in stock and yet can never be offered."""

from collections.abc import Iterator

from django.http import HttpRequest
from django.urls import reverse

from calculators.reports.formats import counted
from calculators.sources.parts import faulty_parts, parts_catalog
from catalog.hooks import Attention, register_attention
from catalog.models import Part

_MAX_DETAILS = 30


@register_attention
def parts_never_chosen(request: HttpRequest) -> Iterator[Attention]:
    if not request.user.has_perm("catalog.change_part"):
        return
    from calculators.engine.power.design.unusable import never_chosen

    reasons = faulty_parts() | never_chosen(parts_catalog())
    if not reasons:
        return
    shown = Part.objects.filter(name__in=list(reasons)[:_MAX_DETAILS]).values_list("pk", "name")
    details = [
        (f"{name}: {reasons[name]}", reverse("admin:catalog_part_change", args=[pk])) for pk, name in shown
    ]
    address = reverse("admin:catalog_part_changelist")
    if len(reasons) > _MAX_DETAILS:
        details.append((f"and {len(reasons) - _MAX_DETAILS:,} more", address))
    text = f"{counted(len(reasons), 'part')} in stock can never be chosen"
    yield Attention(text, details[0][1] if details else address, tuple(details), order=25)
