"""The installer: who they are, their terms, and the assumptions that their studies start from."""

import base64
import re
from decimal import Decimal
from typing import Any, NamedTuple

from babel.core import Locale
from babel.numbers import is_currency
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models, transaction

from catalog.models.base import CheckedRow, NamedRow
from catalog.models.fields import FractionField, MoneyField

PLACEHOLDER_NAME = "Your solar company"
MAX_MARKUP = 100
_MAX_STAGES = 8
_STAGE = re.compile(r"(?P<name>.*[^\s\d:.])[\s:]+(?P<percent>[0-9]{1,3}(?:\.[0-9]{1,2})?)\s*%?")


def validate_country(code: str) -> None:
    if not (code.isalpha() and code in Locale("en").territories):
        raise ValidationError("Give the country's two-letter code in capitals, such as NG.")


def _validate_currency(code: str) -> None:
    if not is_currency(code):
        raise ValidationError("Give the currency's three-letter code in capitals, such as NGN.")


class PaymentStage(NamedTuple):
    name: str
    share: Decimal


def _check_payment_stages(text: str) -> None:
    _payment_stages(text)


def _payment_stages(text: str) -> list[PaymentStage]:
    stages = []
    for line in filter(None, map(str.strip, text.splitlines())):
        found = _STAGE.fullmatch(line)
        if not found or not Decimal(found["percent"]):
            raise ValidationError(f"Write “{line}” as a name and its share, such as “Deposit: 70%”.")
        stages.append(PaymentStage(found["name"], Decimal(found["percent"]) / 100))
    if len(stages) > _MAX_STAGES:
        raise ValidationError(f"Give at most {_MAX_STAGES} stages.")
    total = sum(stage.share for stage in stages)
    if total != 1:
        raise ValidationError(f"The stages add up to {float(100 * total):g} %, not 100 %.")
    return stages


class TaxClass(NamedRow):
    rate = FractionField(
        "rate (%)",
        validators=[
            MinValueValidator(0, "This cannot be negative."),
            MaxValueValidator(1, "This cannot be above 100 %%."),
        ],
    )

    class Meta(NamedRow.Meta):
        verbose_name_plural = "tax classes"


class _WithoutLogo(models.Manager["Company"]):
    def get_queryset(self) -> models.QuerySet["Company"]:
        return super().get_queryset().select_related("tax_class").defer("logo")


class Company(CheckedRow):
    """There is one; `current` gives it."""

    name = models.CharField(max_length=120, default=PLACEHOLDER_NAME)
    logo = models.BinaryField(default=b"")
    logo_type = models.CharField(max_length=20, blank=True, editable=False)  # empty: there is no logo
    address = models.TextField(max_length=300, blank=True)
    phone = models.CharField(max_length=40, blank=True)
    whatsapp = models.CharField("WhatsApp number", max_length=40, blank=True)
    email = models.EmailField(blank=True, help_text="New enquiries are sent here.")
    website = models.CharField(max_length=120, blank=True)
    registration_number = models.CharField(max_length=60, blank=True)
    country_code = models.CharField(
        "country",
        max_length=2,
        default="NG",
        validators=[validate_country],
        help_text="Its towns come first in a search.",
    )
    calling_code = models.CharField(
        max_length=3,
        default="234",
        validators=[RegexValidator("^[1-9][0-9]*$", "Give the digits alone, such as 234.")],
        help_text="Turns a client's local number into a WhatsApp link.",
    )

    currency = models.CharField(
        max_length=3,
        default="NGN",
        validators=[_validate_currency],
        help_text="Of every price in the catalog. Changing it converts nothing.",
    )
    exchange_rate = models.DecimalField(
        "price of one US dollar",
        max_digits=15,
        decimal_places=4,
        default=Decimal(1349),
        validators=[MinValueValidator(Decimal("0.0001")), MaxValueValidator(Decimal(10_000_000))],
        help_text="Changing it reprices every part that is costed in dollars.",
    )
    default_markup = FractionField(
        "usual mark-up (%)",
        default=0.2,
        validators=[
            MinValueValidator(0, "This cannot be negative."),
            MaxValueValidator(MAX_MARKUP, "This is too large."),
        ],
        help_text="Given to a part when you enter its cost without a mark-up.",
    )
    price_step = MoneyField(
        "round prices to",
        default=Decimal(1),
        validators=[MinValueValidator(Decimal("0.01"))],
        help_text="For prices worked out from a cost or a percentage.",
    )
    stale_after_days = models.PositiveSmallIntegerField(
        "a price is stale after (days)",
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(3650)],
    )
    tax_name = models.CharField(max_length=20, default="VAT")
    tax_number = models.CharField(max_length=60, blank=True)
    tax_class = models.ForeignKey(
        TaxClass,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="usual tax class",
        help_text="For lines that staff add to a quotation.",
    )

    quotation_prefix = models.CharField(
        max_length=8,
        default="Q",
        validators=[RegexValidator("^[A-Za-z0-9]+$", "Use letters and digits only.")],
        help_text="Starts each quotation's number.",
    )
    validity_days = models.PositiveSmallIntegerField(
        "a quotation is valid for (days)",
        default=14,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
    )
    payment_schedule = models.TextField(
        "payment stages",
        max_length=1000,
        default="Deposit, with the order: 70%\nOn delivery: 20%\nOn commissioning: 10%",
        validators=[_check_payment_stages],
        help_text="One a line, adding up to 100 %.",
    )
    workmanship_warranty_months = models.PositiveSmallIntegerField(
        "warranty on workmanship (months)", default=12, validators=[MaxValueValidator(600)]
    )
    terms = models.TextField(
        max_length=4000,
        blank=True,
        default="The price is subject to a survey of the site.\n"
        "Equipment remains ours until it is paid for in full.\n"
        "Output and savings are estimates: they depend on the weather and on how the power is used.",
    )
    bank_name = models.CharField(max_length=120, blank=True)
    account_name = models.CharField(max_length=120, blank=True)
    account_number = models.CharField(max_length=60, blank=True)

    assumptions = models.JSONField(default=dict, editable=False)  # by the dotted path of the input

    objects = _WithoutLogo()

    class Meta:
        verbose_name_plural = "company"
        default_permissions = ("view", "change")
        constraints = (models.CheckConstraint(condition=models.Q(id=1), name="one_company"),)

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **options: Any) -> None:
        self.pk = 1
        with transaction.atomic():
            stored = Company._base_manager.select_for_update().values_list("exchange_rate", flat=True)
            old_rate = stored.first()
            super().save(*args, **options)
            if old_rate is not None and old_rate != stored.first():
                apps.get_model("catalog", "Part").follow_exchange_rate(old_rate)

    @classmethod
    def current(cls) -> "Company":
        return cls.objects.get_or_create(pk=1)[0]

    @property
    def has_details(self) -> bool:
        """Whether a client could tell who sent a quotation, and reach them."""
        return self.name != PLACEHOLDER_NAME and bool(self.phone or self.whatsapp or self.email)

    @property
    def tax_rate(self) -> float:
        return self.tax_class.rate if self.tax_class else 0.0

    @property
    def payment_stages(self) -> list[PaymentStage]:
        return _payment_stages(self.payment_schedule)

    @property
    def logo_data_uri(self) -> str:
        if not self.logo_type:
            return ""
        return f"data:{self.logo_type};base64,{base64.b64encode(self.logo).decode()}"
