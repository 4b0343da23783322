"""What the admin's own pages share: those that are not a list or a form of one model."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.html import format_html

from catalog.models import PriceUpdate
from catalog.readers.errors import Dialogue, Question, ReadError
from catalog.readers.limits import check_bytes

_ANSWER_PREFIX = "answer"


def require(request: HttpRequest, *permissions: str) -> None:
    if not all(request.user.has_perm(f"catalog.{name}") for name in permissions):
        raise PermissionDenied


def sees_cost(request: HttpRequest) -> bool:
    return request.user.has_perm("catalog.view_cost")


def admin_page(
    model_admin: admin.ModelAdmin, request: HttpRequest, template: str, **context: Any
) -> TemplateResponse:
    common = {**model_admin.admin_site.each_context(request), "opts": model_admin.opts}
    return TemplateResponse(request, f"admin/catalog/{template}.html", {**common, **context})


def history_url(**filters: Any) -> str:
    return reverse("admin:catalog_pricechange_changelist", query=filters)


def announce(request: HttpRequest, text: str, update: PriceUpdate | None) -> None:
    """Say what was done, and where it can be taken back."""
    if update and request.user.has_perm("catalog.view_pricechange"):
        text = format_html('{} <a href="{}">Review or undo</a>', text, history_url(update=update.pk))
    messages.success(request, text)


class TableFileField(forms.FileField):
    def validate(self, file: Any) -> None:
        super().validate(file)
        try:
            check_bytes(file.size if file else 0)
        except ReadError as error:
            raise forms.ValidationError(str(error)) from None


def dialogue_from(fields: Any) -> Dialogue:
    """With the answers that a form made by `questions_form` sent."""
    start = f"{_ANSWER_PREFIX}-"
    return Dialogue({key.removeprefix(start): fields[key] for key in fields if key.startswith(start)})


def questions_form(dialogue: Dialogue, unanswered: Question | None = None) -> forms.Form:
    """A field for each thing that a reader assumed or was told, and for what it still asks."""
    form = forms.Form(prefix=_ANSWER_PREFIX, label_suffix="")
    asked = {**dialogue.settled, **({unanswered.key: (unanswered, "")} if unanswered else {})}
    for key, (question, answer) in asked.items():
        label = f"{question.text} ({question.unit})" if question.unit else question.text
        if not question.choices:
            form.fields[key] = forms.CharField(label=label, initial=answer)
        elif len(question.choices) > 1 or not answer:
            choices = [*([] if answer else [("", "Choose")]), *question.choices.items()]
            form.fields[key] = forms.ChoiceField(label=label, initial=answer, choices=choices)
    return form
