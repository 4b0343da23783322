"""Finance plans."""

from django.db.models import QuerySet

from calculators.engine.economics.loans import FinancePlan
from calculators.sources.rows import named_source
from catalog import models


def _offered() -> QuerySet[models.FinancePlan]:
    return models.FinancePlan.objects.filter(offered=True).order_by("term_months", "name")


SOURCES = {"finance_plan": named_source(FinancePlan, _offered, "finance plan")}
