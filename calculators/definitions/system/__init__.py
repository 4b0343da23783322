"""The main job: from a town and a list of appliances to a priced system."""

from calculators.definitions.system.report import present
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import SystemResult
from calculators.registry import Calculator, FormSection
from calculators.sources import system

CALCULATOR = Calculator(
    name="system",
    title="Size and price your solar system",
    question="What will carry my appliances, what does it cost, and when does it pay back?",
    input_model=SystemInput,
    result_model=SystemResult,
    run=system.run,
    present=present,
    defaults=system.defaults,
    form=(
        FormSection("Where are you?", ("location",)),
        FormSection(
            "What power do you have today?",
            ("supply",),
            intro="It tells us what solar would save you. Skip it if you have no power at all.",
            template="system/supply.html",
        ),
        FormSection("What do you want to run?", ("loads", "profile"), template="system/loads.html"),
        FormSection(
            "Budget and instalments",
            ("budget", "finance_plan", "choice"),
            folded=True,
        ),
        FormSection(
            "Kind of system and reliability",
            ("kind", "use_generator", "target_served_fraction", "ageing"),
            folded=True,
        ),
        FormSection(
            "Choose parts yourself",
            ("parts",),
            folded=True,
            intro="Fix any part or number. We fill in the rest, and say so if they cannot work together.",
        ),
        FormSection("Roof and panels", ("array",), folded=True),
        FormSection("Wiring and inverter settings", ("electrical", "control"), folded=True),
        FormSection(
            "Interest, inflation and currency", ("economics", "currency", "exchange_rate"), folded=True
        ),
        FormSection("Ranges for how sure this is", ("risk", "risk_ranges"), folded=True),
    ),
)
