from django.contrib.auth.models import Group, Permission

CATALOG_EDITORS = "Catalog editors"


def load() -> None:
    group, _ = Group.objects.get_or_create(name=CATALOG_EDITORS)
    group.permissions.add(*Permission.objects.filter(content_type__app_label="catalog"))
