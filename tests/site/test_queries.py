"""A larger catalog costs no more queries."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculators import registry
from catalog.models import PART_MODELS, Appliance, Preset, PresetItem

ADMIN = ["/admin/", *(f"/admin/catalog/{name}/" for name in ("module", "inverter", "appliance", "preset"))]
PUBLIC = [
    *(f"/{name}/" for name in registry.NAMES),
    "/system/?example=family-house",
    "/suggest/location/?q=ka",
]


def counted(client, path):
    client.get(path)
    with CaptureQueriesContext(connection) as queries:
        assert client.get(path).status_code == 200, path
    return len(queries)


def copy(row, number):
    row.pk = row.id = None
    row.name, row._state.adding = f"{row.name} {number}", True
    row.save()
    return row


def test_queries_do_not_grow_with_the_catalog(client, staff):
    visits = [*((client, path) for path in PUBLIC), *zip([staff("admin")] * len(ADMIN), ADMIN, strict=True)]
    before = {path: counted(who, path) for who, path in visits}
    for model in (*PART_MODELS.values(), Appliance):
        for row in list(model.objects.all()):
            copy(row, 2)
    for preset in list(Preset.objects.all()):
        items, larger = list(preset.items.values("appliance_id", "quantity")), copy(preset, 2)
        PresetItem.objects.bulk_create(PresetItem(preset=larger, **item) for item in items)
    assert {path: counted(who, path) for who, path in visits} == before
