"""The ratings of each type of part. What makes them possible is checked through `catalog.hooks`."""

from django.db import models

from catalog.models.fields import FractionField, MoneyField, NumberListField
from catalog.models.pricing import Part, PartType

FUELS = {"petrol": "Petrol", "diesel": "Diesel"}
_PHASES = {1: "Single-phase", 3: "Three-phase"}
_FROM_SHEET = "Replace the typical figure with the data sheet's."


class Module(Part):
    power_w = models.FloatField("power (W)")
    voc_v = models.FloatField("open-circuit voltage, Voc (V)")
    vmp_v = models.FloatField("voltage at maximum power, Vmp (V)")
    isc_a = models.FloatField("short-circuit current, Isc (A)")
    imp_a = models.FloatField("current at maximum power, Imp (A)")
    power_coefficient_per_k = FractionField(
        "change in power per °C (%)", default=-0.0037, help_text=_FROM_SHEET
    )
    voc_coefficient_per_k = FractionField("change in Voc per °C (%)", default=-0.003, help_text=_FROM_SHEET)
    degradation_per_year = FractionField("power lost a year (%)", default=0.005)
    life_years = models.FloatField("life (years)", default=25)

    class Meta:
        verbose_name = "solar module"


class Battery(Part):
    chemistry = models.CharField(
        max_length=10, choices={"tubular": "Tubular", "gel": "Gel", "lifepo4": "Lithium (LiFePO4)"}
    )
    nominal_v = models.FloatField("voltage (V)", help_text="As on the label: 12, 25.6, 51.2.")
    capacity_ah = models.FloatField("capacity (Ah)")
    depth_of_discharge = FractionField(
        "depth of discharge (%)", default=0.8, help_text="About 50 for tubular and gel; 80 to 90 for lithium."
    )
    round_trip_efficiency = FractionField(
        "round-trip efficiency (%)", default=0.92, help_text="About 80 for tubular and gel; 95 for lithium."
    )
    max_charge_a = models.FloatField("most charging current (A)")
    max_discharge_a = models.FloatField("most discharging current (A)")
    cycle_life = models.FloatField("cycles at that depth", default=4000)
    life_years = models.FloatField("calendar life (years)", default=10)
    max_series = models.PositiveSmallIntegerField(
        "most in series", default=1, help_text="Most lithium batteries may not be put in series."
    )
    max_parallel = models.PositiveSmallIntegerField("most strings in parallel", default=4)

    class Meta:
        verbose_name_plural = "batteries"


class Inverter(Part):
    kind = models.CharField(
        max_length=10,
        choices={"plain": "Plain", "hybrid": "Hybrid"},
        help_text="A hybrid has its own solar inputs; a plain one needs a charge controller.",
    )
    rating_va = models.FloatField("rating on the label (VA)")
    continuous_w = models.FloatField(
        "continuous power (W)", help_text="Where the label gives only VA, take 80 % of it."
    )
    surge_w = models.FloatField("surge power (W)", help_text="For the seconds that a motor takes to start.")
    efficiency = FractionField("efficiency (%)", default=0.93)
    idle_w = models.FloatField("idle draw (W)", help_text="If the data sheet is silent, 1 % of the rating.")
    phases = models.PositiveSmallIntegerField(choices=_PHASES, default=1)
    battery_v = models.FloatField("battery voltage (V)")
    battery_min_v = models.FloatField(
        "lowest bank voltage (V)", null=True, blank=True, help_text="Only for high-voltage inverters."
    )
    battery_max_v = models.FloatField("highest bank voltage (V)", null=True, blank=True)
    charger_a = models.FloatField("charging current from grid or generator (A)", default=0)
    solar_charge_a = models.FloatField("charging current from the sun (A)", default=0)
    mppt_count = models.PositiveSmallIntegerField("MPPT inputs", default=0)
    pv_max_w = models.FloatField("largest array (W)", default=0)
    pv_max_v = models.FloatField("highest array voltage (V)", default=0)
    mppt_min_v = models.FloatField("lowest tracking voltage (V)", default=0)
    mppt_max_v = models.FloatField("highest tracking voltage (V)", default=0)
    mppt_max_a = models.FloatField("working current per input (A)", default=0)
    mppt_max_isc_a = models.FloatField("short-circuit current per input (A)", default=0)
    max_parallel = models.PositiveSmallIntegerField("most in parallel", default=1)
    life_years = models.FloatField("life (years)", default=10)


class Controller(Part):
    kind = models.CharField(max_length=10, choices={"mppt": "MPPT", "pwm": "PWM"}, default="mppt")
    charge_a = models.FloatField("charging current (A)")
    battery_voltages_v = NumberListField("battery voltages (V)", help_text="Such as 12, 24, 48.")
    pv_max_v = models.FloatField("highest array voltage (V)")
    pv_max_isc_a = models.FloatField("highest array short-circuit current (A)")
    efficiency = FractionField("efficiency (%)", default=0.97)
    max_parallel = models.PositiveSmallIntegerField("most on one bank", default=4)
    life_years = models.FloatField("life (years)", default=10)

    class Meta:
        verbose_name = "charge controller"


class Generator(Part):
    fuel = models.CharField(max_length=10, choices=FUELS)
    rating_va = models.FloatField("rating on the label (VA)")
    continuous_w = models.FloatField(
        "continuous power (W)", help_text="Where the label gives only VA, take 80 % of it."
    )
    phases = models.PositiveSmallIntegerField(choices=_PHASES, default=1)
    idle_l_per_h_per_kw = models.FloatField(
        "idle fuel (L/h per rated kW)", default=0.084, help_text="Burnt in every running hour."
    )
    slope_l_per_kwh = models.FloatField(
        "fuel for output (L/kWh)", default=0.246, help_text="On top of idle fuel."
    )
    min_load_fraction = FractionField("least load (%)", default=0.3)
    service_interval_h = models.FloatField("service every (running hours)", default=250)
    service_cost = MoneyField("price of a service", default=0)
    overhaul_interval_h = models.FloatField("overhaul every (running hours)", default=6000)
    overhaul_cost = MoneyField("price of an overhaul", default=0)
    life_h = models.FloatField("life (running hours)", default=15_000)


class Cable(Part):
    """Copper, priced per metre of run with all its conductors."""

    use = models.CharField(
        max_length=20,
        choices={
            "pv": "Array",
            "battery": "Battery",
            "ac": "AC, single-phase",
            "ac_three_phase": "AC, three-phase",
        },
        help_text="The price is for one metre of run, with all its conductors.",
    )
    area_mm2 = models.FloatField("cross-section (mm²)")


class Accessory(Part):
    role = models.CharField(
        max_length=20,
        choices={
            "pv_isolator": "Array isolator",
            "string_fuse": "String fuse",
            "pv_connectors": "Array connectors",
            "dc_surge": "DC surge protection",
            "battery_fuse": "Battery fuse",
            "battery_isolator": "Battery isolator",
            "battery_rack": "Battery rack",
            "ac_breaker": "AC breaker",
            "ac_surge": "AC surge protection",
            "rcd": "Residual-current device",
            "changeover": "Changeover",
            "earthing": "Earthing",
            "mounting": "Mounting",
            "sundries": "Sundries",
            "labour": "Labour",
        },
        help_text="A design takes the cheapest of each role that fits.",
    )
    basis = models.CharField(
        "priced",
        max_length=12,
        choices={"each": "Each", "per_module": "Per module", "per_kva": "Per kVA of inverter"},
        default="each",
    )
    minimum_price = MoneyField("least charge for a job", default=0)
    rating_a = models.FloatField("rated current (A)", null=True, blank=True)
    rating_v = models.FloatField("rated voltage (V)", null=True, blank=True)
    phases = models.PositiveSmallIntegerField(choices=_PHASES, null=True, blank=True)
    max_system_va = models.FloatField("only for systems up to (VA)", null=True, blank=True)

    class Meta:
        verbose_name = "protection, mounting or labour item"
        verbose_name_plural = "protection, mounting and labour"


PART_MODELS: dict[str, type[Part]] = dict(
    zip(PartType.values, (Module, Battery, Inverter, Controller, Generator, Cable, Accessory), strict=True)
)
