# ruff: noqa: F401
"""Importing a module registers its screens."""

from catalog.admin import base, drying, worksheets
