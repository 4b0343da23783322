"""Quotation numbers: consecutive within a year, and unique however many requests come at once."""

from django.db import IntegrityError, transaction
from django.db.models import Max
from django.utils import timezone

from calculators.models.quotation import QuotationNumber

# Each clash means that another request got its number, so this bounds only the requests in flight.
_MAX_CLASHES = 200


def reserve(key: str) -> QuotationNumber:
    """The number for this request. The database's constraints decide a race, on any database."""
    year = timezone.localdate().year
    for _ in range(_MAX_CLASHES):
        try:
            with transaction.atomic():
                if held := QuotationNumber.objects.filter(key=key).first():
                    return held
                last = QuotationNumber.objects.filter(year=year).aggregate(last=Max("serial"))["last"]
                return QuotationNumber.objects.create(year=year, serial=(last or 0) + 1, key=key)
        except IntegrityError:
            continue
    raise RuntimeError("No quotation number could be reserved.")
