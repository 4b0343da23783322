"""The engine as a plain library: no Django, no database, no files. These names are its public surface."""

from calculators.engine.climate.resource import ResourceInput, study_resource
from calculators.engine.climate.site import Site
from calculators.engine.drying.inputs import DryerInput
from calculators.engine.drying.study import study_dryer
from calculators.engine.economics.benefit_cost import BenefitCostInput
from calculators.engine.economics.benefit_cost import analyse as study_benefit_cost
from calculators.engine.power.parts import PartsCatalog
from calculators.engine.power.system import design_system, record_hours
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.schema import InputError

__all__ = [
    "BenefitCostInput",
    "DryerInput",
    "InputError",
    "PartsCatalog",
    "ResourceInput",
    "Site",
    "SystemInput",
    "design_system",
    "record_hours",
    "study_benefit_cost",
    "study_dryer",
    "study_resource",
]
