"""`solarcost calc`: run a calculator on a JSON input."""

import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from calculators import examples, registry, service
from calculators.reports.files import FILE_KINDS
from calculators.reports.pdf import PdfUnavailable


def refusal(message: str) -> CommandError:
    return CommandError(message, returncode=2)


def read_json(file: str) -> Any:
    try:
        return json.loads(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
    except OSError as error:
        raise refusal(f"{file}: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise refusal(f"{file} is not JSON: {error}") from None


class Command(BaseCommand):
    help = "Run a calculator and print its result as JSON. Rates are fractions: 0.1 is 10 %."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", choices=registry.NAMES, metavar="NAME", help=", ".join(registry.NAMES))
        parser.add_argument("file", nargs="?", metavar="FILE.json", help="the input; - is standard input")
        parser.add_argument("--example", metavar="ID", help="a shipped example, in place of a file")
        for extension, kind in FILE_KINDS.items():
            parser.add_argument(f"--{extension}", metavar="OUT", help=f"also write the {kind.label}")

    def handle(self, *, name: str, file: str | None, example: str | None, **options: Any) -> None:
        if (file is None) == (example is None):
            raise refusal(f"Give a JSON file or --example ({', '.join(examples.ids(name))}), not both.")
        wanted = {extension: options[extension] for extension in FILE_KINDS if options[extension]}
        for extension in wanted:
            if not FILE_KINDS[extension].suits(name):
                raise refusal(f"--{extension}: {name} has no {FILE_KINDS[extension].label}.")
        try:
            request = read_json(file) if file is not None else examples.load(name, example or "")
        except LookupError as error:
            raise refusal(f"--example: {error}") from None
        try:
            outcome = service.calculate(registry.get(name), request)
        except service.Invalid as invalid:
            raise refusal(str(invalid)) from None
        for extension, target in wanted.items():
            try:
                Path(target).write_bytes(FILE_KINDS[extension].write(outcome))
            except PdfUnavailable as error:
                raise CommandError(str(error)) from None
            except OSError as error:
                raise refusal(f"--{extension}: cannot write {target}: {error.strerror}.") from None
        self.stdout.write(json.dumps(outcome.result.model_dump(mode="json"), indent=2))
