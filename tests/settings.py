"""The product's settings, on a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

from django.conf import global_settings

os.environ["SOLARCOST_DATA_DIR"] = tempfile.mkdtemp(prefix="solarcost-test-")
atexit.register(shutil.rmtree, os.environ["SOLARCOST_DATA_DIR"], ignore_errors=True)

from solarcost.settings import *
from solarcost.settings import DATA_DIR, DATABASES

# Quick for new accounts. The frozen sites' accounts need the real ones.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher", *global_settings.PASSWORD_HASHERS]
# One test may send thousands of requests. tests/site/ turns the limits on.
RATE_LIMITS: dict[str, int] = {}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory, so that the live server's threads lock as they do in service.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
