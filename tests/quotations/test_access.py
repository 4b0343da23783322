"""Every role and a stranger, against every route that the URL configuration holds."""

import re

import pytest
from django.apps import apps
from django.contrib.admindocs.views import extract_views_from_urlpatterns, simplify_regex
from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.urls import get_resolver

from calculators.models import Quotation, Study
from catalog.models import PART_MODELS, Part
from tests.quotations.support import ADA, at_desk

ROUTES = sorted(
    {simplify_regex(found[1]) for found in extract_views_from_urlpatterns(get_resolver().url_patterns)}
)
COST = 7_654_321

_READING = r"(<object_id>/(change/|history/)?)?"
_ANY_STAFF = r"(login/|logout/|password_change/(done/)?|jsi18n/)?"
# What each role may open under /admin/. All the rest must be refused.
ALLOWED = {
    "stranger": "login/",
    "nobody": _ANY_STAFF,
    "editor": rf"{_ANY_STAFF}|catalog/(?!company/).*",
    "sales": rf"{_ANY_STAFF}|calculators/(study/{_READING}|quotation/({_READING}|"
    rf"<object_id>/(pdf/<number>|study|act|revise|export)/))|"
    rf"catalog/part/export\.(csv|xlsx)|catalog/({'|'.join(['part', *PART_MODELS])})/{_READING}",
    "admin": r"(?!calculators/(quotation|study)/add/|calculators/quotation/<object_id>/delete/|r/).*",
}


def plain(route):
    return re.sub(r"<\w+:", "<", route)


def address(route, quotation):
    """With a real row for each parameter where there is one, so that a 404 cannot pass for a refusal."""
    token = quotation.token if route.startswith("/quotation/") else Study.objects.get().token
    values = {"token": token, "name": "system", "stem": "report", "extension": "txt", "kind": "module"}
    values |= {"app_label": "calculators", "content_type_id": ContentType.objects.get_for_model(Quotation).pk}
    values |= {"rest": f"{values['content_type_id']}/{quotation.pk}/", "object_id": quotation.pk}
    if named := re.match(r"/admin/(\w+)/(\w+)/<", route):
        row = apps.get_model(*named.groups()).objects.first()
        values["object_id"] = values["id"] = row.pk if row else 1
    return re.sub(r"<(\w+)>", lambda name: str(values.get(name[1], 1)), route).replace("\\", "")


def is_refused(client, response):
    if response.status_code == 302:
        if re.fullmatch(r"/admin/[^?]*/change/", response.url):
            return is_refused(client, client.get(response.url))
        return response.url.startswith("/admin/login/")
    return response.status_code in (403, 404, 405)


@pytest.mark.parametrize("role", ALLOWED)
def test_each_role_against_every_route(role, client, staff, quotation):
    Part.objects.update(cost=COST, markup=0.2)
    with_history = Part.objects.first()
    with_history.markup = 0.3
    with_history.save()
    client = client if role == "stranger" else staff(role)
    wrong = []
    for route in map(plain, ROUTES):
        url, inside = address(route, quotation), route.removeprefix("/admin/")
        if inside == "logout/":
            continue
        with transaction.atomic():
            response = client.get(url)
            if route.startswith("/admin/") and not re.fullmatch(ALLOWED[role], inside):
                lists_apps = inside == "<app_label>/" and role == "sales"
                if not (
                    lists_apps or (is_refused(client, response) and is_refused(client, client.post(url)))
                ):
                    wrong.append(f"{url} is open")
            elif route.startswith("/admin/calculators/") and response.status_code in (403, 404):
                wrong.append(f"{url} is shut")
            transaction.set_rollback(True)
        shown = response.content.decode(errors="ignore") + response.get("Location", "")
        if role not in ("admin", "editor") and re.search("7,?654,?321", shown):
            wrong.append(f"{url} shows a cost")
        may_know = role in ("admin", "sales") or route.startswith("/quotation/")
        if not may_know and (quotation.token in shown or ADA["client_name"] in shown):
            wrong.append(f"{url} shows a client")
    assert len(ROUTES) > 100
    assert not wrong, "\n".join(wrong)


def test_sales_staff_cannot_change_the_parts_that_they_can_see(staff):
    sales, module = staff("sales"), apps.get_model("catalog", "module").objects.first()
    assert sales.post(f"/admin/catalog/module/{module.pk}/change/", {"price": "1"}).status_code == 403


def test_viewing_quotations_is_not_changing_them(staff, quotation):
    from django.contrib.auth.models import Permission

    reader = staff("nobody")
    reader.user.user_permissions.add(Permission.objects.get(codename="view_quotation"))
    assert "Mark as" not in reader.get(at_desk("change", quotation)).text
    pages = ("change", "act", "revise", "erase")
    assert {reader.post(at_desk(page, quotation), {"do": "decline"}).status_code for page in pages} == {403}
