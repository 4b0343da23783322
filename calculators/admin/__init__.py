# ruff: noqa: F401
"""Importing a module registers its screens."""

from calculators.admin import attention, quotations, studies, unusable
