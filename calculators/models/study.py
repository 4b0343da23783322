"""A saved calculation, frozen as it was answered."""

import secrets
from dataclasses import replace
from typing import TYPE_CHECKING, ClassVar

from django.db import models
from django.urls import reverse
from django.utils import timezone

from calculators import registry

if TYPE_CHECKING:
    from calculators.service import Outcome

# Raise this, and convert older JSON in `thaw`, when stored inputs or results change shape.
FORMAT_VERSION = 1


def new_token() -> str:
    """128 random bits: the link is the only key to what it opens."""
    return secrets.token_urlsafe(16)


def thaw(calculator_name: str, request: dict, inputs: dict, result: dict) -> "Outcome":
    """Stored JSON as the calculator's models. Nothing is looked up or calculated again."""
    from calculators.service import Outcome

    calculator = registry.get(calculator_name)
    return Outcome(
        calculator,
        request,
        calculator.input_model.model_validate(inputs),
        calculator.result_model.model_validate(result),
    )


class StudyManager(models.Manager["Study"]):
    def store(self, outcome: "Outcome") -> "Study":
        return self.create(
            calculator=outcome.calculator.name,
            request=outcome.request,
            inputs=outcome.inputs.model_dump(mode="json"),
            result=outcome.result.model_dump(mode="json"),
        )


class Study(models.Model):
    token = models.CharField(max_length=32, unique=True, default=new_token, editable=False)
    calculator = models.CharField(max_length=40)
    request = models.JSONField(help_text="As it was asked, with catalog names.")
    inputs = models.JSONField(help_text="Whole, with the catalog's values of the day.")
    result = models.JSONField()
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    created = models.DateTimeField(default=timezone.now)
    last_opened = models.DateField(default=timezone.localdate, db_index=True)

    objects: ClassVar[StudyManager] = StudyManager()

    class Meta:
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return f"{self.calculator} study of {self.created:%d %b %Y}"

    def get_absolute_url(self) -> str:
        return reverse("study", args=[self.token])

    def outcome(self) -> "Outcome":
        stored = thaw(self.calculator, self.request, self.inputs, self.result)
        return replace(stored, calculated_on=timezone.localdate(self.created))

    def note_opened(self) -> None:
        """A study that is still being opened is not abandoned."""
        if self.last_opened != timezone.localdate():
            Study.objects.filter(pk=self.pk).update(last_opened=timezone.localdate())
