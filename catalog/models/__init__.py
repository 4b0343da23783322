# ruff: noqa: F401
from catalog.models.base import CheckedRow, NamedRow, PricedRow, StarterStep
from catalog.models.company import Company, TaxClass
from catalog.models.drafts import FileDraft
from catalog.models.drying import Absorber, Cover, Crop, DryerCost, HeatingFuel, Insulation
from catalog.models.energy import FinancePlan, FuelPrice, GridBand
from catalog.models.history import PriceChange, PriceUpdate
from catalog.models.loads import Appliance, Preset, PresetItem
from catalog.models.locations import Location
from catalog.models.parts import (
    PART_MODELS,
    Accessory,
    Battery,
    Cable,
    Controller,
    Generator,
    Inverter,
    Module,
)
from catalog.models.pricing import Part
from catalog.models.worksheets import PlantFuel, WorksheetConstants
