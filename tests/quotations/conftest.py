import pytest
from django.core import serializers
from django.core.management.color import no_style
from django.db import connection
from django.test import Client

from calculators.models import Quotation, QuotationEvent, QuotationNumber, Revision, Study
from calculators.quotations import mail, paper
from catalog.models import Company
from tests.quotations.support import quoted

_TABLES = (Study, QuotationNumber, Quotation, Revision, QuotationEvent)
_rows = []


@pytest.fixture
def quick_pdf(monkeypatch):
    """For tests of what surrounds the PDF: drawing one takes a second."""
    monkeypatch.setattr(
        paper, "render", lambda document, *rest: b"%PDF " + document.model_dump_json().encode()
    )


@pytest.fixture
def quotation(starter, quick_pdf):
    """A client's enquiry for a room. It is made once, and copied for each later test."""
    if not _rows:
        quoted(Client(), client_email="ada@example.com", client_address="12 Zaria Road")
        _rows.append(serializers.serialize("json", [row for table in _TABLES for row in table.objects.all()]))
    else:
        for row in serializers.deserialize("json", _rows[0]):
            row.save()
        # On PostgreSQL, rows stored with their keys leave the counters behind.
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), _TABLES):
                cursor.execute(statement)
    return Quotation.objects.get()


@pytest.fixture
def sent_mail(starter, settings, mailoutbox):
    """Sets mail up. Call it for what has been sent, once the sender has caught up."""
    settings.EMAIL_HOST = "localhost"
    Company.current()
    Company.objects.update(email="sales@example.com")

    def sent():
        mail._sender.submit(int).result()
        return mailoutbox

    return sent
