from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of outside sample files, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "reference").is_dir():
        pytest.skip("the outside sample files in ../shared are absent")
    return folder


@pytest.fixture
def starter(db):
    """A database that holds the starter catalog."""
    from catalog.starter import load_once

    load_once()


@pytest.fixture
def staff(starter, django_user_model):
    """Gives a client logged in as "admin", "sales", "editor" or "nobody", who is staff with no role."""
    from django.contrib.auth.models import Group
    from django.test import Client

    from catalog.starter.roles import CATALOG_EDITORS, SALES_STAFF

    def log_in(role):
        group = {"admin": "", "nobody": "", "sales": SALES_STAFF, "editor": CATALOG_EDITORS}[role]
        client = Client()
        client.user = django_user_model.objects.create_user(
            role, password="pw", is_staff=True, is_superuser=role == "admin"
        )
        client.user.groups.set(Group.objects.filter(name=group))
        client.force_login(client.user, "django.contrib.auth.backends.ModelBackend")
        return client

    return log_in
