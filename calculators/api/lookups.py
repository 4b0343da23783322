"""Catalog entries as the engine sees them. No engine model has a field for cost or margin."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, Generic, TypeVar, cast

from django.http import HttpRequest, JsonResponse
from ninja import Query, Router, Schema
from pydantic import BaseModel, Field, ValidationError

from calculators.api.errors import Refusal
from calculators.engine.climate.site import Site
from calculators.engine.drying.materials import Absorber, Cover, Crop, HeatingFuel, Insulation
from calculators.engine.economics.loans import FinancePlan
from calculators.engine.power.loads import Load
from calculators.engine.power.parts import Battery, Controller, Generator, Inverter, Module
from calculators.engine.power.supply import FuelPrice, GridBand
from calculators.engine.worksheets.standalone import PlantFuel
from calculators.registry import Json
from calculators.sources import Source, company, source
from calculators.sources.rows import matching
from catalog import models

MAX_PAGE = 100
_EVERY = 1_000_000
_NAMEABLE = (
    Site, Module, Battery, Inverter, Controller, Generator, GridBand, FuelPrice, FinancePlan, PlantFuel,
    Crop, Cover, Absorber, Insulation, HeatingFuel,
)  # fmt: skip
KINDS = tuple(model.catalog_kind for model in _NAMEABLE)

ItemT = TypeVar("ItemT")
router = Router(tags=["Catalog"])


class Search(Schema):
    q: str = Field("", max_length=200, description="Words of the name. Case and accents do not matter.")
    limit: int = Field(20, ge=1, le=MAX_PAGE)
    offset: int = Field(0, ge=0, le=_EVERY)


class Page(BaseModel, Generic[ItemT]):
    count: int = Field(description="How many match, on all pages.")
    currency: str = Field(description="Of every price. Prices are selling prices, before tax.")
    items: list[ItemT]


class Preset(BaseModel):
    name: str
    description: str
    loads: list[Load]


def _listed(model: type[BaseModel], read: Callable[[], list[Json]]) -> Callable[[], Source]:
    def entries() -> Source:
        by_name = {entry["name"]: entry for entry in read()}
        return Source(lambda name: cast(Any, model(**by_name[name])), partial(matching, by_name))

    return entries


def _add(kind: str, model: type[BaseModel], open_source: Callable[[], Source], description: str) -> None:
    def look_up(request: HttpRequest, search: Query[Search]) -> JsonResponse:
        entries = open_source()
        names, items = entries.search(search.q, _EVERY), []
        for name in names[search.offset : search.offset + search.limit]:
            # A row stored without the admin's checks is left out, as the calculators leave it out.
            with suppress(LookupError, ValidationError):
                items.append(entries.find(name).model_dump(mode="json"))
        currency = models.Company.current().currency
        return JsonResponse({"count": len(names), "currency": currency, "items": items})

    router.get(
        f"/{kind}",
        response={200: Page[model], 422: Refusal},  # type: ignore[valid-type]
        operation_id=f"catalog_{kind}",
        url_name=f"catalog-{kind}",
        summary=f"Look up: {kind.replace('_', ' ')}",
        description=description,
    )(look_up)


for _model in _NAMEABLE:
    _kind = _model.catalog_kind
    _add(
        _kind,
        _model,
        partial(source, _kind),
        "In a calculator's input, an item's `name` stands for the item.",
    )
_add("appliance", Load, _listed(Load, company.appliances), "An item can be copied into `loads`.")
_add("preset", Preset, _listed(Preset, company.presets), "Typical lists of appliances, to use as `loads`.")
