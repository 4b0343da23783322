from datetime import timedelta

from django.apps import apps
from django.utils import timezone

from catalog import hooks
from catalog.models import Company, Part, PricedRow
from tests.catalog.admin.browsing import act, edit, words


def asked(client):
    return {item.text: item for item in hooks.attention(client.get("/admin/").wsgi_request)}


def confirm_everything():
    for model in apps.get_app_config("catalog").get_models():
        if issubclass(model, PricedRow) and model.price_table() is model:
            model.objects.update(price_is_sample=False, price_date=timezone.localdate())


def test_the_first_steps_go_once_they_are_done(staff):
    client = staff("admin")
    company, samples = asked(client).values()
    assert "name and phone" in company.text
    assert "sample prices" in samples.text
    assert client.get(samples.url).context["cl"].result_count == Part.objects.count()
    for _, address in samples.details:
        act(client, address.removeprefix("/admin/catalog/"), "confirm_prices")
    Company.objects.update(name="Ours", phone="0803")
    assert "bank details" in words(client.get("/admin/"))
    Company.objects.update(account_number="1")
    assert "Nothing needs your attention" in words(client.get("/admin/"))


def test_a_price_is_stale_after_the_companys_days_while_its_part_is_in_stock(editor):
    confirm_everything()
    Company.objects.update(stale_after_days=10)
    for name, days in (("Acme 550 W", 11), ("Acme Bifacial 550 W", 10), ("Acme Wall 5.1 kWh", 11)):
        Part.objects.filter(name=name).update(price_date=timezone.localdate() - timedelta(days=days))
    edit(editor, "Acme Wall 5.1 kWh", in_stock=None)
    page = editor.get(asked(editor)["Check 1 price over 10 days old"].url)
    assert [part.name for part in page.context["cl"].result_list] == ["Acme 550 W"]
    assert '<span class="flag">Stale' in page.text


def test_staff_are_asked_only_what_they_may_do(staff):
    assert [text[:5] for text in asked(staff("editor"))] == ["Check"]
    assert asked(staff("sales")) == {}
    assert "no role yet" in words(staff("nobody").get("/admin/"))
