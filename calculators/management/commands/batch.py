"""`solarcost batch`: design a system for each row of a sheet."""

import os
from argparse import ArgumentParser
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from tqdm import tqdm

from calculators.batch.designs import Design, Designer
from calculators.batch.output import WRITERS, design_table
from calculators.batch.sheet import SiteSheet, read_sites
from calculators.batch.site_request import read_file
from calculators.batch.workers import cores, run_all
from calculators.management.commands.calc import read_json, refusal
from calculators.management.commands.read import ANSWERS, how_to_answer
from catalog.models import Company
from catalog.readers.errors import Dialogue, Question, ReadError

_QUESTIONS = ("sheet", "decimal", "encoding")


def _check_target(out: Path, sites: Path) -> None:
    """Before the work, so that none is lost."""
    if out.suffix.lower() not in WRITERS:
        raise refusal(f"OUT: the name must end in {' or '.join(WRITERS)}.")
    if out.resolve() == sites.resolve():
        raise refusal("OUT: that is the sheet of sites. Give another name.")
    if out.is_dir() or not os.access(out if out.exists() else out.parent, os.W_OK):
        raise refusal(f"OUT: cannot write {out}.")


class Command(BaseCommand):
    help = (
        "Design and price a system for each row of a sheet. Start with the columns Site, Town, Daily kWh, "
        "Peak kW, Grid hours, Band and Generator. Exits 1 if any row fails."
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("sites", type=Path, metavar="SITES", help="CSV, TSV, xlsx, xls or ods")
        parser.add_argument("out", type=Path, metavar="OUT", help="a .csv or .xlsx file to write")
        parser.add_argument("--base", metavar="FILE.json", help="inputs of `system` that all sites share")
        parser.add_argument("--jobs", type=int, default=cores(), help="processes; one a core unless given")
        for key in _QUESTIONS:
            parser.add_argument(f"--{key}", default="", help=ANSWERS[key])

    def handle(self, *, sites: Path, out: Path, base: str | None, jobs: int, **options: Any) -> None:
        if jobs < 1:
            raise refusal("--jobs: give 1 or more.")
        _check_target(out, sites)
        shared = read_json(base) if base else {}
        if not isinstance(shared, dict):
            raise refusal("--base: the input must be an object with named fields.")
        dialogue = Dialogue({key: options[key] for key in _QUESTIONS})
        currency = str(shared.get("currency") or Company.current().currency).upper()
        try:
            sheet = read_sites(read_file(sites), dialogue, currency)
        except Question as question:
            raise refusal(how_to_answer(question)) from None
        except ReadError as error:
            raise refusal(str(error)) from None
        for words in (*dialogue.remarks, *dialogue.notes):
            self._say(words)

        designs = self._design(
            sheet, Designer(shared, sites.parent, sheet.heading_of), jobs, options["verbosity"]
        )
        try:
            out.write_bytes(WRITERS[out.suffix.lower()](design_table(sheet, designs)))
        except OSError as error:
            raise refusal(f"OUT: cannot write {out}: {error.strerror}.") from None
        done = sum(not design.error for design in designs.values())
        summary = f"{done:,} of {len(sheet.rows):,} sites designed, in {out}."
        if done < len(sheet.rows):
            raise CommandError(f"{summary} Its column “error” says what is wrong with the others.")
        self.stdout.write(summary)

    def _say(self, words: str) -> None:
        self.stderr.write(words, style_func=str)

    def _design(self, sheet: SiteSheet, designer: Designer, jobs: int, verbosity: int) -> dict[int, Design]:
        designs = {}
        # A town's weather is worked out once for the sites that follow one another.
        rows = sorted(sheet.rows, key=lambda row: str(row.values.get("location")))
        # In a log file the bar is redrawn seldom.
        bar = tqdm(
            total=len(rows),
            unit="site",
            disable=not verbosity,
            mininterval=0.2 if self.stderr.isatty() else 10,
        )
        try:
            with bar, closing(run_all(designer, rows, jobs)) as finished:
                for design in finished:
                    designs[design.line] = design
                    if design.error:
                        with tqdm.external_write_mode():
                            self._say(f"Line {design.line}: {design.error}")
                    bar.update()
        except (KeyboardInterrupt, BrokenProcessPool):
            self._say("The run was stopped. The sites that were finished are kept.")
        return designs
