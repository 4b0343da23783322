"""Every refusal has one shape: a list of fields, each with what is wrong with it."""

from collections.abc import Iterable

from django.http import JsonResponse
from pydantic import BaseModel, Field

from calculators.engine.schema import InputError


class FieldError(BaseModel):
    field: str = Field(description="A dotted path such as `loads.2.watts`; empty for the request as a whole.")
    message: str


class Refusal(BaseModel):
    errors: list[FieldError]


def refusal(status: int, errors: Iterable[InputError]) -> JsonResponse:
    listed = [{"field": error.path, "message": error.message} for error in errors]
    return JsonResponse({"errors": listed}, status=status)
