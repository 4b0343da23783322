import pytest
from django.contrib.auth.models import User

from solarcost import first_admin

pytestmark = pytest.mark.usefixtures("starter")

ACCOUNT = {"username": "ada", "password1": "long and odd 41", "password2": "long and odd 41"}


def test_the_link_makes_one_administrator_and_then_dies(client):
    link = first_admin.link()
    assert client.post(link, ACCOUNT).url == "/admin/"
    assert client.get("/admin/").status_code == 200
    assert client.post(link, ACCOUNT | {"username": "eve"}).status_code == 404
    assert [(user.username, user.is_superuser) for user in User.objects.all()] == [("ada", True)]


def test_a_guessed_link_and_a_weak_password_make_no_one(client):
    assert client.post("/setup/admin/", ACCOUNT).status_code == 404
    weak = ACCOUNT | {"password1": "password", "password2": "password"}
    assert "too common" in client.post(first_admin.link(), weak).text
    assert not User.objects.exists()
