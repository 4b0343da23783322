"""For a WSGI server other than `solarcost serve`."""

import os

from django.core.wsgi import get_wsgi_application
from django.db import connections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "solarcost.settings")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
application = get_wsgi_application()

from solarcost.database import prepare  # noqa: E402 (it needs Django set up)

prepare()
connections.close_all()
