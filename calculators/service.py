"""Runs a calculator. Pages, the API and the command line all come through here."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic import ValidationError

from calculators.engine.schema import InputError
from calculators.messages import explain
from calculators.registry import Calculator, Json
from calculators.reports.blocks import Report
from calculators.resolve import Resolver
from catalog.models import Company

_MAX_ERRORS = 50
_TOO_EXTREME = "These figures are too extreme to calculate. Check the largest and the smallest of them."


class Invalid(Exception):
    """A request that cannot be calculated, with every reason found."""

    def __init__(self, errors: list[InputError]) -> None:
        super().__init__(errors)
        self.errors = errors[:_MAX_ERRORS]

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


@dataclass(frozen=True)
class Outcome:
    calculator: Calculator[Any, Any]
    request: Json  # as it was asked, with catalog names
    inputs: Any  # whole, with the catalog's values
    result: Any
    calculated_on: date | None = None  # of a stored one


def defaults(calculator: Calculator[Any, Any], request: Json) -> Json:
    """The installer's defaults, in the shape of the input."""
    priced = "currency" in calculator.input_model.model_fields
    return ({"currency": Company.current().currency} if priced else {}) | calculator.defaults(request)


def validate(calculator: Calculator[Any, Any], request: Any, *, percentages: bool = False) -> Any:
    """The calculator's whole input for a request, or Invalid."""
    if not isinstance(request, dict):
        raise Invalid([InputError("", "The input must be an object with named fields.")])
    given = defaults(calculator, request)
    currency = str(request.get("currency", "")).strip().upper()
    resolver = Resolver(catalog_money=currency in ("", given.get("currency")))
    whole = resolver.resolve(calculator.input_model, request, given)
    errors = resolver.errors
    try:
        inputs = calculator.input_model.model_validate(whole)
    except ValidationError as failure:
        told = {error.path for error in errors}
        found = explain(calculator.input_model, failure, percentages=percentages)
        raise Invalid(errors + [error for error in found if error.path not in told]) from None
    if errors:
        raise Invalid(errors)
    return inputs


def calculate(calculator: Calculator[Any, Any], request: Any, *, percentages: bool = False) -> Outcome:
    """With `percentages`, messages speak of fractions as forms show them."""
    inputs = validate(calculator, request, percentages=percentages)
    try:
        result = calculator.run(inputs)
    except InputError as error:
        raise Invalid([error]) from None
    except OverflowError:
        raise Invalid([InputError("", _TOO_EXTREME)]) from None
    except ValidationError as failure:
        # Inputs each within bounds can still overflow together. Any other failure is a fault of ours.
        if all(detail["type"] == "finite_number" for detail in failure.errors()):
            raise Invalid([InputError("", _TOO_EXTREME)]) from None
        raise
    return Outcome(calculator, request, inputs, result)


def report(outcome: Outcome) -> Report:
    return outcome.calculator.present(outcome.inputs, outcome.result)
