# ruff: noqa: F401
"""Importing a module registers its screens."""

from django.contrib import admin

from catalog.admin import attention, company, drying, energy, history, loads, locations, parts, worksheets

admin.site.site_header = admin.site.site_title = "SolarCost"
admin.site.index_title = "Today"
admin.site.enable_nav_sidebar = False  # the lists need the width
