"""The backup file: a manifest and a database, each under the ZIP format's checksum."""

import json
import os
import shutil
import tempfile
import zipfile
import zlib
from importlib.metadata import version
from pathlib import Path

from django.utils import timezone

from solarcost.datadir import SQLITE_NAME

# Of the wrapping only. The database inside records its own migrations.
_FORMAT_VERSION = 1
_MANIFEST = "solarcost-backup.json"
_MAX_MANIFEST_BYTES = 10_000


class Unusable(Exception):
    """The message says why, for the person at the command line."""


def is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return _MANIFEST in archive.namelist()
    except zipfile.BadZipFile:
        return False


def pack(database: Path, path: Path) -> None:
    """`path` appears whole or not at all, and only its owner can read it."""
    made = timezone.now().isoformat(timespec="seconds")
    manifest = {"format_version": _FORMAT_VERSION, "release": version("solarcost"), "made": made}
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(handle, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(_MANIFEST, json.dumps(manifest, indent=2))
                archive.write(database, SQLITE_NAME)
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def unpack(path: Path, database: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            with archive.open(_MANIFEST) as manifest:
                if json.loads(manifest.read(_MAX_MANIFEST_BYTES))["format_version"] > _FORMAT_VERSION:
                    raise Unusable("It was made by a later release of SolarCost. Upgrade, then restore it.")
            if archive.getinfo(SQLITE_NAME).file_size > shutil.disk_usage(database.parent).free:
                raise Unusable("The data folder's disk has no room to unpack it.")
            with archive.open(SQLITE_NAME) as packed, database.open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
    # RuntimeError is how zipfile refuses an encrypted member or an unknown method.
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError):
        raise Unusable("It is cut short, damaged, or not a SolarCost backup.") from None
