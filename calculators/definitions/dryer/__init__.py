"""The solar dryer."""

from calculators.definitions.dryer.report import present
from calculators.engine.drying.inputs import DryerInput
from calculators.engine.drying.results import DryerResult
from calculators.engine.drying.study import study_dryer
from calculators.registry import Calculator, FormSection
from calculators.sources.drying import dryer_defaults

CALCULATOR = Calculator(
    name="dryer",
    title="Solar crop dryer",
    question="How much solar collector should my crop dryer have, and when does it pay back?",
    input_model=DryerInput,
    result_model=DryerResult,
    run=study_dryer,
    present=present,
    defaults=dryer_defaults,
    form=(
        FormSection("What you dry", ("crop", "tonnes_per_month", "months", "location", "fuel")),
        FormSection("An uneven harvest", ("monthly_tonnes",), folded=True),
        FormSection("How the dryer runs", ("drying", "backup_fuel"), folded=True),
        FormSection(
            "The collector",
            ("collector",),
            folded=True,
            intro="A module is a shallow glazed box with a black plate. A fan draws air behind the plate.",
        ),
        FormSection(
            "Prices",
            ("costs", "currency"),
            folded=True,
            intro="Only what the solar part adds: the drying chamber and furnace are needed either way.",
        ),
        FormSection("Loan, tax and inflation", ("finance",), folded=True),
        FormSection("Ranges for how sure this is", ("risk", "risk_ranges"), folded=True),
        FormSection("Compare towns", ("compare_with",), folded=True),
        FormSection(
            "Solar heat already known",
            ("known_heat",),
            folded=True,
            intro="Type a measured or simulated yearly output, and only the money is worked out.",
        ),
    ),
)
