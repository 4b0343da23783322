"""Removes what was abandoned. Never a quotation, nor a study or upload that one was made from."""

import json
import logging
import re
import shutil
import threading
import time
from datetime import date, timedelta
from itertools import chain

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from calculators.models import Revision, Study, Upload
from calculators.models.upload import REFERENCE_PREFIX
from catalog.models import FileDraft
from solarcost.backups import staging
from solarcost.models import Allowance

_log = logging.getLogger(__name__)
_DAY = timedelta(days=1)
_FIRST_AFTER_S, _EVERY_S = 60, 6 * 3600
_UPLOAD = re.compile(rf"{REFERENCE_PREFIX}([\w-]+)")
# Small, so that SQLite's one writer is never held for long.
_BATCH_ROWS = 200


def _delete(rows: QuerySet, keys: list | None = None) -> int:
    """`rows` is asked again for each batch, so one that was opened meanwhile stays."""
    keys = list(rows.values_list("pk", flat=True)) if keys is None else keys
    starts = range(0, len(keys), _BATCH_ROWS)
    return sum(rows.filter(pk__in=keys[at : at + _BATCH_ROWS]).only("pk").delete()[0] for at in starts)


def _used_uploads(before: date) -> int:
    stale = Upload.objects.filter(last_used__lt=before)
    keys = dict(stale.values_list("token", "pk"))
    if keys:
        studied = Study.objects.values_list("request", flat=True).iterator()
        quoted = Revision.objects.values_list("workings__request", flat=True).iterator()
        for request in chain(studied, quoted):
            for token in _UPLOAD.findall(json.dumps(request)):
                keys.pop(token, None)
    return _delete(stale, list(keys.values()))


def purge() -> dict[str, int]:
    """How many were removed, of each kind."""
    now = timezone.now()
    removed = {
        "studies": 0,
        "uploads": _delete(Upload.objects.filter(last_used=None, created__lt=now - _DAY)),
        "import drafts": _delete(FileDraft.objects.filter(uploaded_at__lt=now - _DAY)),
    }
    if 0 < settings.STUDY_DAYS < timezone.localdate().toordinal():
        before = timezone.localdate() - settings.STUDY_DAYS * _DAY
        unquoted = Study.objects.exclude(token__in=Revision.objects.values("study_token"))
        removed["studies"] = _delete(unquoted.filter(last_opened__lt=before))
        removed["uploads"] += _used_uploads(before)
    _delete(Session.objects.filter(expire_date__lt=now))
    _delete(Allowance.objects.filter(empty_at_s__lt=now.timestamp()))
    _delete(AccessAttempt.objects.filter(attempt_time__lt=now - _DAY))
    # Left by a backup or restore that was killed.
    for folder in settings.DATA_DIR.glob(f"{staging.PREFIX}*"):
        if folder.stat().st_mtime < (now - _DAY).timestamp():
            shutil.rmtree(folder, ignore_errors=True)
    return removed


def keep_purging() -> None:
    """In the background, for as long as this process lives."""

    def work() -> None:
        time.sleep(_FIRST_AFTER_S)
        while True:
            try:
                purge()
            except Exception:
                _log.exception("The purge failed, and will be tried again.")
            finally:
                connection.close()
            time.sleep(_EVERY_S)

    threading.Thread(target=work, name="purge", daemon=True).start()
