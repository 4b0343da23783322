"""What the admin's home page says about quotations."""

from collections.abc import Iterator
from datetime import timedelta

from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from calculators.models.quotation import Quotation, QuotationQuerySet, Status
from calculators.quotations.views import admin_address
from calculators.reports.formats import Formats, counted, day
from catalog.hooks import Attention, register_attention

_EXPIRING_DAYS = 3
_MAX_DETAILS = 8


def waiting() -> dict[str, tuple[str, QuotationQuerySet]]:
    """Each list that needs attention, by the value that the list's filter gives it."""
    new = Quotation.objects.filter(is_new=True)
    soon = timezone.localdate() + timedelta(days=_EXPIRING_DAYS)
    return {
        "accepted": ("Newly accepted", new.filter(stage=Status.ACCEPTED)),
        "new": ("New enquiry", new.exclude(stage=Status.ACCEPTED)),
        "expiring": ("Expiring soon", Quotation.objects.expiring_by(soon).order_by("valid_until")),
    }


def _line(quotation: Quotation, kind: str) -> tuple[str, str]:
    text = f"{quotation}, {quotation.client_name}, {Formats(quotation.currency).money(quotation.total)}"
    until = f", until {day(quotation.valid_until)}" if kind == "expiring" else ""
    return text + until, admin_address(quotation)


@register_attention
def quotations_waiting(request: HttpRequest) -> Iterator[Attention]:
    if not request.user.has_perm("calculators.view_quotation"):
        return
    for kind, (_, quotations) in waiting().items():
        if not (count := quotations.count()):
            continue
        text, order = {
            "accepted": (f"{counted(count, 'quotation')} newly accepted", 9),
            "new": (counted(count, "new enquiry", "new enquiries"), 10),
            "expiring": (f"{counted(count, 'quotation')} expiring within {_EXPIRING_DAYS} days", 20),
        }[kind]
        address = f"{reverse('admin:calculators_quotation_changelist')}?waiting={kind}"
        yield Attention(text, address, tuple(_line(each, kind) for each in quotations[:_MAX_DETAILS]), order)
