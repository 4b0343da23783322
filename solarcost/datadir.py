"""The data folder, which holds the SQLite database and the generated secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

SQLITE_NAME = "solarcost.sqlite3"


def ensure() -> Path:
    """$SOLARCOST_DATA_DIR, or a folder of the user's, so that it does not depend on where we start."""
    home = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "solarcost"
    folder = Path(os.environ.get("SOLARCOST_DATA_DIR") or home).expanduser().resolve()
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise ImproperlyConfigured(
            f"SOLARCOST_DATA_DIR: {folder} is not a folder that this user can write to."
        )
    return folder


def secret_key() -> str:
    path = ensure() / "secret_key"
    if not path.exists():
        # Linking a finished file means that workers starting together all read one whole key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, path)
    return path.read_text().strip()


def sqlite_database(folder: Path) -> dict:
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / SQLITE_NAME}
