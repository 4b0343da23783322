"""What the catalog lets the layer above it add, since it cannot import that layer."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from django import forms
from django.db.models import Model
from django.http import HttpRequest

# Given a row, what is wrong with it, by field name.
Check = Callable[[Any], Mapping[str, str]]


@dataclass(frozen=True)
class Attention:
    """One item on the admin's home page."""

    text: str
    url: str
    details: tuple[tuple[str, str], ...] = ()  # text and address of each row concerned
    order: int = 50  # lower comes first


# It must itself leave out what the request's user may not see.
AttentionSource = Callable[[HttpRequest], Iterable[Attention]]


class Assumptions(Protocol):
    """The defaults that a company may set for its studies, each by the dotted path of an input."""

    def fields(self) -> dict[str, forms.Field]: ...

    def faults(self, values: Mapping[str, Any]) -> Mapping[str, str]: ...


assumptions: list[Assumptions] = []
_checks: dict[type[Model], Check] = {}
_attention_sources: list[AttentionSource] = []


def register_check(model: type[Model], check: Check) -> None:
    """Have the model's `clean` refuse the rows in which `check` finds a fault."""
    _checks[model] = check


def faults(row: Model) -> Mapping[str, str]:
    check = _checks.get(type(row))
    return check(row) if check else {}


def register_attention(source: AttentionSource) -> AttentionSource:
    if source not in _attention_sources:
        _attention_sources.append(source)
    return source


def attention(request: HttpRequest) -> list[Attention]:
    items = [item for source in _attention_sources for item in source(request)]
    return sorted(items, key=lambda item: item.order)
