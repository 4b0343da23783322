"""The two groups of staff. The company's profile, accounts and erasure stay with the administrator."""

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db.models import Q

from catalog.models import PART_MODELS

CATALOG_EDITORS = "Catalog editors"
SALES_STAFF = "Sales staff"

_QUOTING = ("view_quotation", "change_quotation", "view_study")
_LOOKING_UP = tuple(f"view_{name}" for name in ("part", *PART_MODELS))


def load() -> None:
    for config in apps.get_app_configs():
        create_permissions(config, verbosity=0)
    in_catalog = Q(content_type__app_label="catalog")
    granted = {
        CATALOG_EDITORS: in_catalog & ~Q(content_type__model="company"),
        SALES_STAFF: Q(codename__in=_QUOTING) | (in_catalog & Q(codename__in=_LOOKING_UP)),
    }
    for name, wanted in granted.items():
        Group.objects.get_or_create(name=name)[0].permissions.add(*Permission.objects.filter(wanted))
