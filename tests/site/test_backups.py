"""`solarcost backup` and `restore`, as real processes. On PostgreSQL, they cross between the two kinds."""

import json
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from tests.fixtures.freeze import digest
from tests.processes import Visitor, run, serving

FROZEN = Path(__file__).parents[1] / "fixtures" / "format-1"
SAVED = json.loads((FROZEN / "saved.json").read_bytes())
LOGO = "import hashlib; print(hashlib.sha256(Company.current().logo).hexdigest())"


def succeeds(*arguments, **settings):
    done = run(*arguments, **settings)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_a_running_site_is_restored_backed_up_and_moved(tmp_path, new_database):
    old, new, database = tmp_path / "old", tmp_path / "new", new_database()
    frozen_pdf = f"/quotation/{SAVED['quotations'][0]['token']}/pdf/"
    with serving(old, SOLARCOST_STUDY_DAYS="0", **database) as server:
        client = Visitor(server.address)
        succeeds(old, "restore", FROZEN / "site.zip", **database)
        assert digest(client.open(frozen_pdf).content) == SAVED["quotations"][0]["pdfs"][-1]
        fresh = client.enquire(client.save_study(), "Ada")
        pdfs = {path: client.open(path).content for path in (frozen_pdf, f"{fresh}pdf/")}
        backup = succeeds(old, "backup", tmp_path, **database)

        refused = run(old, "restore", FROZEN / "site.zip", **database)
        assert (refused.returncode, client.open(fresh).status) == (2, 200)
        assert "--replace" in refused.stderr
        told = succeeds(old, "restore", FROZEN / "site.zip", "--replace", **database)
        assert "Quotations that are only in that file" in told
        assert client.open(fresh).status == 404

    succeeds(new, "restore", backup)
    assert succeeds(new, "shell", "-v", "0", "-c", LOGO) == SAVED["logo"]
    with serving(new) as server:
        assert {path: Visitor(server.address).open(path).content for path in pdfs} == pdfs


@pytest.mark.parametrize("keep_bytes", [0, 200_000])
def test_a_backup_that_is_cut_short_is_refused(tmp_path, keep_bytes):
    (tmp_path / "cut.zip").write_bytes((FROZEN / "site.zip").read_bytes()[:keep_bytes])
    done = run(tmp_path / "data", "restore", tmp_path / "cut.zip")
    assert done.returncode == 2
    assert "cut short" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_backup_never_overwrites_another_kind_of_file(tmp_path):
    (tmp_path / "notes.txt").write_text("Mine")
    assert run(tmp_path / "data", "backup", tmp_path / "notes.txt").returncode == 2
    assert (tmp_path / "notes.txt").read_text() == "Mine"


def test_an_upgrade_first_backs_up_the_old_tables_and_a_downgrade_is_refused(tmp_path):
    data = tmp_path / "data"
    with zipfile.ZipFile(FROZEN / "site.zip") as backup:
        backup.extract("solarcost.sqlite3", data)

    def sql(folder, statements):
        with closing(sqlite3.connect(folder / "solarcost.sqlite3")) as database, database:
            return [database.execute(each).fetchall() for each in statements.split(";")][-1]

    sql(data, "DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'")
    assert "first backed up" in run(data, "purge", SOLARCOST_STUDY_DAYS="0").stderr
    (before,) = (data / "backups").iterdir()
    with zipfile.ZipFile(before) as backup:
        backup.extract("solarcost.sqlite3", tmp_path)
    applied = "SELECT count(*) FROM django_migrations WHERE app = 'sessions'"
    assert (sql(tmp_path, applied), sql(data, applied)) == ([(0,)], [(1,)])
    assert sql(tmp_path, "SELECT count(*) FROM calculators_quotation") == [(len(SAVED["quotations"]),)]

    sql(
        data,
        "INSERT INTO django_migrations (app, name, applied) VALUES ('catalog', '9999_later', '2099-01-01')",
    )
    done = run(data, "purge")
    assert done.returncode == 1
    assert "later release" in done.stderr
