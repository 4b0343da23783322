# ruff: noqa: F401
"""What clients and staff store: studies, uploads and quotations."""

from calculators.models.quotation import Quotation, QuotationEvent, QuotationNumber, Revision
from calculators.models.study import Study
from calculators.models.upload import Upload
