"""`solarcost serve`: run the site."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.db import connections
from waitress import create_server

from calculators.warm_up import warm_up
from solarcost import first_admin


class Command(BaseCommand):
    help = "Run the site."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (%(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free port (%(default)s)")

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        if not 0 <= port <= 65535:
            raise CommandError("--port: give a number from 0 to 65535.", returncode=2)
        shown_host = f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS.append(shown_host)
        warm_up()
        try:
            server = create_server(get_wsgi_application(), host=host, port=port, ident="SolarCost")
        except (OSError, ValueError) as error:
            raise CommandError(
                f"--host, --port: cannot listen on {host}:{port}. {error}", returncode=2
            ) from None
        address = f"http://{shown_host}:{getattr(server, 'effective_port', port)}"
        self.stdout.write(f"SolarCost is at {address}/\nIts data is in {settings.DATA_DIR}")
        if first_admin.is_needed():
            self.stdout.write(f"Create the administrator, once, at {address}{first_admin.link()}")
        self.stdout.flush()
        connections.close_all()
        server.run()
