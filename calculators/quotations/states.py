"""How a quotation moves between draft, sent, accepted and declined. Each move is judged on the locked row."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils import timezone

from calculators.models.quotation import Quotation, Revision, Status

CLIENT = "the client"  # no username has a space in it


class Refused(Exception):
    """What was asked cannot be done. The message says why, to whoever asked."""


@contextmanager
def locked(quotation: Quotation) -> Iterator[None]:
    """Brings the quotation up to date, and saves it at the end; no one else can change it meanwhile."""
    with transaction.atomic():
        quotation.refresh_from_db(from_queryset=Quotation.objects.select_for_update())
        if quotation.erased_at:
            raise Refused("This client's details were erased, so the quotation is closed.")
        yield
        quotation.save()


def require_open(quotation: Quotation) -> None:
    if quotation.stage == Status.ACCEPTED:
        raise Refused("This quotation has been accepted. Reopen it first.")


def show_in_lists(quotation: Quotation, revision: Revision) -> None:
    document = revision.document()
    quotation.valid_until, quotation.currency = document.valid_until, document.currency
    quotation.total = document.total


def send(quotation: Quotation, revision_number: int, by: str) -> None:
    """Put the latest revision behind the client's link."""
    with locked(quotation):
        if revision_number == quotation.sent_revision:
            return
        if revision_number != quotation.revision_count:
            raise Refused("Another revision has been made since. Look at it first.")
        require_open(quotation)
        revision = quotation.latest()
        if revision.document().valid_until < timezone.localdate():
            raise Refused("This draft has expired. Reprice it at today's prices.")
        quotation.stage, quotation.sent_revision = Status.SENT, revision_number
        show_in_lists(quotation, revision)
        quotation.record(f"{revision} sent", by)


def accept(quotation: Quotation, revision_number: int, by: str) -> bool:
    """Accept the revision that was being looked at. False where it already was, as on a second tap."""
    with locked(quotation):
        if revision_number != quotation.sent_revision or not revision_number:
            raise Refused("This quotation has been revised. Please read the new one before you accept it.")
        if quotation.stage == Status.ACCEPTED:
            return False
        if quotation.status != Status.SENT:
            closed = "has expired" if quotation.status == Status.EXPIRED else "was declined"
            raise Refused(f"This quotation {closed}, so it cannot be accepted.")
        quotation.stage, quotation.is_new = Status.ACCEPTED, by == CLIENT
        quotation.record(f"{quotation.current()} accepted", by)
    return True


def decline(quotation: Quotation, by: str) -> None:
    with locked(quotation):
        require_open(quotation)
        if quotation.stage != Status.DECLINED:
            quotation.stage, quotation.is_new = Status.DECLINED, False
            quotation.record("Declined", by)


def reopen(quotation: Quotation, by: str) -> None:
    with locked(quotation):
        if quotation.stage in (Status.ACCEPTED, Status.DECLINED):
            quotation.stage = Status.SENT if quotation.sent_revision else Status.DRAFT
            quotation.record("Reopened", by)


def follow_up(quotation: Quotation, by: str) -> None:
    """Take it off the list of what needs attention."""
    with locked(quotation):
        if quotation.is_new:
            quotation.is_new = False
            quotation.record("Followed up", by)
