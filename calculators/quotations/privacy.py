"""A client's personal details: handed over, or erased. A client is known by their phone number."""

import io
import json
import re
import zipfile
from collections.abc import Sequence
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from calculators.models.quotation import Quotation, QuotationNumber, Revision
from calculators.models.study import Study, new_token
from calculators.models.upload import REFERENCE_PREFIX, Upload

_UPLOAD = re.compile(rf'"{REFERENCE_PREFIX}([\w-]+)"')


def of_same_client(quotation: Quotation) -> QuerySet[Quotation]:
    return Quotation.objects.filter(client_digits=quotation.client_digits, erased_at=None).order_by("pk")


def _details(quotation: Quotation, revisions: Sequence[Revision]) -> dict[str, Any]:
    return {
        "number": quotation.number,
        "made": quotation.created_at,
        "status": quotation.status.value,
        "name": quotation.client_name,
        "phone": quotation.client_phone,
        "email": quotation.client_email,
        "address": quotation.client_address,
        "history": list(quotation.events.values("at", "text")),
        "revisions": [
            {"quotation": revision.content, "study": revision.workings["request"]} for revision in revisions
        ],
    }


def export(quotation: Quotation, by: str) -> bytes:
    """A ZIP file of all that is held about this client: details.json and every PDF."""
    packed, details = io.BytesIO(), []
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for each in of_same_client(quotation):
            revisions = list(each.revisions.all())
            details.append(_details(each, revisions))
            for revision in revisions:
                archive.writestr(f"{revision}.pdf", bytes(revision.pdf))
            each.record("The client's details were exported", by)
        text = json.dumps({"quotations": details}, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)
        archive.writestr("details.json", text)
    return packed.getvalue()


def erase(quotation: Quotation, by: str) -> int:
    """Erase the client from all their quotations, and say how many those were. Numbers and figures stay."""
    on_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        if on_sqlite:  # or what is deleted stays readable in the file's free pages
            cursor.execute("PRAGMA secure_delete=ON")
        with transaction.atomic():
            quotations = list(of_same_client(quotation).select_for_update())
            for each in quotations:
                _erase_one(each, by)
        if on_sqlite and not connection.in_atomic_block:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return len(quotations)


def _erase_one(quotation: Quotation, by: str) -> None:
    for revision in quotation.revisions.defer("pdf"):
        Study.objects.filter(token=revision.study_token).delete()
        uploads = _UPLOAD.findall(json.dumps(revision.workings["request"]))
        Upload.objects.filter(token__in=uploads).delete()
        # The one change that is ever made to a revision.
        Revision.objects.filter(pk=revision.pk).update(
            content=revision.document().without_client().model_dump(mode="json"),
            workings={},
            pdf=b"",
            study_token="",
        )
    # The key was made from the client's details, and the link may be in their chats.
    QuotationNumber.objects.filter(pk=quotation.reservation_id).update(key=new_token())
    quotation.token = new_token()
    quotation.client_name = quotation.client_phone = quotation.client_email = ""
    quotation.client_address = quotation.client_digits = ""
    quotation.erased_at, quotation.is_new = timezone.now(), False
    quotation.save()
    quotation.record("The client's details and PDFs were erased", by)
