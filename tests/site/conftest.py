import os
import secrets

import pytest
from django.db import connection


@pytest.fixture
def new_database(transactional_db):
    """Gives the settings that put a process on an empty database, of the kind that the suite runs on."""
    names = []

    def settings():
        if connection.vendor == "sqlite":
            return {}
        names.append(f"solarcost_{secrets.token_hex(6)}")
        connection.cursor().execute(f"CREATE DATABASE {names[-1]}")
        return {"DATABASE_URL": f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{names[-1]}"}

    yield settings
    for name in names:
        connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")
