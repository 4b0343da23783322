"""Quotations: who asked and where the deal stands, and the frozen revisions that were issued."""

from datetime import date
from typing import TYPE_CHECKING, Any, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from calculators.models.study import new_token

if TYPE_CHECKING:
    from calculators.quotations.document import Document

# Raise this, and convert older JSON in `Revision.document`, when a Document changes shape.
FORMAT_VERSION = 1


def reference(number: str, revision: int) -> str:
    return number + (f"-R{revision}" if revision > 1 else "")


class Status(models.TextChoices):
    DRAFT = "draft"
    SENT = "sent"
    ACCEPTED = "accepted"
    DECLINED = "declined"
    # Never stored: it follows from the date, so no scheduled job can be late with it.
    EXPIRED = "expired"


class QuotationNumber(models.Model):
    """A number, reserved before the PDF that prints it is drawn. Asking with the same key gets it again."""

    year = models.PositiveSmallIntegerField()
    serial = models.PositiveIntegerField()
    key = models.CharField(max_length=64, unique=True)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["year", "serial"], name="quotation_serial_once")]

    def __str__(self) -> str:
        return f"{self.year}-{self.serial:04d}"


class QuotationQuerySet(models.QuerySet["Quotation"]):
    def with_status(self, status: str) -> Self:
        if status == Status.DRAFT:
            return self.filter(revision_count__gt=models.F("sent_revision")).exclude(stage=Status.ACCEPTED)
        if status == Status.EXPIRED:
            return self.filter(stage=Status.SENT, valid_until__lt=timezone.localdate())
        if status == Status.SENT:
            return self.filter(stage=Status.SENT, valid_until__gte=timezone.localdate())
        return self.filter(stage=status)

    def expiring_by(self, day: date) -> Self:
        return self.with_status(Status.SENT).filter(valid_until__lte=day, erased_at=None)


class Quotation(models.Model):
    reservation = models.OneToOneField(QuotationNumber, models.PROTECT, editable=False)
    number = models.CharField(max_length=40, unique=True, editable=False)
    token = models.CharField(max_length=32, unique=True, default=new_token, editable=False)
    created_at = models.DateTimeField("made", default=timezone.now, editable=False, db_index=True)

    client_name = models.CharField("name", max_length=120)
    client_phone = models.CharField("phone", max_length=30)
    client_email = models.EmailField("email", blank=True)
    client_address = models.CharField("address", max_length=240, blank=True)
    # The phone in international digits, by which one client's quotations are found.
    client_digits = models.CharField(max_length=20, editable=False, db_index=True)
    erased_at = models.DateTimeField(null=True, editable=False)

    # Of the revision that the client holds. A later draft does not withdraw that offer.
    stage = models.CharField(max_length=10, choices=Status.choices, default=Status.DRAFT, editable=False)
    # The client has asked or accepted, and no one has followed it up.
    is_new = models.BooleanField("waiting for us", default=False, editable=False)

    revision_count = models.PositiveSmallIntegerField(default=1, editable=False)
    sent_revision = models.PositiveSmallIntegerField(default=0, editable=False)  # 0 until one is sent
    # Copied from the current revision, so that lists need not open it.
    valid_until = models.DateField(editable=False)
    currency = models.CharField(max_length=3, editable=False)
    total = models.DecimalField(max_digits=18, decimal_places=3, editable=False)

    objects = QuotationQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]
        default_permissions = ("view", "change")
        permissions = [("erase_client", "Can erase a client's personal details")]

    def __str__(self) -> str:
        # The admin's log keeps this text, so it must not name the client.
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("quotation", args=[self.token])

    @property
    def status(self) -> Status:
        lapsed = self.stage == Status.SENT and self.valid_until < timezone.localdate()
        return Status.EXPIRED if lapsed else Status(self.stage)

    @property
    def has_draft(self) -> bool:
        return self.revision_count > self.sent_revision

    def latest(self) -> "Revision":
        return self.revisions.defer("pdf", "workings").get(number=self.revision_count)

    def current(self) -> "Revision":
        """The revision that the client holds; the latest while none has been sent."""
        return self.revisions.defer("pdf", "workings").get(number=self.sent_revision or self.revision_count)

    def record(self, text: str, by: str = "") -> None:
        """Add a line to the history. It outlives an erasure, so it must not name the client."""
        self.events.create(text=text, by=by)


class Revision(models.Model):
    """One issue of a quotation. It refers to no study and no catalog row, and is never changed."""

    quotation = models.ForeignKey(Quotation, models.PROTECT, related_name="revisions")
    number = models.PositiveSmallIntegerField()
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    content = models.JSONField()
    # The calculation behind it, as a study holds one: request, inputs and result. Only revising reads it.
    workings = models.JSONField()
    pdf = models.BinaryField()
    # Only so that an erasure can reach the study too; it may be long gone.
    study_token = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["number"]
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["quotation", "number"], name="revision_number_once")]

    def __str__(self) -> str:
        return reference(self.quotation.number, self.number)

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A revision is frozen. Issue another.")
        super().save(*args, **kwargs)

    def document(self) -> "Document":
        from calculators.quotations.document import Document

        return Document.model_validate(self.content)


class QuotationEvent(models.Model):
    quotation = models.ForeignKey(Quotation, models.PROTECT, related_name="events")
    at = models.DateTimeField(default=timezone.now)
    text = models.CharField(max_length=200)
    by = models.CharField(max_length=150, blank=True)

    class Meta:
        ordering = ["at", "pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.text
