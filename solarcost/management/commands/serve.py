"""`solarcost serve`: run the site."""

from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.db import connections

from calculators.warm_up import warm_up
from solarcost import first_admin, workers

_MAX_WORKERS = 64
_EVERY_ADDRESS = ("0.0.0.0", "[::]")


def _greeting(host: str, port: int) -> Iterator[str]:
    address = f"http://{host}:{port}"
    yield f"SolarCost is at {address}/"
    named = [name.lstrip(".") for name in settings.PUBLIC_HOSTS if name != "*"]
    if settings.HTTPS:
        address = f"https://{named[0] if named else 'localhost'}"
        yield f"Through its proxy, it is at {address}/"
    elif host in _EVERY_ADDRESS and named:
        address = f"http://{named[0]}:{port}"
    if (settings.HTTPS or host in _EVERY_ADDRESS) and not settings.PUBLIC_HOSTS:
        yield "Other machines are refused until SOLARCOST_HOSTS lists the name or address they know it by."
    yield f"Its data is in {settings.DATA_DIR if connections['default'].vendor == 'sqlite' else 'PostgreSQL'}"
    if first_admin.is_needed():
        yield f"Create the administrator, once, at {address}{first_admin.link()}"


class Command(BaseCommand):
    help = "Run the site."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (%(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free port (%(default)s)")
        parser.add_argument(
            "--workers",
            type=int,
            default=workers.usual_count(),
            help="how many processes answer; one for each core is best (%(default)s)",
        )

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        if not 0 <= port <= 65535:
            raise CommandError("--port: give a number from 0 to 65535.", returncode=2)
        most = _MAX_WORKERS if workers.CAN_FORK else 1
        if not 1 <= options["workers"] <= most:
            raise CommandError(f"--workers: give a number from 1 to {most}.", returncode=2)
        shown_host = f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS.append(shown_host)
        try:
            listener = workers.listen(host, port)
        except (OSError, ValueError, TypeError) as error:
            raise CommandError(
                f"--host, --port: cannot listen on {host}:{port}. {error}", returncode=2
            ) from None
        application = get_wsgi_application()
        warm_up()
        self.stdout.write("\n".join(_greeting(shown_host, listener.getsockname()[1])))
        self.stdout.flush()
        connections.close_all()  # a connection must not cross a fork
        workers.run(application, listener, options["workers"])
