from decimal import Decimal

import pytest

from calculators.reports.formats import Formats


@pytest.mark.parametrize(
    ("currency", "value", "unit", "text"),
    [
        ("NGN", 4_234_567, "~money", "₦4.2m"),
        ("NGN", 999_900, "~money", "₦1m"),
        ("NGN", -86_543, "~money", "−₦86,500"),
        ("NGN", Decimal("5850000.00"), "money", "₦5,850,000"),
        ("NGN", 209.5, "money/kWh", "₦209.50/kWh"),
        ("USD", 2947.99, "money", "$2,947.99"),
        ("KES", 1500, "money", "Ksh 1,500"),
        ("", 0.991, "%", "99.1 %"),
        ("", -1e-9, "kWh", "0 kWh"),
        ("", None, "years", "–"),
    ],
)
def test_prices_are_exact_and_estimates_rounded(currency, value, unit, text):
    assert Formats(currency).value(value, unit).replace("\u00a0", " ") == text
