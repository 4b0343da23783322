"""The `solarcost` command. Help is printed before Django is imported, so that it is instant."""

import os
import sys
from typing import NoReturn

_USAGE = """\
usage: solarcost COMMAND [options]

  serve [--host H] [--port P] [--workers N]
                                  run the site, on loopback unless told otherwise
  calc NAME (FILE.json | --example ID) [--pdf OUT] [--xlsx OUT]
                                  run a calculator and print its result as JSON
  read (appliances|profile|weather|prices) FILE [--unit U] [--column C]
                                  print what is understood of a file
  batch SITES OUT                 design a system for each row of a sheet
  backup [OUT]                    write the whole site to one file, even while it runs
  restore FILE [--replace]        put a backup in the site's place

`solarcost COMMAND --help` explains one. `solarcost help` lists Django's commands, which work too.
Data is kept in $SOLARCOST_DATA_DIR, or else in ~/.local/share/solarcost.
"""
# These read no rows, or are how the schema is inspected and changed by hand.
_NEED_NO_TABLES = {
    "check", "dbshell", "diffsettings", "help", "makemigrations", "migrate", "showmigrations", "sqlmigrate",
    "test", "version",
}  # fmt: skip


def main() -> None:
    arguments = sys.argv[1:]
    if not arguments or arguments[0] in ("-h", "--help"):
        print(_USAGE, end="")
        return
    if arguments[0] == "--version":
        from importlib.metadata import version

        print(version("solarcost"))
        return

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "solarcost.settings")
    # Our arrays are small: threads in the maths library only compete with the server's.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        _run(arguments)
    except KeyboardInterrupt:
        sys.exit(130)


def _refuse(message: str, status: int) -> NoReturn:
    print(f"solarcost: {message}", file=sys.stderr)
    sys.exit(status)


def _run(arguments: list[str]) -> None:
    import sqlite3

    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import CommandError, execute_from_command_line, get_commands
    from django.db import Error

    try:
        django.setup()
    except ImproperlyConfigured as error:
        _refuse(str(error), 2)
    needs_tables = arguments[0] in get_commands().keys() - _NEED_NO_TABLES
    if needs_tables and not {"-h", "--help"} & set(arguments):
        from solarcost.database import prepare

        try:
            prepare()
        except CommandError as error:
            _refuse(str(error), 1)
        except (Error, sqlite3.Error, OSError) as error:
            _refuse(
                f"The database cannot be used: {error}\nSee docs/deploy.md, 'When something is wrong'.", 1
            )
    execute_from_command_line(sys.argv)
