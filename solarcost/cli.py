"""The `solarcost` command. Help is printed before Django is imported, so that it is instant."""

import os
import sys

_USAGE = """\
usage: solarcost COMMAND [options]

  serve [--host H] [--port P]     run the site, on loopback unless told otherwise
  calc NAME (FILE.json | --example ID) [--pdf OUT] [--xlsx OUT]
                                  run a calculator and print its result as JSON
  read (appliances|profile|weather|prices) FILE [--unit U] [--column C]
                                  print what is understood of a file
  batch SITES OUT                 design a system for each row of a sheet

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
    import django
    from django.core.management import execute_from_command_line

    if arguments[0] not in _NEED_NO_TABLES and not {"-h", "--help"} & set(arguments):
        django.setup()
        from solarcost.database import prepare

        prepare()
    execute_from_command_line(sys.argv)
