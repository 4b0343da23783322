"""A study as something that can be sold: designed again from today's catalog, and of its parts alone."""

import hashlib
import json
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.utils import timezone

from calculators import registry, service
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import SystemResult
from calculators.engine.schema import InputError
from calculators.models.upload import REFERENCE_PREFIX
from calculators.quotations import pricing
from calculators.quotations.document import Item, total_of
from calculators.quotations.pricing import Edits
from calculators.registry import Json
from calculators.resolve import CATALOG_KEY, catalog_name
from calculators.service import Invalid
from calculators.sources import system
from catalog.models import Company

CALCULATOR = "system"


@dataclass(frozen=True)
class Offer:
    request: Json
    inputs: SystemInput
    result: SystemResult
    bill: tuple[Item, ...]  # before staff's edits
    edits: Edits
    items: tuple[Item, ...]

    @property
    def fingerprint(self) -> str:
        """Sent with a preview and back with the order, so that only what was seen is issued."""
        seen = [self.request, self.edits.note, [(item.key, f"{item.amount:.2f}") for item in self.items]]
        return hashlib.sha256(json.dumps(seen, sort_keys=True).encode()).hexdigest()

    def workings(self) -> Json:
        return {
            "fingerprint": self.fingerprint,
            "request": self.request,
            "inputs": self.inputs.model_dump(mode="json"),
            "result": self.result.model_dump(mode="json"),
            "bill": [item.model_dump(mode="json") for item in self.bill],
            "edits": self.edits.model_dump(mode="json"),
        }


def _calculate(request: Json, price_change: float = 0.0) -> service.Outcome:
    calculator = replace(registry.get(CALCULATOR), run=partial(system.run, price_change=price_change))
    return service.calculate(calculator, request, percentages=True)


def _check_request(request: Json) -> None:
    currency = Company.current().currency
    if str(request.get("currency", currency)).strip().upper() != currency:
        raise Invalid([InputError("currency", f"We quote only in {currency}, at our own prices.")])
    plan = request.get("finance_plan")
    if isinstance(plan, dict) and plan.keys() != {CATALOG_KEY}:
        message = (
            "We quote only the payment plans that we offer. Choose one, and leave its terms as they are."
        )
        raise Invalid([InputError("finance_plan", message)])


def design(request: Json, held: tuple[Item, ...] = (), *, with_risk: bool = False) -> Offer:
    """Raises Invalid, with reasons for the client. Parts in `held` keep the prices that they have there."""
    _check_request(request)
    request = {name: value for name, value in request.items() if name != "risk"}
    outcome = _calculate(request | {"risk": with_risk})
    lines = outcome.result.recommended.lines
    typed = [
        InputError("parts", f"“{line.name}” is not a part from our list at our price. Choose one that is.")
        for line in lines
        if line.typed
    ]
    if typed:
        raise Invalid(typed)
    bill = pricing.listed(lines, held)
    return Offer(request, outcome.inputs, outcome.result, bill, Edits(), bill)


def edited(offer: Offer, edits: Edits) -> Offer:
    """Raises InputError."""
    return replace(offer, edits=edits, items=pricing.quoted(offer.bill, edits, timezone.localdate()))


def appraised(offer: Offer) -> Offer:
    """With savings, their range and the instalments worked out at the quoted total, not the listed one."""
    change = total_of(offer.items) - offer.result.recommended.total_price
    outcome = _calculate(offer.request | {"risk": True}, float(change))
    if outcome.result.recommended.lines != offer.result.recommended.lines:
        raise Invalid([InputError("", "The catalog changed just now. Look at the new prices and try again.")])
    return replace(offer, inputs=outcome.inputs, result=outcome.result)


def with_uploads(request: Any, inputs: Any) -> Any:
    """A stored request with the figures of each upload in place of its name, since uploads are purged."""
    name = catalog_name(request)
    if isinstance(name, str) and name.startswith(REFERENCE_PREFIX) and isinstance(inputs, dict):
        return inputs
    if isinstance(request, dict) and isinstance(inputs, dict):
        return {key: with_uploads(value, inputs.get(key)) for key, value in request.items()}
    return request
