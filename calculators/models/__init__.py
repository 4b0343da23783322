# ruff: noqa: F401
"""What clients and staff store: studies, uploads and quotations."""

from calculators.models.study import Study
