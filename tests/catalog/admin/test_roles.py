import io

import openpyxl
import pytest
from django.contrib import admin
from django.contrib.auth.models import Permission

from calculators.sources.parts import parts_catalog
from catalog.models import PART_MODELS, Company, Part, PriceChange
from tests.catalog.admin.browsing import ADMIN, act, counts, edit, part, preview, send, visit

PANEL = "Acme 550 W"
SECRETS = ("73,219", "73219", "41.7 %", "41.73")
TOOLS = ("part/import/", "part/import/1/", "part/dollar/", "module/cec/", "location/nasa/", "location/file/")


@pytest.fixture
def costed(editor):
    edit(editor, PANEL, cost="73219", markup="41.73")
    return part(PANEL)


def test_each_role_opens_its_own_screens_only(staff, client):
    names = {model._meta.model_name for model in admin.site._registry if model._meta.app_label == "catalog"}
    lists = {f"{name}/" for name in names}
    everything = {*lists, *TOOLS, "part/export.csv", "part/export.xlsx", "module/add/", "company/1/change/"}
    allowed = {
        "editor": everything - {"company/", "company/1/change/"},
        "sales": {"part/", "part/export.csv", "part/export.xlsx", *(f"{name}/" for name in PART_MODELS)},
        "nobody": set(),
    }
    for role, addresses in allowed.items():
        member = staff(role)
        answers = {address: member.get(ADMIN + address, follow=True).status_code for address in everything}
        assert answers == {address: 200 if address in addresses else 403 for address in everything}
    for address in everything:
        assert client.get(ADMIN + address).url.startswith("/admin/login/")


def test_only_sales_staff_may_quote(staff):
    assert staff("sales").user.has_perms(["calculators.view_quotation", "calculators.change_quotation"])
    assert {name.partition(".")[0] for name in staff("editor").user.get_all_permissions()} == {"catalog"}


def test_sales_staff_change_nothing(staff, costed):
    sales, before = staff("sales"), list(Part.objects.values())
    row = {
        "form-TOTAL_FORMS": 1,
        "form-INITIAL_FORMS": 1,
        "form-0-id": costed.pk,
        "form-0-price": 1,
        "_save": 1,
    }
    for address in (
        *TOOLS,
        "part/",
        f"module/{costed.pk}/change/",
        f"module/{costed.pk}/delete/",
        "module/add/",
    ):
        assert sales.post(ADMIN + address, {**row, "price": 1, "post": "yes"}).status_code == 403
    for action in ("confirm_prices", "change_by_percentage", "delete_selected"):
        assert "No action selected" in act(sales, "part/?q=acme", action).text
    assert act(sales, "pricechange/", "undo").status_code == 403
    assert list(Part.objects.values()) == before


@pytest.mark.parametrize("role", ["sales", "editor without costs"])
def test_costs_are_shown_only_with_the_permission(staff, editor, costed, role):
    addresses = ["part/?q=acme", "module/?q=acme", f"module/{costed.pk}/change/", "part/export.csv"]
    if role != "sales":
        addresses.append("pricechange/")
    assert all(any(secret in visit(editor, address).text for secret in SECRETS) for address in addresses)
    editor.user.groups.get().permissions.remove(Permission.objects.get(codename="view_cost"))
    client = staff("sales") if role == "sales" else editor
    texts = [visit(client, address).text for address in (*addresses, f"module/{costed.pk}/history/")]
    sheet = openpyxl.load_workbook(io.BytesIO(visit(client, "part/export.xlsx").content)).active
    texts += [str(list(sheet.values)), parts_catalog().model_dump_json()]
    assert not [secret for secret in SECRETS for text in texts if secret in text]
    for query in ("part/?cost__gt=5", "module/?markup__lt=1", "module/?part_ptr__cost=5"):
        assert client.get(ADMIN + query).status_code == 400


def test_without_the_permission_costs_cannot_be_set_either(editor, costed):
    editor.user.groups.get().permissions.remove(Permission.objects.get(codename="view_cost"))
    edit(editor, PANEL, cost="5", markup="5")
    page = preview(editor, f"Model,Price,Cost,Mark-up (%)\n{PANEL},146438,5,5\n")
    assert not any(secret in page.text for secret in SECRETS)
    send(page, press="apply")
    assert (part(PANEL).cost, part(PANEL).markup) == (73_219, 1)
    assert editor.get(ADMIN + "pricechange/?after__cost=5").status_code == 400
    assert editor.get(ADMIN + "part/dollar/").status_code == 403


def test_an_import_does_no_more_than_its_user_may(editor):
    withheld = Permission.objects.filter(codename__in=("add_module", "change_module"))
    editor.user.groups.get().permissions.remove(*withheld)
    heading = "Model,Price,Type,Power (W),Voc,Vmp,Isc,Imp\n"
    page = preview(editor, f"{heading}Zed,8,module,400,37,31,13.7,12.9\n{PANEL},5,,,50,,,\n")
    assert counts(page) == {"rejected": 2}


def test_history_and_the_company_cannot_be_deleted(staff, costed):
    client = staff("admin")
    for address in (f"pricechange/{PriceChange.objects.first().pk}", f"company/{Company.current().pk}"):
        assert client.post(f"{ADMIN}{address}/delete/", {"post": "yes"}).status_code == 403
